"""The costs that users have entered for a part, of one machine or of a family."""

from collections.abc import Mapping

from django.db import transaction

from analysis.models.policy import PartCost
from analysis.stats.policies.base import COSTS
from analysis.studies.policy.case import Origin
from analysis.studies.policy.overrides import NO_OVERRIDES, Overrides
from equipment.columns import label_key
from equipment.models import Equipment, Plant
from equipment.models._proposals import ProposalDecision


class KeptForParts:
    """A plant's entered costs. Where a merge has left a part two rows, the later one counts."""

    def __init__(self, plant: Plant | None) -> None:
        rows = PartCost.objects.filter(plant=plant).order_by("pk") if plant else []
        renamed = _renamed(plant) if plant and rows else {}
        self.costs = {
            (row.equipment_id or row.family, part): Overrides(
                values={name: getattr(row, name) for name in COSTS if getattr(row, name)}
            )
            for row in rows
            for part in (row.component, renamed.get(row.component))
        }

    def layers(self, machine: int, family: str, component: str) -> dict[Origin, Overrides]:
        if not self.costs:
            return {}
        part = label_key(component)
        return {
            Origin.MACHINE: self.costs.get((machine, part), NO_OVERRIDES),
            Origin.FAMILY: self.costs.get((label_key(family), part), NO_OVERRIDES),
        }


@transaction.atomic
def keep_for_part(
    equipment: Equipment, component: str, costs: Mapping[str, float | None], family: bool = False
) -> None:
    """Store the costs given; None removes one. The machine follows those of its `family`."""
    plant = equipment.plant
    if family:
        _update(plant, {"equipment": None, "family": label_key(equipment.family)}, component, costs)
        costs = dict.fromkeys(costs)
    _update(plant, {"equipment": equipment}, component, costs)


def _update(
    plant: Plant, owner: Mapping[str, object], component: str, costs: Mapping[str, float | None]
) -> None:
    part = label_key(component)
    names = [part, *(old for old, new in _renamed(plant).items() if new == part)]
    rows = PartCost.objects.filter(plant=plant, component__in=names, **owner)
    row = rows.order_by("pk").last() or PartCost(plant=plant, component=part, **owner)
    for name, value in costs.items():
        setattr(row, name, value)
    if any(getattr(row, name) for name in COSTS):
        row.save()
    else:
        rows.delete()


def _renamed(plant: Plant) -> dict[str, str]:
    """Today's name of each part that was renamed or merged, so that its costs follow it."""
    decided = ProposalDecision.objects.filter(plant=plant, field="component").exclude(label="")
    merged = plant.aliases.filter(field="component").values_list("spelling", "label")
    today: dict[str, str] = {}
    for names in (*decided.values_list("name", "label"), *merged):
        old, new = map(label_key, names)
        today = {first: new if last == old else last for first, last in today.items()}
        today.setdefault(old, new)
    return today
