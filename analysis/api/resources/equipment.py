"""A plant's equipment."""

import datetime

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from analysis.api.access import plant_for
from analysis.api.queries import Paged
from equipment.models import Equipment

router = Router(tags=["Equipment"])


class EquipmentOut(Schema):
    id: int
    code: str
    name: str
    family: str
    parent: str | None = Field(
        default=None, alias="parent.code", description="The code of its parent."
    )
    commissioned: datetime.date | None
    retired: datetime.date | None
    corrective_cost: float | None
    preventive_cost: float | None
    overhaul_cost: float | None
    corrective_time: float | None
    preventive_time: float | None
    meter_unit: str = Field(description="Of its meter readings: `h`, `km`, `mi` or `cycles`.")
    tbf_unit: str = Field(description="The same, for the TBF that its rows give.")


@router.get("/plants/{int:plant_id}/equipment", response=list[EquipmentOut], url_name="equipment")
@paginate(Paged)
def list_equipment(request: HttpRequest, plant_id: int) -> QuerySet[Equipment]:
    """In the order of creation. Costs and times are those that users entered."""
    return plant_for(request, plant_id).equipment.select_related("parent").order_by("pk")
