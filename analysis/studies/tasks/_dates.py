"""When a task is next due, and whether it is late as far as anyone can know."""

import datetime
from dataclasses import dataclass

import numpy as np

from analysis.stats.lives import Ints
from analysis.studies.tasks._pace import days_between, on_working_days
from analysis.studies.tasks._planned import date_of
from equipment.calendars import WorkingCalendar

WEEKS = 52
_STALE_DAYS = 45


@dataclass(frozen=True)
class Outlook:
    """Day numbers. The history holds the work done up to `known`, which is never after `today`."""

    today: int
    known: int | None
    calendar: WorkingCalendar

    @property
    def stale(self) -> bool:
        return self.known is not None and self.today - self.known > _STALE_DAYS

    @property
    def monday(self) -> int:
        return self.today - date_of(self.today).weekday()

    @property
    def year_end(self) -> int:
        return self.monday + 7 * WEEKS - 1

    def judged_on(self, imported: bool, by_hand: bool) -> int:
        """A task that imports tick off cannot be seen late after the last of them.

        Once imports have stopped, one whose date was last set `by_hand` is followed to this day.
        """
        if self.known is None or not imported or (by_hand and self.stale):
            return self.today
        return self.known


@dataclass(frozen=True)
class Standing:
    """`due` follows from the last job known. It was `late` by so many days on `judged_on`.

    `next` is when to do it, today or later. It is `pending` if that is today because its date
    has passed. After an old history, `next` supposes that the job went on at its interval.
    `coming` holds the day numbers of its jobs in the plan's 52 weeks.
    """

    due: datetime.date | None
    next: datetime.date | None
    late: int
    judged_on: datetime.date
    pending: bool
    coming: Ints


def standing_of(
    due: int | None,
    days: float | None,
    allowed: float,
    judged_on: int,
    outlook: Outlook,
    later: Ints | None = None,
) -> Standing:
    """`later` gives the dates after `due` where they are not simply one interval apart."""
    today, calendar = outlook.today, outlook.calendar
    if due is None or days is None:
        return Standing(None, None, 0, date_of(judged_on), False, np.zeros(0, np.int64))
    shown = int(on_working_days(np.array([due]), calendar)[0])
    late = judged_on - shown if judged_on - shown > allowed else 0
    pending = shown < today and (judged_on == today or not outlook.stale)
    if later is None:
        until = max(outlook.year_end, due, today + int(2 * days)) + 1
        later = days_between(due, days, today if shown < today else due, until)
    if pending:
        later = np.append(today, later[later > today + days / 2])
    coming = on_working_days(later, calendar)
    first = date_of(coming[0]) if coming.size else None
    coming = coming[coming <= outlook.year_end]
    return Standing(date_of(shown), first, late, date_of(judged_on), pending, coming)
