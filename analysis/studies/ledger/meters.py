"""Meters, read at any date."""

from dataclasses import dataclass

import numpy as np

from analysis.stats.lives import Floats
from analysis.studies.ledger._odometers import course_of
from equipment._usage import HOURS
from equipment.calendars import CONTINUOUS
from equipment.history import History

DAY = 24.0  # a reading with no time of day may be a day off


@dataclass(frozen=True)
class Meter:
    """Use since the first reading. `mended` counts the places where readings were unusable.

    In a ledger, a meter that measures its machine's lives runs in hours, whatever its `unit`.
    One in another unit shows its `run` in that unit, plus `offset`.
    """

    times: Floats
    run: Floats
    rate: float
    mended: int
    unit: str = HOURS
    offset: float = 0.0

    def at(self, times: Floats) -> Floats:
        """Interpolated between readings; beyond them, carried on at its rate of use."""
        beyond = times - np.clip(times, self.times[0], self.times[-1])
        return np.interp(times, self.times, self.run) + self.rate * beyond


def meters_of(history: History) -> dict[int, Meter]:
    """The meter of each machine that has readings which can be in its unit."""
    rows, apart = history.rows, history.readings
    machines = np.concatenate([rows["machine"], apart["machine"]])
    taken = CONTINUOUS.to_hours(np.concatenate([rows["start"], apart["taken"]]))
    read = np.concatenate([rows["meter"], apart["value"]])
    usable = np.flatnonzero(np.isfinite(taken + read))
    usable = usable[np.lexsort([-read[usable], taken[usable], machines[usable]])]
    born = CONTINUOUS.to_hours(history.machines["commissioned"])
    metered, starts = np.unique(machines[usable], return_index=True)
    meters, units = {}, history.machines["meter_unit"].to_numpy()
    for machine, own in zip(metered.tolist(), np.split(usable, starts)[1:], strict=True):
        times, highest = np.unique(taken[own], return_index=True)
        line = history.machines.index.get_loc(machine)
        if units[line] == HOURS:
            meter = _hour_meter(times, read[own][highest], born[line])
        else:
            meter = _odometer(times, read[own][highest], born[line], units[line])
        if meter:
            meters[machine] = meter
    return meters


def _odometer(times: Floats, values: Floats, new: float, unit: str) -> Meter | None:
    course = course_of(times, values, new)
    if course is None:
        return None
    return Meter(course.times, course.run, course.rate, course.mended, unit, course.offset)


def _hour_meter(times: Floats, values: Floats, new: float) -> Meter | None:
    if new < times[0] and values[0] <= times[0] - new + DAY:
        times, values = np.insert(times, 0, new), np.insert(values, 0, 0.0)
    elapsed, run = np.diff(times), np.diff(values)
    bad = (run < 0) | (run > elapsed + DAY)
    # A reading out of line with both its neighbours is a typing error: it spoils both intervals.
    stray = (values[2:] >= values[:-2]) & ((run[:-1] < 0) | (run[1:] < 0))
    bad[:-1] |= stray
    bad[1:] |= stray
    if 2 * bad.sum() > bad.size or not run[~bad].sum():
        return None
    rate = run[~bad].sum() / elapsed[~bad].sum()
    total = np.cumsum(np.where(bad, rate * elapsed, run))
    return Meter(times, np.insert(total, 0, 0.0), float(rate), int(bad.sum()))
