"""The condition of a stored plant's points."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.studies.condition._rounds import round_days
from analysis.studies.condition._study import Condition, Readings, State, condition_of, day_of
from equipment.columns import label_key
from equipment.history import History
from equipment.kinds import Kind
from equipment.models import Plant
from equipment.tagging import WorkDone

# The last one, by machine and by the part that the job names. None is an overhaul of all its parts.
_Renewals = dict[tuple[int, str | None], datetime.datetime]


class Watched(NamedTuple):
    point: MeasuringPoint
    condition: Condition


def alerts(plant: Plant) -> list[Watched]:
    """The points in alarm, past their limit, or that may reach it within 90 days; worst first."""
    return [each for each in watched(plant, points_in_use(plant)) if each.condition.is_alert]


def points_of(plant: Plant) -> QuerySet[MeasuringPoint]:
    return MeasuringPoint.objects.filter(equipment__plant=plant).select_related(
        "equipment", "round"
    )


def points_in_use(plant: Plant) -> QuerySet[MeasuringPoint]:
    return points_of(plant).exclude(equipment__retired__lte=plant.now().date())


def watched(plant: Plant, points: QuerySet[MeasuringPoint]) -> list[Watched]:
    """The most pressing first."""
    if not points:
        return []
    taken = defaultdict(list)
    stored = ConditionReading.objects.filter(point__in=points.values("pk")).order_by("taken")
    for point_id, when, value in stored.values_list("point", "taken", "value"):
        taken[point_id].append((day_of(when), value))
    now = plant.now()
    renewals = _renewals(plant, {point.equipment_id for point in points}, now)
    found = []
    for point in points:
        days, values = np.array(taken[point.pk], dtype=float).reshape(-1, 2).T
        readings = Readings(
            point.equipment.code,
            point.parameter,
            days,
            values,
            point.component,
            point.unit,
            point.alarm,
            point.limit,
            point.direction,
            _renewed(point, renewals),
            round_days(point),
        )
        found.append(Watched(point, condition_of(readings, now.date())))
    return sorted(found, key=_urgency)


def jobs_on(plant: Plant, machines: Iterable[int]) -> pd.DataFrame:
    rows = History.of_plant(plant, sorted(machines)).rows
    return rows[rows["start"].notna()]


def _renewals(plant: Plant, machines: set[int], now: datetime.datetime) -> _Renewals:
    rows = jobs_on(plant, machines)
    rows = rows[rows["start"] <= now].sort_values("start")
    named = rows["component"] != ""
    recorded = rows["kind"].isin([Kind.REPLACEMENT, Kind.OVERHAUL])
    whole = (rows["kind"] == Kind.OVERHAUL) & (~named | rows["component_proposed"])
    renewing = recorded | (named & (rows["work_done"] == WorkDone.REPLACED))
    jobs = rows.assign(whole=whole).loc[renewing, ["machine", "component", "whole", "start"]]
    return {
        (machine, None if is_whole else label_key(part)): start.to_pydatetime()
        for machine, part, is_whole, start in jobs.itertuples(index=False)
    }


def _renewed(point: MeasuringPoint, renewals: _Renewals) -> datetime.datetime | None:
    parts = (None, label_key(point.component))
    known = [renewals.get((point.equipment_id, part)) for part in parts]
    if point.renewed_on:
        known.append(datetime.datetime.combine(point.renewed_on, datetime.time()))
    return max(filter(None, known), default=None)


def _urgency(one: Watched) -> tuple[int, datetime.date, str]:
    reach = one.condition.reaches_limit
    day = reach.earliest if reach else datetime.date.max
    return list(State).index(one.condition.state), day, str(one.point)
