"""A plant's working calendar, as a clock that runs only while the plant does."""

import datetime
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

EPOCH = np.datetime64("1970-01-01")
EVERY_DAY = "1111111"
HOURS_A_YEAR = 365.25 * 24


@dataclass(frozen=True)
class WorkingCalendar:
    """`weekdays` has a 1 for each working day, from Monday. Shutdowns include their last day."""

    hours_per_day: float = 24.0
    day_start: float = 0.0
    weekdays: str = EVERY_DAY
    shutdowns: tuple[tuple[datetime.date, datetime.date], ...] = ()

    def __getstate__(self) -> dict[str, object]:
        """numpy's calendar cannot be pickled."""
        return {name: value for name, value in vars(self).items() if name != "_days"}

    @property
    def continuous(self) -> bool:
        return self.hours_per_day == 24 and self.weekdays == EVERY_DAY and not self.shutdowns

    @property
    def hours_per_year(self) -> float:
        """Working hours in a year without shutdowns."""
        return HOURS_A_YEAR * self.hours_per_day / 24 * self.weekdays.count("1") / 7

    @cached_property
    def _days(self) -> np.busdaycalendar:
        closed = [
            first + datetime.timedelta(days)
            for first, last in self.shutdowns
            for days in range((last - first).days + 1)
        ]
        return np.busdaycalendar(self.weekdays, closed)

    def to_hours(self, dates: ArrayLike) -> NDArray[np.float64]:
        """What this clock reads at each date; only differences mean anything. NaT gives NaN."""
        hours = (np.asarray(dates, "datetime64[s]") - EPOCH) / np.timedelta64(1, "h")
        if self.continuous:
            return hours
        whole_days, time_of_day = np.divmod(np.nan_to_num(hours) - self.day_start, 24)
        days = EPOCH + whole_days.astype("timedelta64[D]")
        today = np.minimum(time_of_day, self.hours_per_day) * np.is_busday(
            days, busdaycal=self._days
        )
        before = self._count_days(days) * self.hours_per_day
        return np.where(np.isnan(hours), np.nan, before + today)

    def to_dates(self, hours: ArrayLike) -> NDArray[np.datetime64]:
        """The working moment at which this clock reads each of `hours`. NaN gives NaT."""
        readings = np.asarray(hours, dtype=np.float64)
        whole_days, rest = np.divmod(np.nan_to_num(readings), self.hours_per_day)
        days = np.busday_offset(EPOCH, whole_days.astype(int), "forward", busdaycal=self._days)
        start = 0.0 if self.continuous else self.day_start
        dates = days + np.round((rest + start) * 3600).astype("timedelta64[s]")
        return np.where(np.isnan(readings), np.datetime64("NaT", "s"), dates)

    def _count_days(self, days: NDArray[np.datetime64]) -> NDArray[np.int64]:
        """Working days from the epoch up to each day. Counts forwards, also before the epoch."""
        after = np.busday_count(EPOCH, np.maximum(days, EPOCH), busdaycal=self._days)
        return after - np.busday_count(np.minimum(days, EPOCH), EPOCH, busdaycal=self._days)


CONTINUOUS = WorkingCalendar()
