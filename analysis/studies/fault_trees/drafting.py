"""A first tree from the equipment tree and its failure modes, recorded or read in the texts."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

from django.utils.translation import gettext as _

from analysis.studies.fault_trees._modes import OTHERS, Labels, modes_as_read, worth_an_event
from analysis.studies.fault_trees.chances import labels_of, mode_text
from analysis.studies.fault_trees.editing import too_many_nodes
from analysis.studies.fault_trees.tree import (
    MOST_NODES,
    Node,
    RefusedError,
    Source,
    Symbol,
    Tree,
    as_label,
)
from analysis.studies.fmeca.evidence import Evidence, evidence_of
from analysis.studies.ledger import plant_ledger
from equipment.models import Equipment, Plant

MOST_MACHINES = 500
# A machine is drafted as one event if it has more modes and they seldom recur, as with free text.
MOST_MODES = 20
_MOST_RECURRING_MODES = 100


def drafted(plant: Plant, root: Equipment | None = None) -> Tree:
    """Every gate is an OR: the record does not say what is redundant. Retired machines are out."""
    machines = root.subtree_ids() if root else list(plant.equipment.values_list("pk", flat=True))
    if len(machines) > MOST_MACHINES:
        message = _("A draft takes at most %(most)s machines. Choose a line or a machine.")
        raise RefusedError(message % {"most": MOST_MACHINES})
    in_service = plant.equipment.filter(pk__in=machines).exclude(retired__lt=plant.now().date())
    ledger = plant_ledger(plant, machines=machines)
    draft = _Draft(in_service, evidence_of(ledger), modes_as_read(ledger))
    top = draft.gate(str(root or plant), root.pk if root else None)
    if top is None:
        raise RefusedError(
            _("No failure is recorded there. Import a history, or start an empty tree.")
        )
    if len(draft.nodes) > MOST_NODES:
        raise too_many_nodes()
    return Tree(top, draft.nodes)


def draft_note() -> str:
    return _(
        "Drafted from the history, as if any failure stopped the whole. Where equipment is "
        "redundant, change its gate to AND or to a voting gate."
    )


def _main_modes(modes: dict[Labels, Evidence]) -> list[Labels]:
    """With one more for the rest. Empty if nothing that was read is worth an event."""
    main = worth_an_event(modes)
    if not any(modes[labels].component or modes[labels].mode for labels in main):
        return []
    return main if len(main) == len(modes) else [*main, OTHERS]


class _Draft:
    def __init__(
        self,
        in_service: Iterable[Equipment],
        modes: dict[int, list[Evidence]],
        as_read: dict[int, dict[Labels, Evidence]],
    ) -> None:
        self.modes, self.nodes = modes, dict[str, Node]()
        self.as_read = {machine: _main_modes(own) for machine, own in as_read.items()}
        sizes = (len(self.as_read.get(machine) or own) + 1 for machine, own in modes.items())
        self.roomy = sum(sizes) + MOST_MACHINES < MOST_NODES
        self.gates, self.events = count(1), count(1)
        self.parts: dict[int | None, list[Equipment]] = defaultdict(list)
        for equipment in in_service:
            self.parts[equipment.parent_id].append(equipment)

    def gate(self, title: str, machine: int | None) -> str | None:
        """None where nothing under it ever failed."""
        name = f"G{next(self.gates)}"
        own = self.modes.get(machine or 0, [])
        parts = [gate for part in self.parts[machine] if (gate := self.gate(str(part), part.pk))]
        inputs = (*self._events(own), *parts)
        if not inputs:
            return None
        label = as_label(_("%(equipment)s: stopped") % {"equipment": title})
        self.nodes[name] = Node(Symbol.OR, label, inputs)
        return name

    def _events(self, modes: list[Evidence]) -> list[str]:
        if modes and (main := self.as_read.get(modes[0].machine)):
            kept = main[: _MOST_RECURRING_MODES if self.roomy else MOST_MODES]
            if len(kept) < len(main):
                kept[-1] = OTHERS
            return [self._event(modes[0], mode_text(labels), labels) for labels in kept]
        groups = [labels_of(mode) for mode in modes]
        recurring = sum(mode.failures for mode in modes) >= 2 * len(modes)
        most = _MOST_RECURRING_MODES if recurring and self.roomy else MOST_MODES
        if len(groups) > most or groups == [("", "", "")]:
            return [self._event(modes[0], _("Any failure"), ())]
        return [self._event(mode, mode_text(labels_of(mode)), labels_of(mode)) for mode in modes]

    def _event(self, mode: Evidence, text: str, failures: tuple[str, ...]) -> str:
        name = f"E{next(self.events)}"
        self.nodes[name] = Node(
            Symbol.BASIC if any(failures[:3]) else Symbol.UNDEVELOPED,
            as_label(f"{mode.code} · {text}"),
            source=Source.RECORD,
            equipment=mode.machine,
            failures=failures,
        )
        return name
