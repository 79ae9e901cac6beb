"""The costs that users have entered for a part, of one machine or of a family."""

from collections.abc import Mapping

from django.db import transaction

from analysis.models.policy import PartCost
from analysis.stats.policies.base import COSTS
from analysis.studies.policy.case import Origin
from analysis.studies.policy.overrides import NO_OVERRIDES, Overrides
from equipment.columns import label_key
from equipment.models import Equipment, Plant


class KeptForParts:
    """A plant's entered costs, read in one query."""

    def __init__(self, plant: Plant | None) -> None:
        rows = PartCost.objects.filter(plant=plant).order_by("pk") if plant else []
        self.costs = {
            (row.equipment_id or row.family, row.component): Overrides(
                values={name: getattr(row, name) for name in COSTS if getattr(row, name)}
            )
            for row in rows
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
    part = {"plant": equipment.plant, "component": label_key(component)}
    if family:
        given = {name: value for name, value in costs.items() if value is not None}
        _update({**part, "equipment": None, "family": label_key(equipment.family)}, given)
        costs = dict.fromkeys(costs)
    _update({**part, "equipment": equipment}, costs)


def _update(owner: Mapping[str, object], costs: Mapping[str, float | None]) -> None:
    rows = PartCost.objects.filter(**owner)
    row = rows.order_by("pk").last() or PartCost(**owner)
    for name, value in costs.items():
        setattr(row, name, value)
    if any(getattr(row, name) for name in COSTS):
        row.save()
    else:
        rows.delete()
