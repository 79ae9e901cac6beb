"""The plant's maintenance plan."""

import datetime
from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from analysis.api.access import plant_for
from analysis.api.queries import Paged
from analysis.studies.plan import plant_plan
from analysis.studies.plan.of_plant import plan_stamp
from analysis.studies.plan.tables import plan_records
from fmdsite.caching import remembered

router = Router(tags=["Plan"])


class _PlanUsage(Schema):
    unit: str = Field(description="`km`, `mi` or `cycles`.")
    period: float | None
    advised_period: float | None
    due_reading: float | None = Field(description="What its meter will show when the job is due.")


class PlanLine(Schema):
    id: int
    code: str
    name: str
    policy: str | None
    period: float | None = Field(description="Decided, or else advised, in running hours.")
    days: float | None = Field(description="The same in calendar days.")
    advised_period: float | None
    cost: float | None = Field(description="For a year, like the failures and savings.")
    failures: float | None
    availability: float | None
    saving: float | None = Field(description="Against running to failure.")
    saving_low: float | None
    saving_high: float | None
    chance: float | None = Field(description="The probability that it saves anything.")
    saving_on_today: float | None = Field(description="Against today's interval.")
    decision: str | None = Field(description="Null until someone has decided.")
    decided_by: str | None
    decided_on: datetime.date | None
    reason: str | None
    advice_moved: bool = Field(description="The advice has changed since the decision.")
    last_done: datetime.date | None
    due: datetime.date | None
    lacks: list[str] = Field(description="What is missing for an advice.")
    held_back: str | None = Field(None, description="Why an interval is withheld, if one is.")
    usage: _PlanUsage | None = Field(default=None, description="Null for a machine in hours.")


@router.get("/plants/{int:plant_id}/plan", response=list[PlanLine], url_name="plan")
@paginate(Paged)
def list_plan(request: HttpRequest, plant_id: int) -> list[dict[str, Any]]:
    """One item for each machine in service, the largest saving first."""
    plant = plant_for(request, plant_id)
    stamp = plan_stamp(plant), plant.now().date()  # due dates are counted to today
    return remembered(plant, "plan records", stamp, lambda: plan_records(plant_plan(plant)))
