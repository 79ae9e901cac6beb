"""The plan of a file or of a stored plant, and what a review asks of it."""

import datetime
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from django.db.models import Max, Q
from django.utils.translation import get_language

from analysis.models.plan import Decision, DoneJob
from analysis.models.task import Task, TaskDone
from analysis.studies.ledger import Ledger, plant_ledger
from analysis.studies.plan import plant_plan
from analysis.studies.plan.of_plant import _stamp_beside_rows
from analysis.studies.plan.schedule import schedule_of
from analysis.studies.tasks._dates import Outlook
from analysis.studies.tasks._gathering import Recorded, Stored, gathered
from analysis.studies.tasks._pace import advanced, days_between, on_working_days
from analysis.studies.tasks._planned import date_of, day_number
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan
from equipment._reading import register_of
from equipment.history import History
from equipment.kinds import Kind
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp
from fmdsite.caching._pooled import pooled


@dataclass(frozen=True)
class DueJob:
    day: datetime.date
    task: PlannedTask


def plant_tasks(plant: Plant) -> TaskPlan:
    """Its routines, stored tasks and decided jobs. It is shared: never change it."""
    today = plant.now().date()
    rest = _stamp_beside_rows(plant), today
    return pooled(plant, ("tasks", get_language()), rest, _gathered, today)


def _gathered(plant: Plant, today: datetime.date) -> TaskPlan:
    rest, history = plant_stamp(plant, Topic.EQUIPMENT), register_of(plant)
    recorded = pooled(plant, ("routines", get_language()), rest, _recorded)
    outlook = _outlook(history, recorded, today, _last_news(plant))
    return gathered(history, recorded, outlook, _stored(plant))


def _recorded(plant: Plant) -> Recorded:
    return Recorded.of(plant_ledger(plant))


def tasks_of(source: Ledger | Plant) -> TaskPlan:
    """A stored plant's ledger gives its machines' share of that plant's plan.

    A file's gives its routines, and needs no database.
    """
    if isinstance(source, Plant):
        return plant_tasks(source)
    if source.history.plant is None:
        recorded = Recorded.of(source)
        outlook = _outlook(source.history, recorded, datetime.date.today(), None)
        return gathered(source.history, recorded, outlook, Stored())
    plan, machines = plant_tasks(source.history.plant), set(source.machines.index)
    return plan.only(one for one in plan.tasks if one.machine in machines)


def jobs_due(source: Ledger | Plant, first: datetime.date, last: datetime.date) -> list[DueJob]:
    """By date: the jobs that fall on these days, counting from the last one done before them."""
    plan, jobs = tasks_of(source), []
    for task in plan.tasks:
        if task.days is None or task.standing.due is None:
            continue
        due = day_number(task.standing.due)
        before = [day for day in task.done if day < first]
        if before and len(before) < len(task.done):
            due = int(advanced(day_number(before[-1]), task.days, np.array([1]))[0])
        days = days_between(due, task.days, day_number(first), day_number(last))
        days = on_working_days(days, plan.outlook.calendar)
        jobs += [DueJob(date_of(day), task) for day in days.tolist() if day <= day_number(last)]
    return sorted(jobs, key=lambda job: job.day)


def _outlook(
    history: History, recorded: Recorded, today: datetime.date, news: datetime.datetime | None
) -> Outlook:
    known = recorded.until
    if known is not None:
        known = min(known, day_number(today), day_number(news or today))
    return Outlook(day_number(today), known, history.calendar)


def _last_news(plant: Plant) -> datetime.datetime | None:
    """Of planned work. A breakdown typed since the last import says nothing of it."""
    rows = plant.interventions.filter(Q(batch__isnull=False) | ~Q(kind=Kind.CORRECTIVE))
    marked = DoneJob.objects.filter(equipment__plant=plant).values("intervention")
    return rows.exclude(pk__in=marked).aggregate(last=Max("start"))["last"]


def _stored(plant: Plant) -> Stored:
    tasks, marks = defaultdict(list), defaultdict(list)
    own = Task.objects.filter(equipment__plant=plant).select_related("equipment")
    for task in own.order_by("pk"):
        tasks[task.equipment_id].append(task)
    for pk, day in TaskDone.objects.filter(equipment__plant=plant).values_list("task", "day"):
        marks[pk].append(day)
    if not Decision.objects.filter(equipment__plant=plant).exists():
        return Stored(tasks, marks)
    plan = plant_plan(plant)
    jobs = {job.line.id: job for job in schedule_of(plan)}
    decided = {line.id: (line, jobs.get(line.id)) for line in plan.jobs if line.decision}
    return Stored(tasks, marks, decided)
