"""Readings in kilometres, miles or cycles. No speed is impossible, so they check each other."""

import math
from typing import NamedTuple

import numpy as np

from analysis.stats.lives import Flags, Floats

_WEEK, _YEAR = 168.0, 8760.0
_LEAP = 5  # times the pace of the machine's busiest intervals
_BUSIEST = 0.1  # the share of the intervals that may be leaps
_FEWEST_INTERVALS = 3  # to tell a leap


class Course(NamedTuple):
    """`run` is the use since the first of `times`, and `rate` that of the last year, by the hour.

    `offset` turns `run` into what the present meter shows. `mended` counts the faults passed over.
    """

    times: Floats
    run: Floats
    rate: float
    mended: int
    offset: float


def course_of(times: Floats, values: Floats, new: float) -> Course | None:
    """From readings in order of time. None if most are unusable. `new` is the commissioning."""
    # After the first, 0 is what a form holds when nobody read the meter.
    read = (values > 0) | (np.arange(values.size) == 0)
    times, values = times[read], values[read]
    stray = _strays(times, values)
    times, values = times[~stray], values[~stray]
    elapsed, run = np.diff(times), np.diff(values)
    bad = (run < 0) | _leaps(elapsed, run)
    mended = int(stray.sum() + bad.sum())
    if mended > (~bad).sum() or not run[~bad].sum():
        return None
    rate = run[~bad].sum() / elapsed[~bad].sum()
    total = np.insert(np.cumsum(np.where(bad, rate * elapsed, run)), 0, 0.0)
    # A last reading that leaps, or falls further than a new meter explains, is mistyped.
    is_new_meter = run[-1] < 0 and values[-1] <= 2 * rate * (elapsed[-1] + _WEEK)
    trusted = -1 if is_new_meter else np.flatnonzero(~bad)[-1] + 1
    offset = values[trusted] - total[trusted]
    if new < times[0] and not bad[0] and values[0] <= 2 * rate * (times[0] - new + _WEEK):
        times, total = np.insert(times, 0, new), np.insert(total + values[0], 0, 0.0)
        offset -= values[0]
    return Course(times, total, float(_recent_rate(times, total) or rate), mended, float(offset))


def _strays(times: Floats, values: Floats) -> Flags:
    """The readings that make the meter go back, where their two neighbours agree."""
    stray = np.zeros(values.size, dtype=bool)
    if values.size < 3:
        return stray
    before, own, after = values[:-2], values[1:-1], values[2:]
    share = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
    gap = np.abs(own - before - share * (after - before))
    gap = np.pad(np.where((after >= before) & ((own < before) | (own > after)), gap, 0), 1)
    # Of two readings out of order, either may be the wrong one: take the further from its line.
    stray[1:-1] = (gap[1:-1] > gap[:-2]) & (gap[1:-1] >= gap[2:])
    return stray


def _leaps(elapsed: Floats, run: Floats) -> Flags:
    if (run > 0).sum() < _FEWEST_INTERVALS:
        return np.zeros(run.size, dtype=bool)
    pace = run / (elapsed + _WEEK)  # one busy day is no leap
    moving = np.sort(pace[run > 0])
    return pace > _LEAP * moving[-1 - math.ceil(_BUSIEST * moving.size)]


def _recent_rate(times: Floats, total: Floats) -> float:
    since = max(times[0], times[-1] - _YEAR)
    return float((total[-1] - np.interp(since, times, total)) / (times[-1] - since))
