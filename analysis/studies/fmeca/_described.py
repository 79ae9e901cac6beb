"""The evidence again, with the components and modes that were read in the descriptions."""

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from analysis.studies._proposals import losses_of
from analysis.studies.fmeca.evidence import Evidence, _as_recorded, _by_machine
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of

# Texts name hundreds of parts. One is worth a row if it fails this often, or loses this much.
FEWEST_FAILURES = 3
LEAST_SHARE = 0.02  # of its machine's loss


def described_evidence(
    ledger: Ledger, machines: Collection[int], whole: Collection[int]
) -> dict[int, list[Evidence]] | None:
    """None if nothing was read. The rows whose ids are in `whole` stay as they were recorded."""
    rows = ledger.rows[ledger.rows["failure"] & ledger.rows["machine"].isin(machines)]
    is_read = (rows["component_proposed"] | rows["mode_proposed"]) & ~rows["id"].isin(whole)
    if not is_read.any():
        return None
    recorded = _as_recorded(rows)
    minor = is_read & (recorded["component"] == "") & _is_slight(rows)
    # A recorded cause says more of a rare failure than a part that is named once or twice.
    is_read &= ~(minor & (rows["cause"] != ""))
    labels = {name: rows[name].where(is_read, recorded[name]) for name in ("component", "mode")}
    by_cause = recorded["cause"].where(recorded["component"] + recorded["mode"] == "", "")
    first = [keys_of(each) for each in (recorded["component"], recorded["mode"], by_cause)]
    split = is_read.groupby([rows["machine"], *first]).transform("any")
    rows = rows.assign(**labels, read=is_read, minor=minor & is_read, split=split)
    by_id = rows.set_index("id", drop=False)
    return {
        machine: [_noted(seen, by_id.loc[seen.rows]) for seen in own]
        for machine, own in _by_machine(ledger, rows).items()
    }


def _is_slight(rows: pd.DataFrame) -> pd.Series:
    _measure, loss = losses_of(rows)
    groups = [rows["machine"], keys_of(rows["component"]), keys_of(rows["mode"])]
    is_rare = rows["stop"].groupby(groups).transform("nunique") < FEWEST_FAILURES
    share = loss.groupby(groups).transform("sum") / loss.groupby(rows["machine"]).transform("sum")
    return is_rare & ~(share >= LEAST_SHARE)


def _noted(seen: Evidence, rows: pd.DataFrame) -> Evidence:
    if not rows["split"].any():
        return seen
    unnamed = not (seen.component or seen.mode or seen.cause)
    seen = replace(
        seen,
        rest=not rows["read"].any(),
        minor=unnamed or bool(rows["minor"].all()),
        replaced=bool((rows["work_done"] == "replaced").mean() > 0.5),
    )
    if seen.causes or unnamed:
        return seen
    texts = rows.loc[rows["description"] != "", "description"]
    counted = texts.groupby(keys_of(texts)).agg(["first", "size"])
    counted = counted.sort_values("size", ascending=False, kind="stable")
    causes = list(zip(counted["first"], counted["size"].tolist(), strict=True))
    return replace(seen, causes=causes, described=True)
