"""Storing a routine as a task, ticking a job off by hand, and taking a task out of the plan."""

import datetime

from analysis.models.plan import Decision
from analysis.models.task import Task
from analysis.studies.tasks._gathering import settles
from analysis.studies.tasks._matching import as_recognised, routine_key
from analysis.studies.tasks._pace import as_written
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan

_LONGEST_NAME = 200


def task_named(plan: TaskPlan, machine: int, key: str) -> PlannedTask | None:
    """The address of a routine, or of a decided job, still leads to it once it is stored."""
    for task in plan.of_machine(machine):
        if key in (task.key, str(task.stored), task.routine and routine_key(task.routine)):
            return task
    return None


def as_task(planned: PlannedTask) -> Task:
    """Its stored task, or else a new one that says the same and is not saved yet."""
    if planned.stored:
        return Task.objects.get(pk=planned.stored)
    task = Task(
        equipment_id=planned.machine,
        name=planned.task[:_LONGEST_NAME],
        component=planned.component[:_LONGEST_NAME],
        origin=planned.origin,
        trade=planned.trade,
        duration=planned.hours and round(planned.hours, 2),
        cost=planned.cost and round(planned.cost, 2),
    )
    if planned.routine:
        task.routine = as_recognised(planned.routine)
        task.interval, task.unit = as_written(planned.routine.days)
    else:
        task.decision = Decision.objects.get(equipment=planned.machine)
    return task


def mark_done(planned: PlannedTask, day: datetime.date) -> None:
    task = as_task(planned)
    early = task.first_due and not settles(day, task.first_due, planned.days)
    if early and day >= task.created_at.date() and day >= (planned.last or day):
        task.first_due = None
    task.save()
    task.done.get_or_create(day=day, defaults={"equipment_id": planned.machine})


def remove(planned: PlannedTask) -> None:
    """It can be put back, with its marks."""
    task = as_task(planned)
    task.removed = True
    task.save()
