"""Putting a part's advice in the plan. No task of another origin is ever touched."""

from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from analysis.models.task import IntervalUnit, Origin, Task
from analysis.studies.parts._worn import WornPart
from analysis.studies.policy._planner import Interval
from equipment._usage import Usage
from equipment.columns import label_key
from equipment.models import Plant
from equipment.storing.batches import lock


def advised_task(part: WornPart) -> Task | None:
    """The one that is in the plan, be it at an interval that was advised earlier."""
    tasks = Task.objects.filter(equipment=part.machine, origin=Origin.ADVISED, decision=None)
    same = (task for task in tasks if label_key(task.component) == label_key(part.component))
    return next(same, None)


def is_planned(part: WornPart) -> bool:
    task, planned = advised_task(part), part.found.planned
    if task is None or task.removed or planned is None:
        return False
    return (task.interval, task.unit) == _as_a_task(planned)


@transaction.atomic
def put_in_plan(plant: Plant, parts: Iterable[WornPart]) -> int:
    """Each one that has an interval gets a task, or its task that interval. Returns how many."""
    lock(plant)
    count = 0
    for part in parts:
        if planned := part.found.planned:
            task = advised_task(part) or _new_task(part)
            task.interval, task.unit = _as_a_task(planned)
            task.removed = False
            task.save()
            count += 1
    return count


def _new_task(part: WornPart) -> Task:
    return Task(
        equipment_id=part.machine,
        component=part.component[:200],
        name=(_("Replace the %(part)s") % {"part": part.component})[:200],
        cost=round(part.found.case.terms.preventive_cost, 2),
        origin=Origin.ADVISED,
    )


def _as_a_task(interval: Interval) -> tuple[float, str]:
    if isinstance(interval.unit, Usage):
        return interval.count, IntervalUnit.METER
    if interval.unit == "y":
        return 12 * interval.count, IntervalUnit.MONTHS
    if interval.unit in ("h", "min"):
        return interval.hours, IntervalUnit.HOURS
    return interval.count, interval.unit
