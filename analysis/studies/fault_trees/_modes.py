"""The failures that an event can be narrowed to, where labels were read in the descriptions.

`Node.failures` holds a component, a mode and a cause, as they were recorded. A fourth word says
that the proposed labels count too, so that a tree made without them keeps its figures.
"""

from collections.abc import Collection

from analysis.studies.fmeca._described import described_evidence
from analysis.studies.fmeca.evidence import Evidence, _by_machine
from analysis.studies.ledger import Ledger

Labels = tuple[str, ...]

READ = "read"
OTHERS = ("", "", "", "others")  # a machine's failures that no other event of the tree takes


def modes_as_read(ledger: Ledger) -> dict[int, dict[Labels, Evidence]]:
    """By machine, for those on which a label was read. The most frequent come first."""
    rows = ledger.rows
    is_read = rows["failure"] & (rows["component_proposed"] | rows["mode_proposed"])
    found = described_evidence(ledger, set(rows.loc[is_read, "machine"]), ()) or {}
    return {
        machine: {(one.component, one.mode, one.cause, READ): one for one in own}
        for machine, own in found.items()
    }


def worth_an_event(modes: dict[Labels, Evidence]) -> list[Labels]:
    """Texts name hundreds of parts: the rare ones are left to `OTHERS`."""
    return [labels for labels, one in modes.items() if any(labels[:3]) and not one.minor]


def other_failures(ledger: Ledger, machine: int, taken: Collection[int]) -> Evidence | None:
    """Those whose rows are not `taken`, as one mode."""
    rows = ledger.rows[ledger.rows["failure"] & (ledger.rows["machine"] == machine)]
    rest = rows[~rows["id"].isin(taken)].assign(component="", mode="", cause="")
    return _by_machine(ledger, rest)[machine][0] if len(rest) else None


def may_overlap(one: Labels, other: Labels) -> bool:
    """Of two sets of keys. A recorded mode holds whatever is read in its blanks."""
    if one == other or not one or not other:
        return True
    recorded, read = sorted([one, other], key=len)
    if len(recorded) == len(read) or read[-1] != READ:
        return False
    return all(own in ("", found) for own, found in zip(recorded[:2], read, strict=False))
