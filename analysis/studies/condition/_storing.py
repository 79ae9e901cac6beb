"""Holds readings from a file or the API against the plant's, and stores those that are new."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.studies.condition._of_plant import points_of
from analysis.studies.condition._rounds import tick
from analysis.studies.condition._study import Readings, moment_of
from analysis.studies.condition._words import in_the_future
from equipment.columns import label_key
from equipment.models import Equipment, Plant
from equipment.storing.batches import lock
from equipment.storing.spellings import Spellings
from fmdsite import display
from fmdsite.audit.recording import record_deed


@dataclass
class Arrival:
    """What becomes of one point's readings. What is stored, corrected or deleted stays so."""

    readings: Readings
    code: str
    point: MeasuringPoint | None
    new_machine: bool
    new: dict[datetime.datetime, float] = field(default_factory=dict)
    unchanged: int = 0
    differing: int = 0  # the plant has another value for that moment, or has deleted it
    refusal: str = ""


def arrivals_of(plant: Plant, sent: Iterable[Readings]) -> list[Arrival]:
    """Writes nothing."""
    spellings, now = Spellings(plant, "equipment"), plant.now()
    known = defaultdict(list)  # a merge of machines may leave two points of one name
    for point in points_of(plant).order_by("pk"):
        known[point.equipment.code, *point.key[1:]].append(point)
    arrivals = []
    for readings in sent:
        code = spellings.settle(readings.equipment)
        twins = known[code, label_key(readings.component), label_key(readings.parameter)]
        arrival = Arrival(readings, code, next(iter(twins), None), code not in spellings.in_use)
        arrival.refusal = _refusal(arrival, now)
        if not arrival.refusal:
            _sort(arrival, twins)
        arrivals.append(arrival)
    return arrivals


@transaction.atomic
def store_readings(plant: Plant, sent: Iterable[Readings], source: str) -> list[Arrival]:
    """Unknown machines and points are created. A stored unit or level is never overwritten."""
    lock(plant)
    arrivals = arrivals_of(plant, sent)
    for arrival in arrivals:
        if not arrival.refusal:
            point = _completed_point(plant, arrival)
            new = [
                ConditionReading(point=point, taken=taken, value=value)
                for taken, value in arrival.new.items()
            ]
            ConditionReading.objects.bulk_create(new, batch_size=2000, ignore_conflicts=True)
            tick(point, arrival.new)
    if source and (count := sum(len(arrival.new) for arrival in arrivals)):
        deed = ngettext(
            "%(count)s reading imported from %(source)s",
            "%(count)s readings imported from %(source)s",
            count,
        )
        record_deed(plant, deed % {"source": source, "count": display.number(count)})
    return arrivals


def _refusal(arrival: Arrival, now: datetime.datetime) -> str:
    sent, point = arrival.readings, arrival.point
    if point and point.unit and sent.unit and label_key(point.unit) != label_key(sent.unit):
        text = _("This point is read in %(unit)s, and not in %(other)s.")
        return text % {"unit": point.unit, "other": sent.unit}
    last = moment_of(sent.days[-1])
    if last > now + datetime.timedelta(days=1):
        return in_the_future(last)
    return ""


def _sort(arrival: Arrival, twins: list[MeasuringPoint]) -> None:
    moments = [moment_of(day) for day in arrival.readings.days]
    among = {"point__in": twins, "taken__range": (moments[0], moments[-1])}
    stored = dict(ConditionReading.objects.filter(**among).values_list("taken", "value"))
    records = ConditionReading.history.filter(history_type="-", **among)  # type: ignore[attr-defined]
    deleted = set(records.values_list("taken", "value"))
    for taken, value in zip(moments, arrival.readings.values.tolist(), strict=True):
        if stored.get(taken) == value:
            arrival.unchanged += 1
        elif taken in stored or (taken, value) in deleted:
            arrival.differing += 1
        else:
            arrival.new[taken] = value


def _completed_point(plant: Plant, arrival: Arrival) -> MeasuringPoint:
    sent, point = arrival.readings, arrival.point
    if point is None:
        machine = Equipment.objects.get_or_create(
            plant=plant, key=label_key(arrival.code), defaults={"code": arrival.code}
        )[0]
        point = MeasuringPoint(
            equipment=machine, parameter=sent.parameter, component=sent.component
        )
    given = {"unit": sent.unit or None, "alarm": sent.alarm, "limit": sent.limit}
    blanks = [
        name for name in given if getattr(point, name) in (None, "") and given[name] is not None
    ]
    for name in blanks:
        setattr(point, name, given[name])
    if blanks or point.pk is None:
        point.save()
    return point
