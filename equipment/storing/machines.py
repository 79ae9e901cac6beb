"""Creates the equipment that a file names, and sets what it says of them."""

import datetime
import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from equipment._machine_file import LISTS
from equipment._usage import HOURS
from equipment.columns import label_key
from equipment.importing.roles import EQUIPMENT_ROLES
from equipment.models import Equipment, ImportBatch, Plant, RowChange
from equipment.resources import BulkResource, plain_values
from equipment.storing._units import COUNTED_IN
from equipment.storing.changes import Changes, log
from equipment.storing.outcome import EXAMPLES, Difference, Outcome
from equipment.storing.spellings import LONGEST_CODE, Spellings

# The field that takes each role. Until the plan is applied, a parent is known by its code.
FIELDS = {role: role for role in EQUIPMENT_ROLES[1:]} | {
    "equipment_name": "name",
    "parent": "parent_id",
    "life_clock": "clock",
    "life_unit": "unit",
}
_BLANK = (None, "")


class MachinePlan:
    """With no `overlap`, the file is not a list of equipment, and only fills what is empty."""

    def __init__(
        self, plant: Plant, rows: pd.DataFrame, overlap: str = "", unit: str = "h"
    ) -> None:
        self.plant, self.overlap, self.unit = plant, overlap, unit
        self.spellings = Spellings(plant, "equipment")
        self.stored: dict[str, Any] = {each["code"]: each for each in plant.equipment.values()}
        self.codes = {each["id"]: code for code, each in self.stored.items()}
        self.parents = {code: self.codes.get(m["parent_id"]) for code, m in self.stored.items()}
        self.imported = _last_imported(plant) if overlap else {}
        self.new: dict[str, None] = {}
        self.values: dict[str, dict[str, Any]] = {}
        self.updates: list[Difference] = []
        self.corrections: list[Difference] = []
        self.listed = self._listed(rows)
        for code, said in self.listed.items():
            self._include(code)
            for role in FIELDS.keys() & said.keys():
                self._weigh(code, role, said[role], said.get("row"))

    def _listed(self, rows: pd.DataFrame) -> dict[str, dict[str, Any]]:
        """The first thing that the file says in each column, for each machine."""
        said = rows[[name for name in (*FIELDS, "row") if name in rows]]
        said = said.mask(said == "").groupby(self.spellings.settled(rows["equipment"]), sort=False)
        firsts = said.first()
        columns = {name: plain_values(firsts[name]) for name in firsts}
        return {
            code: {name: values[at] for name, values in columns.items() if values[at] is not None}
            for at, code in enumerate(firsts.index)
        }

    def _include(self, code: str) -> None:
        if code not in self.stored:
            self.new[code] = None

    def _weigh(self, code: str, role: str, value: Any, row: int | None) -> None:
        machine, name = self.stored.get(code, {}), FIELDS[role]
        old = self.parents.get(code) if role == "parent" else machine.get(name)
        if role == "parent":
            value = self.spellings.settle(value)
        elif role not in LISTS:
            value = _fitted(value)
        is_empty = old in _BLANK or (role in COUNTED_IN and old == HOURS)
        if _agree(old, value) or not (is_empty or self.overlap):
            return
        if role == "parent" and self._is_under(value, code):
            return
        difference = Difference(row, code, role, old, value)
        if self.overlap and machine and self._is_typed(machine, name):
            self.corrections.append(difference)
            if self.overlap != ImportBatch.Overlap.OVERWRITE:
                return
        if machine:
            self.updates.append(difference)
        if role == "parent":
            self._include(value)
            self.parents[code] = value
        self.values.setdefault(code, {})[name] = value

    def _is_under(self, code: str | None, top: str) -> bool:
        seen = set()
        while code and code != top and code not in seen:
            seen.add(code)
            code = self.parents.get(code)
        return code == top

    def _is_typed(self, machine: dict[str, Any], name: str) -> bool:
        """Whether the field holds something else than what an import last put there."""
        default = HOURS if name in ("unit", *COUNTED_IN) else None
        last = self.imported.get(machine["id"], {}).get(name, default)
        now = machine[name]
        return not _agree(now.isoformat() if isinstance(now, datetime.date) else now, last)

    @property
    def outcome(self) -> Outcome:
        created = len(self.listed.keys() & self.new.keys())
        updated = len({each.equipment for each in self.updates})
        return Outcome(
            created,
            updated,
            len(self.listed) - created - updated,
            corrected=len({each.equipment for each in self.corrections}),
            new_equipment=tuple(self.new),
            updates=tuple(self.updates[:EXAMPLES]),
            corrections=tuple(self.corrections[:EXAMPLES]),
        )

    def apply(
        self, batch: ImportBatch, advance: Callable[[float], None] = lambda share: None
    ) -> dict[str, int]:
        """Returns the id of each of the plant's codes."""
        new = {"code": list(self.new), "key": [label_key(code) for code in self.new]}
        BulkResource(Equipment).create(
            pd.DataFrame(new).assign(plant_id=self.plant.pk, unit=self.unit), advance
        )
        ids = dict(self.plant.equipment.values_list("code", "pk"))
        changes = Changes(Equipment)
        created: dict[int, dict[str, Any]] = {ids[code]: {} for code in self.new}
        for code, values in self.values.items():
            for name, value in values.items():
                value = ids[value] if name == "parent_id" else value
                if code in self.new:
                    created[ids[code]][name] = value
                else:
                    changes.set(ids[code], name, self.stored[code][name], value)
        BulkResource(Equipment).update(created)
        log(batch, Equipment, {}, created)
        changes.apply(batch)
        return ids


def _last_imported(plant: Plant) -> dict[int, dict[str, Any]]:
    found: dict[int, dict[str, Any]] = {}
    changes = RowChange.objects.filter(batch__plant=plant, table="equipment").order_by("pk")
    for pk, after in changes.values_list("row_id", "after"):
        found.setdefault(pk, {}).update(after)
    return found


def _fitted(value: Any) -> Any:
    if isinstance(value, datetime.datetime):
        return value.date()
    return value[:LONGEST_CODE] if isinstance(value, str) else value


def _agree(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other)
    return one == other or (one in _BLANK and other in _BLANK)
