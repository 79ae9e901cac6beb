"""A plant's equipment."""

import datetime

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from analysis.api.access import plant_for
from analysis.api.queries import Paged
from equipment._machine_file import (
    Characteristic,
    Modification,
    characteristics_in,
    entries,
    modifications_in,
)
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
    maker: str
    model: str
    serial_number: str
    safety_criticality: str = Field(description="`high`, `medium`, `low`, or empty.")
    environment_criticality: str
    production_criticality: str
    characteristics: list[Characteristic]
    special_tools: list[str]
    spare_parts: list[str]
    modifications: list[Modification]

    @staticmethod
    def resolve_characteristics(machine: Equipment) -> list[Characteristic]:
        return characteristics_in(machine.characteristics)

    @staticmethod
    def resolve_special_tools(machine: Equipment) -> list[str]:
        return entries(machine.special_tools)

    @staticmethod
    def resolve_spare_parts(machine: Equipment) -> list[str]:
        return entries(machine.spare_parts)

    @staticmethod
    def resolve_modifications(machine: Equipment) -> list[Modification]:
        return modifications_in(machine.modifications)


@router.get("/plants/{int:plant_id}/equipment", response=list[EquipmentOut], url_name="equipment")
@paginate(Paged)
def list_equipment(request: HttpRequest, plant_id: int) -> QuerySet[Equipment]:
    """In the order of creation. Costs and times are those that users entered."""
    return plant_for(request, plant_id).equipment.select_related("parent").order_by("pk")
