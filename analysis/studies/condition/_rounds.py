"""Rounds of readings, as tasks of the plan. Each day with a reading ticks its point's round off."""

import datetime
from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.models.task import IntervalUnit, Task, TaskDone
from analysis.studies.condition._words import measured
from equipment.models import Equipment

_DAYS: dict[str, float] = {IntervalUnit.DAYS: 1, IntervalUnit.WEEKS: 7, IntervalUnit.MONTHS: 30.4}


def is_planned(point: MeasuringPoint) -> bool:
    return point.round is not None and not point.round.removed


def round_days(point: MeasuringPoint) -> float | None:
    """None if it is on no round, or on one that follows a meter."""
    task = point.round
    if task is None or task.removed or not task.interval or task.unit not in _DAYS:
        return None
    return task.interval * _DAYS[task.unit]


@transaction.atomic
def plan_round(machine: Equipment, days: int) -> Task | None:
    """One task for those of the machine's points that are on no round, if there are any."""
    points = [point for point in machine.measuring_points.all() if not is_planned(point)]
    if not points:
        return None
    task = Task.objects.create(
        equipment=machine,
        name=(_("Readings: %(points)s") % {"points": ", ".join(p.name for p in points)})[:200],
        interval=days,
        instructions="\n".join(map(_instruction, points)),
    )
    for point in points:
        point.round = task
        point.save()
        tick_last(point)
    return task


def tick(point: MeasuringPoint, moments: Iterable[datetime.datetime]) -> None:
    if point.round_id is None:
        return
    days = {moment.date() for moment in moments}
    marks = [TaskDone(equipment=point.equipment, task_id=point.round_id, day=day) for day in days]
    TaskDone.objects.bulk_create(marks, ignore_conflicts=True)


def tick_last(point: MeasuringPoint) -> None:
    """A point that joins a round brings the date of its last reading."""
    tick(point, point.readings.order_by("-taken").values_list("taken", flat=True)[:1])


def untick(point: MeasuringPoint, day: datetime.date) -> None:
    """After a reading is deleted, unless the round has another of that day."""
    if point.round is None:
        return
    first = datetime.datetime.combine(day, datetime.time.min)
    whole_day = first, datetime.datetime.combine(day, datetime.time.max)
    if not ConditionReading.objects.filter(point__round=point.round, taken__range=whole_day):
        point.round.done.filter(day=day).delete()


def _instruction(point: MeasuringPoint) -> str:
    levels = {name: measured(getattr(point, name), point.unit) for name in ("alarm", "limit")}
    return _("%(point)s: alarm %(alarm)s, admissible %(limit)s") % (levels | {"point": point.name})
