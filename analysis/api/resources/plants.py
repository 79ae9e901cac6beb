"""The plant that a token opens."""

from django.http import HttpRequest
from ninja import Router, Schema
from ninja.pagination import paginate

from analysis.api.access import token_of
from analysis.api.queries import Paged
from equipment.models import Plant

router = Router(tags=["Plants"])


class PlantOut(Schema):
    id: int
    name: str
    currency: str
    time_zone: str


@router.get("/plants", response=list[PlantOut], url_name="plants")
@paginate(Paged)
def list_plants(request: HttpRequest) -> list[Plant]:
    """The plant that this token is for."""
    return [token_of(request).plant]
