"""The plan as 52 weeks: each task's jobs, and the load on each trade."""

import datetime
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from analysis.stats.lives import Floats, Ints
from analysis.studies.tasks._dates import WEEKS
from analysis.studies.tasks._planned import date_of
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan

_MOSTLY = 0.8  # of the jobs must have a duration, for the load to be given in hours


@dataclass(frozen=True)
class Week:
    index: int  # 0 is this week
    monday: datetime.date

    @property
    def number(self) -> int:
        return self.monday.isocalendar().week

    @property
    def sunday(self) -> datetime.date:
        return self.monday + datetime.timedelta(days=6)


@dataclass(frozen=True)
class Load:
    """Each trade's hours a week, or else its jobs. Hours leave out the `untimed` tasks."""

    by_trade: dict[str, Floats]
    in_hours: bool
    untimed: int

    @property
    def total(self) -> Floats:
        return sum(self.by_trade.values(), np.zeros(WEEKS))


def weeks_of(plan: TaskPlan) -> list[Week]:
    return [Week(index, date_of(plan.outlook.monday + 7 * index)) for index in range(WEEKS)]


def jobs_by_week(task: PlannedTask, plan: TaskPlan) -> Ints:
    return np.bincount((task.standing.coming - plan.outlook.monday) // 7, minlength=WEEKS)


def load_of(plan: TaskPlan) -> Load:
    """The heaviest trade first."""
    jobs = sum(task.standing.coming.size for task in plan.tasks)
    untimed = [task for task in plan.tasks if task.hours is None]
    timed_jobs = jobs - sum(task.standing.coming.size for task in untimed)
    in_hours = jobs > 0 and timed_jobs >= _MOSTLY * jobs
    by_trade: dict[str, Floats] = {}
    no_trade = _("No trade given")
    for task in plan.tasks:
        weekly = by_trade.setdefault(task.trade or no_trade, np.zeros(WEEKS))
        weekly += jobs_by_week(task, plan) * ((task.hours or 0) if in_hours else 1)
    heaviest = sorted(by_trade.items(), key=lambda item: -item[1].sum())
    return Load(dict(heaviest), in_hours, len(untimed))


def jobs_of_week(plan: TaskPlan, week: Week) -> list[tuple[PlannedTask, list[datetime.date]]]:
    """Each task that has a job in that week, with its days. Late ones come first."""
    monday, found = plan.outlook.monday + 7 * week.index, []
    for task in plan.tasks:
        days = [day for day in task.standing.coming.tolist() if monday <= day < monday + 7]
        if days:
            found.append((task, [date_of(day) for day in days]))
    late = {id(task): rank for rank, task in enumerate(plan.late)} if week.index == 0 else {}
    return sorted(found, key=lambda job: (late.get(id(job[0]), len(late)), job[1][0]))
