"""How well an interval is kept: which jobs fell due, and which of them were done on time."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.studies.tasks._planned import day_number


@dataclass(frozen=True)
class Timekeeping:
    """Of the jobs that fell `due`, how many were done `on_time`. The rest were late or skipped."""

    due: int = 0
    on_time: int = 0

    @property
    def share(self) -> float | None:
        return self.on_time / self.due if self.due else None


@dataclass(frozen=True)
class DueDays:
    """The day numbers on which a job fell due, by what became of it."""

    on_time: tuple[int, ...] = ()
    missed: tuple[int, ...] = ()


def grace(days: float) -> float:
    """A job is on time within a tenth of its interval, and always within a long weekend."""
    return max(3.0, days / 10)


def due_days(
    done: Sequence[int], days: float, until: int, unrecorded: Sequence[tuple[int, int]] = ()
) -> DueDays:
    """Each job falls due one interval after the last one done, up to the day `until`.

    A job done twice counts once, and nothing is judged across a time that is `unrecorded`.
    """
    if not done:
        return DueDays()
    on_time, missed, last, allowed = [], [], done[0], grace(days)
    for day in done[1:]:
        if day - last < 0.3 * days:
            continue
        if not any(last <= start and end <= day for start, end in unrecorded):
            steps = 1 if day - last <= days + allowed else max(1, round((day - last) / days))
            missed += [round(last + step * days) for step in range(1, steps)]
            due = round(last + steps * days)
            if day <= due + allowed:
                on_time.append(min(due, until))
            else:
                missed.append(due)
        last = day
    overdue = int((until - allowed - 1 - done[-1]) // days)
    missed += [round(done[-1] + step * days) for step in range(1, overdue + 1)]
    return DueDays(tuple(on_time), tuple(missed))


def counted(
    jobs: Iterable[DueDays], first: datetime.date | None, last: datetime.date | None
) -> Timekeeping:
    low = day_number(first or datetime.date.min)
    high = day_number(last or datetime.date.max)
    on_time = missed = 0
    for job in jobs:
        on_time += sum(low <= day <= high for day in job.on_time)
        missed += sum(low <= day <= high for day in job.missed)
    return Timekeeping(on_time + missed, on_time)
