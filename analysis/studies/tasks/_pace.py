"""An interval in words, and the dates that it leads to."""

import datetime
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from analysis.models.task import IntervalUnit
from analysis.stats._rhythm import MONTH, YEAR
from analysis.stats.lives import Ints
from analysis.studies.ledger.clocks import METER, WORKING
from analysis.studies.ledger.meters import Meter
from analysis.studies.plan.schedule import Clock
from analysis.studies.policy._planner import Interval
from analysis.studies.tasks._planned import date_of, day_number
from equipment._usage import HOURS
from equipment.calendars import WorkingCalendar
from fmdsite.display import SPACE, number, unit_symbol

_DAYS_IN: dict[str, float] = {
    IntervalUnit.DAYS: 1.0,
    IntervalUnit.WEEKS: 7.0,
    IntervalUnit.MONTHS: MONTH,
}
_LONGEST = 200 * YEAR  # a meter that hardly turns must not overflow a date


@dataclass(frozen=True)
class Pace:
    """`days` is None where no meter says how long the interval takes.

    An interval of use has the `clock` that counts it, and is an `amount` on that clock.
    """

    text: str
    days: float | None
    clock: Clock | None = None
    amount: float = 0.0

    def after(self, day: int) -> int | None:
        if self.days is None:
            return None
        if self.clock is None:
            return int(advanced(day, self.days, np.array([1]))[0])
        start = datetime.datetime.combine(date_of(day), datetime.time())
        return max(day + 1, day_number(self.clock.after(start, self.amount).date()))


def pace_of(
    interval: float, unit: str, calendar: WorkingCalendar, meter: Meter | None, meter_unit: str
) -> Pace:
    """Running hours are read off an hour meter, or else are the plant's working hours."""
    if unit in _DAYS_IN:
        return calendar_pace(interval * _DAYS_IN[unit])
    counted = HOURS if unit == IntervalUnit.HOURS else meter_unit
    amount = f"{number(interval, 6)}{SPACE}{unit_symbol(counted)}"
    if counted == HOURS:
        text = _("every %(hours)s") % {"hours": amount}
    else:
        text = _("every %(use)s") % {"use": amount}
    if meter and meter.unit == counted:
        clock = Clock(METER, 24 * meter.rate, calendar, meter)
    elif unit == IntervalUnit.HOURS:
        clock = Clock(WORKING, calendar.hours_per_year / YEAR, calendar)
    else:
        return Pace(text, None)
    return Pace(text, min(interval / clock.hours_a_day, _LONGEST), clock, interval)


def calendar_pace(days: float) -> Pace:
    return Pace(every(days), min(days, _LONGEST))


def as_written(days: float) -> tuple[float, str]:
    """So many whole months or weeks, or else days."""
    for unit in (IntervalUnit.MONTHS, IntervalUnit.WEEKS):
        count = days / _DAYS_IN[unit]
        if count > 0.5 and abs(count - round(count)) < 1e-6:
            return float(round(count)), unit.value
    return days, IntervalUnit.DAYS.value


def every(days: float) -> str:
    count, unit = as_written(days)
    if unit == IntervalUnit.MONTHS and count % 12 == 0:
        count, unit = count / 12, "y"
    return Interval(count, unit, 24 * days).every


def advanced(day: int, days: float, steps: Ints) -> Ints:
    """So many intervals later. Whole months keep the day of the month, or take its last."""
    count, unit = as_written(days)
    if unit != IntervalUnit.MONTHS:
        return day + np.round(steps * days).astype(np.int64)
    months = np.datetime64(day, "D").astype("datetime64[M]") + steps * int(count)
    starts, ends = (each.astype("datetime64[D]").astype(np.int64) for each in (months, months + 1))
    return np.minimum(starts + date_of(day).day - 1, ends - 1)


def days_between(due: int, days: float, first: int, last: int) -> Ints:
    """The days from `first` to `last` that are a whole number of intervals after `due`."""
    days = max(days, 1.0)
    steps = np.arange(max(0, int((first - due) / days) - 1), int((last - due) / days) + 2)
    found = advanced(due, days, steps)
    return found[(found >= first) & (found <= last)]


def on_working_days(days: Ints, calendar: WorkingCalendar) -> Ints:
    """Each moves to the next working day. Those that meet there are one job."""
    if calendar.continuous:
        return days
    moved = np.busday_offset(days.astype("datetime64[D]"), 0, "forward", busdaycal=calendar._days)
    return np.unique(moved.astype(np.int64))
