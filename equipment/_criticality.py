"""Sorting what is to be done by how critical its machine is."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from equipment._grades import CRITICALITIES, Criticality
from equipment.importing.roles import ROLES
from equipment.models import Plant

_Item = TypeVar("_Item")


def criticality_choices(plant: Plant) -> list[tuple[str, str]]:
    """Those that some machine of the plant has."""
    used = [name for name in CRITICALITIES if plant.equipment.exclude(**{name: ""}).exists()]
    return [(name, str(ROLES[name].label)) for name in used]


def most_critical_first(
    items: Iterable[_Item], machine_of: Callable[[_Item], int], plant: Plant, name: str
) -> list[_Item]:
    """By the criticality `name`. Equals keep their order, and machines with none come last."""
    graded = plant.equipment.exclude(**{name: ""}).values_list("pk", name)
    ranks = {machine: Criticality.values.index(grade) for machine, grade in graded}
    return sorted(items, key=lambda item: ranks.get(machine_of(item), len(Criticality)))
