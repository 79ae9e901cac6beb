"""Holds a file's meters and TBF to the unit in which their machine already counts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.db.models import Max

from equipment._usage import HOURS, conversion
from equipment.models import Equipment, Intervention, MeterReading, Plant

# Each unit of a machine, and the columns that are counted in it.
COUNTED_IN = {"meter_unit": ("meter",), "tbf_unit": ("tbf", "tbf_lower", "tbf_entry")}
_SAME_METER = 3  # at most, between the highest value stored and the highest in the file


@dataclass(frozen=True)
class Matched:
    """`other_unit` and `relabelled` are as in `Outcome`."""

    rows: pd.DataFrame
    other_unit: int
    relabelled: int


def in_stored_units(plant: Plant, rows: pd.DataFrame) -> Matched:
    """`rows` have the plant's own codes. Those left with neither a date nor a TBF are dropped."""
    lost, relabelled = np.zeros(len(rows), dtype=bool), 0
    for role, names in COUNTED_IN.items():
        if role not in rows:
            continue
        stated = rows[role].fillna("").replace("", np.nan).groupby(rows["equipment"]).first()
        stored = dict(plant.equipment.values_list("code", role))
        factors = {}
        for code, unit in stated.dropna().items():
            if (own := stored.get(code, unit)) == unit:
                continue
            highest = rows.loc[rows["equipment"] == code, names[0]].max()
            before = _highest(plant, code, names[0]) if own == HOURS else np.nan
            # What was stored as hours for want of a unit is what the file now names.
            if before is None or (before / _SAME_METER <= highest <= before * _SAME_METER):
                relabelled += before is not None
            else:
                factors[code] = conversion(unit, own)
        if factors:
            concerned = rows["equipment"].isin(factors)
            scale = rows["equipment"].map(factors).astype(float).where(concerned, 1.0)
            lost |= (scale.isna() & rows[names[0]].notna()).to_numpy()
            rows = rows.assign(**{name: rows[name] * scale for name in names})
            rows[role] = rows[role].mask(concerned, "")
    if lost.any():
        rows = rows[~lost | rows["start"].notna()]
    return Matched(rows, int(lost.sum()), relabelled)


def units_in_use(machine: Equipment) -> dict[str, str]:
    """Those of its units in which it has values."""
    return {
        role: getattr(machine, role)
        for role, names in COUNTED_IN.items()
        if _highest(machine.plant, machine.code, names[0]) is not None
    }


def _highest(plant: Plant, code: str, name: str) -> float | None:
    own = {"equipment__plant": plant, "equipment__code": code}
    found = [Intervention.objects.filter(**own).aggregate(top=Max(name))["top"]]
    if name == "meter":
        found.append(MeterReading.objects.filter(**own).aggregate(top=Max("value"))["top"])
    return max((value for value in found if value is not None), default=None)
