"""A task as the lists show it."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from analysis.studies.policy.sentences import rough
from analysis.studies.tasks import PlannedTask, TaskPlan
from analysis.studies.tasks._words import kept_text, standing_text
from equipment.models import Plant


@dataclass(frozen=True)
class Row:
    task: PlannedTask
    url: str
    note: str  # beside its next date
    late: bool
    kept: str
    yearly_cost: str


def task_url(plant: Plant, task: PlannedTask, route: str = "task") -> str:
    return reverse(route, args=[plant.pk, task.machine, task.key])


def rows_of(tasks: Iterable[PlannedTask], plan: TaskPlan, plant: Plant) -> list[Row]:
    return [
        Row(
            task,
            task_url(plant, task),
            standing_text(task, plan),
            bool(task.standing.late and task.standing.pending),
            kept_text(task),
            "" if task.yearly_cost is None else rough(task.yearly_cost, plan.currency),
        )
        for task in tasks
    ]
