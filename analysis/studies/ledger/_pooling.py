"""One scale for machines that are pooled. An hour is not as many kilometres for every truck."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Floats, Ints, Lives
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger.results import Ledger
from equipment._usage import HOURS, USAGE_UNITS, Usage, conversion, measure_of

_ON_THE_CLOCK = {
    "machines": ("up", "mtbf", "age", "open_stretch"),
    "stretches": ("up", "age", "early", "late", "tbf", "lower", "entry"),
    "life_table": ("time", "lower", "entry", "age", "shortest", "longest", "slack"),
}


def use_per_hour(units: pd.Series) -> Floats:
    """For each machine, the kilometres or cycles in one of its hours; 1 if it counts time."""
    if units.dtype != object:
        return np.ones(len(units))
    return np.array(
        [USAGE_UNITS[unit][1] / unit.hours if isinstance(unit, Usage) else 1.0 for unit in units]
    )


def split_by_measure(pools: Ints, units: pd.Series) -> Ints:
    """`pools`, with distances, cycles and times kept apart. A negative number is still no pool."""
    if units.dtype != object:
        return pools
    measures, distinct = pd.factorize(units.map(measure_of))
    return np.where(pools < 0, pools, pools * len(distinct) + measures)


def rescaled(lives: Lives, scale: Floats) -> Lives:
    """With the times of group i multiplied by `scale[i]`."""
    if np.all(scale == 1):
        return lives
    factor = scale[lives.group]
    return replace(
        lives,
        time=lives.time * factor,
        lower=lives.lower * factor,
        entry=lives.entry * factor,
        centre=lives.centre * factor,
        slack=lives.slack * factor,
    )


def comparable(ledger: Ledger) -> Ledger:
    """Where some lives are an untimed count, only the machines of the commonest measure."""
    units = ledger.machines["unit"]
    measures = units.map(measure_of)
    if measures.nunique() == 1 or not untimed_machines(units).any():
        return ledger
    return ledger.only(measures.index[measures == measures.mode().iloc[0]])


def on_one_scale(ledger: Ledger) -> tuple[Ledger, str]:
    """For pooling its lives, and the unit to show them in. Unlike measures stay in hours."""
    units = ledger.machines["unit"]
    living = units[ledger.lives.sum(1) > 0] if ledger.lives.time.size else units
    if living.map(measure_of).nunique() > 1:
        times = living[living.map(measure_of) == measure_of(HOURS)]
        return ledger, next(iter(times.mode()), HOURS)
    code = living.mode().iloc[0]
    if code not in USAGE_UNITS:
        return ledger, code
    unit = next(own for own in living if own == code)
    scale = np.nan_to_num(
        [conversion(own, unit) * unit.hours / getattr(own, "hours", 1) for own in units], nan=1.0
    )
    machines = ledger.machines.assign(unit=pd.Series([unit] * len(units), units.index, object))

    def scaled(table: pd.DataFrame, name: str, factor: Floats) -> pd.DataFrame:
        return table.assign(**{column: table[column] * factor for column in _ON_THE_CLOCK[name]})

    stretches, lives = ledger.stretches, ledger.life_table
    pooled = replace(
        ledger,
        machines=scaled(machines, "machines", scale),
        stretches=scaled(stretches, "stretches", scale[ledger.groups_of(stretches)]),
        life_table=scaled(lives, "life_table", scale[ledger.groups_of(lives)]),
    )
    return pooled, unit
