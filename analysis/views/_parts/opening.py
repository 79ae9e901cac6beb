"""The top of a machine's Summary: what fails on it, and what to do."""

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode

from analysis.models.action import ActionState
from analysis.studies.actions import ActionKind, Item, plant_actions
from analysis.studies.ledger import Machine
from analysis.studies.parts import WornPart
from analysis.studies.parts._of_plant import plant_worn_parts
from analysis.studies.parts._what_fails import what_fails
from analysis.studies.parts._words import advice_text, sentence
from analysis.studies.policy import Recommendation
from analysis.studies.tasks import plant_tasks
from analysis.views._actions.listing import item_url
from analysis.views._parts.links import part_url
from analysis.views.tabs import Context
from equipment.models import Equipment, Plant
from fmdsite.display import isolated

_MOST_WORN, _MOST_ACTIONS, _MOST_TASKS = 3, 3, 4
# Beyond this many machines, the page does not wait for the studies of the whole plant.
_MANY_MACHINES = 500


def opening(
    request: HttpRequest, machine: Machine, equipment: Equipment, found: Recommendation
) -> Context:
    context: Context = {"fails": what_fails(machine)}
    if "to_do" not in request.GET and equipment.plant.equipment.count() > _MANY_MACHINES:
        return context | {"waiting": True}
    with_parts = "of_whole" in machine.ledger.history.rows
    context |= _to_do(equipment, equipment.subtree_ids() if with_parts else [equipment.pk])
    # The costs to ask for are then those of the part, not of its machine.
    asks = found.advice is None and not (found.case.shows_no_wear or found.case.worsening)
    return context | {"settled_by_part": asks and bool(context["worn_sentence"])}


def _to_do(equipment: Equipment, machines: list[int]) -> Context:
    plant, wanted = equipment.plant, set(machines)
    kept = plant_worn_parts(plant)
    worn = [part for machine in machines for part in kept.get(machine, ())]
    worn = sorted(worn, key=lambda part: (-(part.saving or 0), -part.failures))[:_MOST_WORN]
    others = plant.equipment.in_bulk({part.machine for part in worn} - {equipment.pk})
    said = {(part.machine, part.component) for part in worn} | {(equipment.pk, "")}
    items = [
        item
        for item in plant_actions(plant)
        if item.action.machine in wanted and _is_to_do(item, said)
    ]
    tasks = plant_tasks(plant).of_machine(equipment.pk)
    return {
        "worn_sentence": sentence(worn[0]) if worn else "",
        "actions": [
            *(_replacement(plant, part, others.get(part.machine)) for part in worn),
            *(_action(plant, equipment, item) for item in items[:_MOST_ACTIONS]),
        ],
        "more_actions": len(items[_MOST_ACTIONS:]),
        "actions_url": f"{reverse('actions', args=[plant.pk])}?{urlencode({'q': equipment.code})}",
        "tasks": tasks[:_MOST_TASKS],
        "more_tasks": len(tasks[_MOST_TASKS:]),
    }


def _replacement(plant: Plant, part: WornPart, other: Equipment | None) -> dict[str, object]:
    names = ActionKind.REPLACE.label, other, isolated(part.component)
    return {
        "url": part_url(plant, part.machine, part.component),
        "title": " · ".join(map(str, filter(None, names))),
        "sentence": advice_text(part),
    }


def _is_to_do(item: Item, said: set[tuple[int, str]]) -> bool:
    """A replacement that the page has `said` already is listed only once someone takes it up."""
    action = item.action
    if item.state != ActionState.PROPOSED:
        return item.state == ActionState.OPEN
    return action.kind != ActionKind.REPLACE or (action.machine, action.component) not in said


def _action(plant: Plant, equipment: Equipment, item: Item) -> dict[str, object]:
    action = item.action
    other = action.equipment if action.machine != equipment.pk else ""
    return {
        "url": item_url(plant, item),
        "title": " · ".join(filter(None, [str(action.kind.label), other, action.subject])),
        "sentence": action.sentence,
        "state": item.state.label if item.state == ActionState.OPEN else "",
    }
