"""Lives counted in kilometres, miles or cycles, held in hours at each machine's mean rate of use.

Their sum is then the machine's real up time, and its `Usage` turns each back into what was counted.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.groups import Array, Groups, Table, either, ratio
from analysis.studies.ledger.meters import Meter
from equipment._usage import HOURS, Usage, conversion, is_untimed
from equipment.calendars import CONTINUOUS, HOURS_A_YEAR
from equipment.history import History

_ON_THE_CLOCK = ("up", "age", "early", "late", "tbf", "lower", "entry")
_NEED_HOURS = ("availability", "mean_availability", "operational_availability", "hours_a_day")


def in_hours(
    history: History, clocks: Array, stretches: Table, meters: dict[int, Meter]
) -> tuple[Table, dict[int, Meter], pd.Series]:
    """The stretches and the meters in hours, and the unit in which to show each machine."""
    machines = history.machines
    counted_in = np.select(
        [clocks == METER, clocks == GIVEN], [machines["meter_unit"], machines["tbf_unit"]], HOURS
    )
    counted = counted_in != HOURS
    if not counted.any():
        return stretches, meters, machines["unit"]
    hours = _hours_per_unit(history, stretches, counted)
    units, meters = machines["unit"].to_numpy(dtype=object, copy=True), dict(meters)
    working_share = history.calendar.hours_per_year / HOURS_A_YEAR
    for line in np.flatnonzero(counted).tolist():
        code, meter = str(counted_in[line]), meters.get(machines.index[line])
        if meter and not hours[line] > 0:
            hours[line] = working_share / (meter.rate * conversion(meter.unit, code))
        if hours[line] > 0:
            units[line] = Usage(code, float(hours[line]), timed=True)
        else:
            units[line] = Usage(code)
        if meter and clocks[line] == METER:
            meters[machines.index[line]] = _scaled(meter, units[line].hours)
    scale = np.where(counted & (hours > 0), hours, 1.0)[stretches["group"]]
    stretches = stretches | {name: stretches[name] * scale for name in _ON_THE_CLOCK}
    return stretches, meters, pd.Series(units, machines.index, dtype=object)


def _hours_per_unit(history: History, stretches: Table, counted: Flags) -> Floats:
    """The plant's working hours between each machine's stops ÷ the use counted between them."""
    machines = Groups(stretches["group"], counted.size)
    begin, since = stretches["begin"], stretches["since"]
    if not history.calendar.continuous:
        begin, since = (history.calendar.to_hours(CONTINUOUS.to_dates(x)) for x in (begin, since))
    # A list does not say when its first life began, nor how far its last has gone.
    listed = stretches["given"]
    spanned = ~np.isnan(begin - since) & ~(listed & (machines.opens | ~(stretches["up"] > 0)))
    hours = machines.count(np.where(spanned, np.maximum(begin - since, 0), 0))
    return ratio(hours, machines.count(np.where(spanned, either(stretches["up"], 0), 0)))


def _scaled(meter: Meter, hours: float) -> Meter:
    return replace(meter, run=meter.run * hours, rate=meter.rate * hours)


def untimed_machines(units: pd.Series) -> Flags:
    """Those whose lives are a mere count, since nothing gives their rate of use."""
    if units.dtype != object:
        return np.zeros(len(units), dtype=bool)
    return np.array([is_untimed(unit) for unit in units], dtype=bool)


def without_false_hours(figures: Table, units: pd.Series) -> Table:
    """`figures`, less those that would set an untimed count against real hours."""
    untimed = untimed_machines(units)
    return figures | {name: np.where(untimed, np.nan, figures[name]) for name in _NEED_HOURS}
