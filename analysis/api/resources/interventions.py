"""Reading a plant's history, and adding to it."""

import datetime
import re
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

import pandas as pd
from django.core.exceptions import ValidationError as InvalidRow
from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Body, Field, Query, Router, Schema
from ninja.errors import ValidationError
from ninja.pagination import paginate
from pydantic import BaseModel, ConfigDict, StringConstraints

from analysis.api.access import plant_for, token_of
from analysis.api.queries import FIRST_DAY, LAST_DAY, MOST_ITEMS, Days, Paged
from equipment._grades import FinerKind
from equipment._proposals.marks import proposal_for
from equipment.columns import label_key
from equipment.kinds import Kind
from equipment.models import Intervention, Plant
from equipment.models.fields import LARGEST_AMOUNT
from equipment.storing import Outcome, push_rows
from fmdsite.accounts.models import Role

router = Router(tags=["Interventions"])
ROUTE = "/plants/{int:plant_id}/interventions"

Cost = Annotated[float, Field(gt=-LARGEST_AMOUNT, lt=LARGEST_AMOUNT, strict=True)]
Hours = Annotated[float, Field(ge=0, lt=LARGEST_AMOUNT, strict=True)]
Moment = Annotated[
    str,
    Field(
        description="A day, or a day and a time. With an offset, it is put on the plant's clock.",
        examples=["2025-03-05T14:30:00"],
    ),
]


class Details(BaseModel):
    work_order: str | None = None
    downtime: Hours | None = None
    ttr: Hours | None = Field(default=None, description="The active repair alone.")
    labour_hours: Hours | None = None
    meter: Hours | None = Field(default=None, description="In the machine's `meter_unit`.")
    labour_cost: Cost | None = None
    parts_cost: Cost | None = None
    production_cost: Cost | None = None
    total_cost: Cost | None = None
    component: str | None = None
    mode: str | None = None
    cause: str | None = None
    description: str | None = None


class InterventionIn(Details):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)

    equipment: Annotated[str, StringConstraints(max_length=200)] = Field(
        description="Its code. An unknown one is created.", examples=["P-101"]
    )
    kind: Kind
    start: Moment
    end: Moment | None = None
    meter_unit: Literal["h", "km", "mi", "cycles"] | None = Field(
        default=None, description="Of `meter`. Left out, it is the machine's own."
    )
    finer_kind: FinerKind | None = Field(
        default=None, description="The first two are of corrective work, the others of planned."
    )
    maintenance_level: int | None = Field(default=None, ge=1, le=5)


class InterventionOut(Schema, Details):
    id: int
    equipment: str = Field(alias="equipment.code")
    kind: Kind
    start: Moment | None
    end: Moment | None
    recorded_downtime: float | None = Field(description="`downtime`, or else end minus start.")
    recorded_cost: float | None = Field(description="`total_cost`, or else the sum of the others.")
    tbf: float | None
    tbf_lower: float | None
    suspended: bool
    count: int
    excluded_reason: str = Field(description="If not empty, the row counts in no indicator.")
    tbf_entry: float | None = None
    was_a_stop: str = Field("", description="`yes` or `no`, where a person has said so.")
    meter_unit: str = Field(alias="equipment.meter_unit")
    tbf_unit: str = Field(alias="equipment.tbf_unit")
    finer_kind: FinerKind | None
    maintenance_level: int | None
    proposed_component: str = Field(description="Read in `description`, where none is recorded.")
    proposed_mode: str = Field(description="Read in `description`, where none is recorded.")
    work_done: str = Field(description="Read in `description`: `replaced`, `adjusted`…")

    @staticmethod
    def resolve_proposed_component(row: Intervention) -> str:
        return proposal_for(row, "component")

    @staticmethod
    def resolve_proposed_mode(row: Intervention) -> str:
        return proposal_for(row, "mode")

    @staticmethod
    def resolve_finer_kind(row: Intervention) -> str | None:
        return row.finer_kind or None

    @staticmethod
    def resolve_maintenance_level(row: Intervention) -> int | None:
        if not row.maintenance_level:
            return None
        return int(row.maintenance_level)

    @staticmethod
    def resolve_start(row: Intervention) -> str | None:
        return _written(row.start, row.start_timed)

    @staticmethod
    def resolve_end(row: Intervention) -> str | None:
        return _written(row.end, row.end_timed)


class Pushed(Schema):
    created: int
    updated: int
    unchanged: int
    corrected: int = Field(description="Rows in which a correction made by hand was kept.")
    deleted: int = Field(description="Rows that were deleted by hand, and stay deleted.")
    new_equipment: list[str]
    other_unit: int = Field(description="Readings left out: their machine counts in another unit.")


class Selection(Days):
    equipment: str | None = Field(default=None, description="The code of one equipment.")


@router.get(ROUTE, response=list[InterventionOut], url_name="interventions")
@paginate(Paged)
def list_interventions(
    request: HttpRequest, plant_id: int, chosen: Query[Selection]
) -> QuerySet[Intervention]:
    """In the order in which they were stored. The period applies to their start."""
    asked = {
        "start__gte": chosen.period.start,
        "start__lt": chosen.period.end,
        "equipment__key": chosen.equipment and label_key(chosen.equipment),
    }
    rows = plant_for(request, plant_id).interventions.select_related("equipment").order_by("pk")
    return rows.filter(**{lookup: value for lookup, value in asked.items() if value is not None})


@router.post(ROUTE, response=Pushed, url_name="interventions")
def push_interventions(
    request: HttpRequest,
    plant_id: int,
    rows: Annotated[list[InterventionIn], Body(max_length=MOST_ITEMS)],
) -> Outcome:
    """Store all the rows, or none. Sending them again changes nothing.

    A row is known by its work order and equipment, or else by its equipment and start. A known
    row is updated; a value that is left out never erases a stored one.
    """
    plant, token = plant_for(request, plant_id, Role.EDITOR), token_of(request)
    records, faults = [], []
    for at, row in enumerate(rows):
        try:
            records.append(_record(row, plant))
        except InvalidRow as error:
            faults += [
                {"type": "value_error", "loc": ["body", "rows", at, name], "msg": " ".join(texts)}
                for name, texts in error.message_dict.items()
            ]
    if faults:
        raise ValidationError(faults)
    if not records:
        return Outcome(0, 0, 0)
    return push_rows(plant, pd.DataFrame(records), f"API: {token.name}", token.issuer)


def _record(row: InterventionIn, plant: Plant) -> dict[str, Any]:
    if not label_key(row.equipment):
        raise InvalidRow({"equipment": "Give the equipment's code."})
    dates: dict[str, Any] = {}
    for name, text in (("start", row.start), ("end", row.end)):
        if text is not None:
            dates[name], dates[f"{name}_timed"] = _read(text, name, plant)
    Intervention(kind=row.kind, finer_kind=row.finer_kind or "", **dates).clean()
    level = str(row.maintenance_level or "")
    return row.model_dump(mode="json") | dates | {"maintenance_level": level}


def _read(text: str, name: str, plant: Plant) -> tuple[datetime.datetime, bool]:
    shaped = re.fullmatch(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?", text)
    try:
        when = datetime.datetime.fromisoformat(text)
    except ValueError:
        shaped = None
    if not shaped or not FIRST_DAY <= when.date() <= LAST_DAY:
        raise InvalidRow({name: "Write a date from 1900 on, as 2025-03-05 or 2025-03-05T14:30:00."})
    if when.tzinfo:
        when = when.astimezone(ZoneInfo(plant.time_zone))
    return when.replace(tzinfo=None, microsecond=0), bool(shaped[1])


def _written(when: datetime.datetime | None, timed: bool) -> str | None:
    return (when if timed else when.date()).isoformat() if when else None
