"""Which of the four clocks measures each machine's lives."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.meters import Meter
from equipment.calendars import CONTINUOUS, WorkingCalendar
from equipment.history import History
from equipment.kinds import Kind
from equipment.models import Clock

CALENDAR, WORKING = Clock.CALENDAR.value, Clock.WORKING.value
METER, GIVEN = Clock.METER.value, Clock.GIVEN.value


def choose_clocks(history: History, meters: dict[int, Meter]) -> pd.Series:
    """The clock asked for if the history allows it; else given TBFs, a meter, or the calendar."""
    rows, asked = history.rows, history.machines["clock"]

    def count(which: pd.Series) -> pd.Series:
        return which.groupby(rows["machine"]).sum().reindex(asked.index, fill_value=0)

    corrective, dated = rows["kind"] == Kind.CORRECTIVE.value, rows["start"].notna()
    given, dates = count(rows["tbf"].notna()), count(dated)
    bare = (dates == 0) & (count(~dated) > 0)
    mostly_given = (given > 0) & (given >= count(corrective & rows["tbf"].isna()))

    clocks = pd.Series(CALENDAR if history.calendar.continuous else WORKING, asked.index)
    clocks[_metered(rows[corrective & dated], meters)] = METER
    clocks[mostly_given] = GIVEN
    clocks[asked == CALENDAR] = CALENDAR
    clocks[asked == WORKING] = WORKING
    clocks[(asked == METER) & asked.index.isin(meters)] = METER
    clocks[bare | ((asked == GIVEN) & (given > 0))] = GIVEN
    return clocks


def _metered(failures: pd.DataFrame, meters: dict[int, Meter]) -> list[int]:
    """The machines whose readings span four fifths of their failures."""
    spanned = []
    for machine, starts in failures[failures["machine"].isin(meters)].groupby("machine")["start"]:
        times, read = CONTINUOUS.to_hours(starts), meters[machine].times
        if np.mean((times >= read[0]) & (times <= read[-1])) >= 0.8:
            spanned.append(machine)
    return spanned


def on_axis(dates: pd.Series, working: Flags, calendar: WorkingCalendar) -> Floats:
    """Dates as hours: working hours where `working` is set, calendar hours elsewhere."""
    hours = CONTINUOUS.to_hours(dates)
    return np.where(working, calendar.to_hours(dates), hours) if working.any() else hours


def off_axis(hours: Floats, working: Flags, calendar: WorkingCalendar) -> np.ndarray:
    """The inverse of `on_axis`."""
    dates = CONTINUOUS.to_dates(hours)
    return np.where(working, calendar.to_dates(hours), dates) if working.any() else dates
