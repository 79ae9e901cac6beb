"""Stores meter readings. A machine has one reading at a time."""

import math
from collections.abc import Callable

import pandas as pd

from equipment.models import ImportBatch, MeterReading, Plant
from equipment.resources import BulkResource, plain_values
from equipment.storing._units import in_stored_units
from equipment.storing.changes import Changes
from equipment.storing.machines import MachinePlan
from equipment.storing.outcome import EXAMPLES, Difference, Outcome
from equipment.storing.spellings import Spellings


class MeterPlan:
    def __init__(self, plant: Plant, rows: pd.DataFrame) -> None:
        rows = rows.assign(equipment=Spellings(plant, "equipment").settled(rows["equipment"]))
        matched = in_stored_units(plant, rows)
        rows = matched.rows.dropna(subset="meter")
        self.machines = MachinePlan(plant, rows)
        self.changes, self.relies_on = Changes(MeterReading), set()
        # Of several readings on one date, the highest is the last.
        listed = rows.sort_values("meter").drop_duplicates(["equipment", "start"], keep="last")
        listed = listed.sort_index()
        readings = MeterReading.objects.filter(equipment__plant=plant)
        found = readings.values_list("equipment__code", "taken", "pk", "value", "batch")
        stored = {each[:2]: each[2:] for each in found.iterator()}
        new, updates = [], []
        columns = (plain_values(listed[name]) for name in ("row", "equipment", "start", "meter"))
        for row, code, taken, value in zip(*columns, strict=True):
            if (code, taken) not in stored:
                new.append((code, taken, value))
                continue
            pk, old, batch = stored[code, taken]
            self.relies_on.add(batch)
            if not math.isclose(old, value):
                self.changes.set(pk, "value", old, value)
                updates.append(Difference(row, code, "meter", old, value))
        self.new = pd.DataFrame(new, columns=["equipment_id", "taken", "value"])
        self.outcome = Outcome(
            len(new),
            len(updates),
            len(rows) - len(new) - len(updates),
            new_equipment=tuple(self.machines.new),
            updates=tuple(updates[:EXAMPLES]),
            other_unit=matched.other_unit,
            relabelled=matched.relabelled,
        )

    def apply(self, batch: ImportBatch, advance: Callable[[float], None]) -> None:
        ids = self.new["equipment_id"].map(self.machines.apply(batch))
        rows = self.new.assign(equipment_id=ids, batch_id=batch.pk)
        BulkResource(MeterReading).create(rows, advance)
        self.changes.apply(batch)
        batch.relies_on.set(self.relies_on - {None})
