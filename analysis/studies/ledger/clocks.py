"""Which of the four clocks measures each machine's lives."""

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.groups import Array, Groups, Table
from analysis.studies.ledger.meters import Meter
from equipment.calendars import CONTINUOUS, WorkingCalendar
from equipment.history import History
from equipment.kinds import Kind
from equipment.models import Clock

CALENDAR, WORKING = Clock.CALENDAR.value, Clock.WORKING.value
METER, GIVEN = Clock.METER.value, Clock.GIVEN.value
SPANNED = 0.8  # of a machine's failures must lie between its readings, for its meter to be chosen


def choose_clocks(history: History, rows: Table, meters: dict[int, Meter]) -> Array:
    """The clock asked for if the history allows it; else given TBFs, a meter, or the calendar."""
    asked = history.machines["clock"].to_numpy()
    machines = Groups(rows["group"], asked.size)
    corrective = rows["kind"] == Kind.CORRECTIVE.value
    dated, has_tbf = ~np.isnat(rows["start"]), ~np.isnan(rows["tbf"])
    given, bare = machines.count(has_tbf), machines.any(~dated) & ~machines.any(dated)

    first, last = np.full((2, asked.size), np.nan)
    for machine, meter in meters.items():
        line = history.machines.index.get_loc(machine)
        first[line], last[line] = meter.times[[0, -1]]
    hours = CONTINUOUS.to_hours(rows["start"])
    spanned = machines.count(
        corrective & (hours >= first[machines.of]) & (hours <= last[machines.of])
    )

    in_order_of_precedence = (
        (bare | ((asked == GIVEN) & (given > 0)), GIVEN),
        ((asked == METER) & ~np.isnan(first), METER),
        (asked == WORKING, WORKING),
        (asked == CALENDAR, CALENDAR),
        ((given > 0) & (given >= machines.count(corrective & ~has_tbf)), GIVEN),
        ((spanned > 0) & (spanned >= SPANNED * machines.count(corrective & dated)), METER),
    )
    conditions, clocks = zip(*in_order_of_precedence, strict=True)
    default = CALENDAR if history.calendar.continuous else WORKING
    return np.select(conditions, clocks, default).astype(object)


def on_axis(dates: Array, working: Flags, calendar: WorkingCalendar) -> Floats:
    """Dates as hours: working hours where `working` is set, calendar hours elsewhere."""
    hours = CONTINUOUS.to_hours(dates)
    return np.where(working, calendar.to_hours(dates), hours) if working.any() else hours


def off_axis(hours: Floats, working: Flags, calendar: WorkingCalendar) -> Array:
    """The inverse of `on_axis`."""
    dates = CONTINUOUS.to_dates(hours)
    return np.where(working, calendar.to_dates(hours), dates) if working.any() else dates
