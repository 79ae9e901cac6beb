"""The actions that bear on a report's machines, and how it words them."""

from django.utils.translation import gettext as _

from analysis.models.action import ActionState
from analysis.studies.actions import Action, ActionKind, Item, actions_of, plant_actions
from analysis.studies.actions._basis import Basis, basis_of
from analysis.studies.actions._of_plant import plant_basis
from analysis.studies.actions._search import search
from analysis.studies.ledger import Ledger
from analysis.studies.policy import Overrides, Recommendation
from equipment.columns import label_key


def items_of(ledger: Ledger, advice: dict[int, Recommendation], overrides: Overrides) -> list[Item]:
    """A stored plant's are those of its Actions page, whatever the period. None is dismissed."""
    plant = ledger.history.plant
    if plant is None and ledger.whole is None:
        return [Item(action) for action in search(ledger, advice, overrides)]
    if plant is None:
        return [Item(action) for action in actions_of(ledger, overrides)]
    items = [item for item in plant_actions(plant) if item.state != ActionState.DISMISSED]
    machines = set(ledger.machines.index)
    # A machine that is studied with its parts holds their rows, though not their ids.
    rows = set(ledger.history.rows["id"].tolist()) if len(machines) == 1 else set()
    return [
        item
        for item in items
        if item.action.machine in machines or not rows.isdisjoint(item.action.rows)
        if _is_in_scope(item.action, ledger)
    ]


def _is_in_scope(action: Action, ledger: Ledger) -> bool:
    asked = ((ledger.scope.component, action.component), (ledger.scope.mode, action.mode))
    return all(label_key(wanted) in ("", label_key(own)) for wanted, own in asked)


def basis_for(ledger: Ledger) -> Basis | None:
    plant = ledger.history.plant
    if plant:
        return plant_basis(plant)
    return basis_of(ledger.whole or ledger)


def what_to_do(item: Item) -> str:
    """On screen, a part that wears and has no interval asks for its costs."""
    action = item.action
    if action.kind == ActionKind.REPLACE and action.days is None:
        if item.faded:
            return _("Replace it before it breaks, if that still pays.")
        return _("Have its replacement priced, to see whether a fixed interval would pay.")
    return action.advice


def problem_text(action: Action) -> str:
    return " · ".join(filter(None, [str(action.kind.label), action.subject]))
