"""Sending readings, and asking where each measuring point stands."""

import datetime
from collections import defaultdict
from typing import Annotated, NoReturn

import numpy as np
from django.core.exceptions import ValidationError as InvalidRow
from django.http import HttpRequest
from ninja import Body, Field, Router, Schema
from ninja.errors import ValidationError
from ninja.pagination import paginate
from pydantic import BaseModel, ConfigDict, StringConstraints

from analysis.api.access import plant_for
from analysis.api.queries import MOST_ITEMS, Paged
from analysis.api.resources.interventions import Moment, _read
from analysis.studies.condition._of_plant import points_in_use, watched
from analysis.studies.condition._scripting import condition_json
from analysis.studies.condition._storing import arrivals_of, store_readings
from analysis.studies.condition._study import Readings, State, day_of
from equipment.columns import label_key
from equipment.models import Plant
from equipment.models.fields import LARGEST_AMOUNT
from fmdsite.accounts.models import Role

router = Router(tags=["Condition"])
ROUTE = "/plants/{int:plant_id}/condition"

Name = Annotated[str, StringConstraints(max_length=200)]
Bounds = tuple[datetime.date, datetime.date | None]


class ReadingIn(BaseModel):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)

    equipment: Name = Field(description="Its code.", examples=["P-101"])
    parameter: Name = Field(examples=["Vibration"])
    component: Name = ""
    date: Moment
    value: float = Field(gt=-LARGEST_AMOUNT, lt=LARGEST_AMOUNT, strict=True)
    unit: Annotated[str, StringConstraints(max_length=30)] = ""


class ReadingsStored(Schema):
    created: int
    unchanged: int
    differing: int = Field(description="Left out: another value is stored, or it was deleted.")
    new_equipment: list[str]


class PointOut(Schema):
    id: int
    equipment: str
    component: str | None
    parameter: str
    unit: str | None
    alarm: float | None
    limit: float | None
    direction: str
    state: State
    readings: int
    last_date: datetime.date | None
    last_value: float | None
    trend_since: datetime.date | None
    curve: str | None
    reaches_alarm: datetime.date | None
    reaches_alarm_bounds: Bounds | None
    reaches_limit: datetime.date | None
    reaches_limit_bounds: Bounds | None = Field(description="At 90%. The later may be open: null.")
    next_reading: datetime.date
    verdict: str
    findings: list[str]


@router.get(ROUTE, response=list[PointOut], url_name="condition")
@paginate(Paged)
def list_points(request: HttpRequest, plant_id: int) -> list[dict[str, object]]:
    """The most pressing first."""
    plant = plant_for(request, plant_id)
    found = watched(plant, points_in_use(plant))
    return [{"id": point.pk, **condition_json(condition)} for point, condition in found]


@router.post(ROUTE, response=ReadingsStored, url_name="condition")
def push_readings(
    request: HttpRequest,
    plant_id: int,
    rows: Annotated[list[ReadingIn], Body(max_length=MOST_ITEMS)],
) -> dict[str, object]:
    """Store all the readings, or none. Sending them again changes nothing.

    An unknown machine or point is created.
    """
    plant = plant_for(request, plant_id, Role.EDITOR)
    places: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for at, row in enumerate(rows):
        for name in ("equipment", "parameter"):
            if not label_key(getattr(row, name)):
                _refuse(at, name, "This cannot be empty.")
        places[*map(label_key, (row.equipment, row.component, row.parameter))].append(at)
    sent = [_readings(rows, own, plant) for own in places.values()]
    for arrival, own in zip(arrivals_of(plant, sent), places.values(), strict=True):
        if arrival.refusal:
            _refuse(own[-1], "parameter", arrival.refusal)
    arrivals = store_readings(plant, sent, source="")
    return {
        "created": sum(len(each.new) for each in arrivals),
        "unchanged": sum(each.unchanged for each in arrivals),
        "differing": sum(each.differing for each in arrivals),
        "new_equipment": sorted({each.code for each in arrivals if each.new_machine}),
    }


def _readings(rows: list[ReadingIn], places: list[int], plant: Plant) -> Readings:
    values: dict[float, float] = {}
    unit = ""
    for at in places:
        row = rows[at]
        try:
            day = day_of(_read(row.date, "date", plant)[0])
        except InvalidRow as error:
            _refuse(at, "date", " ".join(error.messages))
        if values.setdefault(day, row.value) != row.value:
            _refuse(at, "date", "This point has another value at this time. Give the time of day.")
        unit = unit or row.unit
        if row.unit and label_key(row.unit) != label_key(unit):
            _refuse(at, "unit", f"An earlier reading of this point is in {unit}.")
    days, read = np.array(sorted(values.items())).T
    first = rows[places[0]]
    return Readings(first.equipment, first.parameter, days, read, first.component, unit)


def _refuse(at: int, name: str, text: str) -> NoReturn:
    raise ValidationError([{"type": "value_error", "loc": ["body", "rows", at, name], "msg": text}])
