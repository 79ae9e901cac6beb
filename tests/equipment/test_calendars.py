import datetime

import numpy as np
import pytest

from equipment.calendars import WorkingCalendar

NIGHTS = WorkingCalendar(
    10, 22, "1111011", ((datetime.date(2024, 1, 9), datetime.date(2024, 1, 10)),)
)


def is_worked(hour):
    """Straight from the definition: the shift that holds this hour began on a working day."""
    began = hour - datetime.timedelta(hours=22)
    closed = datetime.date(2024, 1, 9) <= began.date() <= datetime.date(2024, 1, 10)
    return began.hour < 10 and began.weekday() != 4 and not closed


@pytest.mark.parametrize("start", [datetime.datetime(2024, 1, 1), datetime.datetime(1969, 12, 20)])
def test_the_clock_counts_the_hours_worked_also_overnight(start):
    hours = [start + datetime.timedelta(hours=step) for step in range(24 * 21)]
    worked = [is_worked(hour) for hour in hours]
    assert np.diff(NIGHTS.to_hours(hours)).tolist() == worked[:-1]
    working = [hour for hour in hours if is_worked(hour)]
    assert NIGHTS.to_dates(NIGHTS.to_hours(working)).tolist() == working
