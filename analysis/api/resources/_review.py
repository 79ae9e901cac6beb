"""The review of a week, a month, a quarter or a year."""

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema
from ninja.errors import HttpError

from analysis.api.access import plant_for
from analysis.studies.review import NothingToReviewError, Span, plant_review
from analysis.studies.review._scripting import Json
from analysis.studies.review._spans import IN_A_YEAR, MONTH
from equipment.columns import label_key

router = Router(tags=["Review"])


class _Asked(Schema):
    period: str = Field(
        MONTH,
        description="2025-03, 2025-W10, 2025-Q1 or 2025; or `month`, `week`, `quarter` or `year` "
        "for the history's last complete one.",
    )
    line: str = Field("", description="The code of a line or a site, with all that is under it.")
    family: str = ""


@router.get("/plants/{int:plant_id}/review", response=Json, url_name="review")
def get_review(request: HttpRequest, plant_id: int, asked: Query[_Asked]) -> Json:
    """The JSON of the `review` command, with the plant's targets, actions and comment."""
    plant = plant_for(request, plant_id)
    try:
        span = asked.period if asked.period in IN_A_YEAR else Span.named(asked.period)
    except ValueError:
        raise HttpError(422, "period must be like 2025-03, 2025-W10, 2025-Q1 or 2025.") from None
    line = plant.equipment.filter(key=label_key(asked.line)).first() if asked.line else None
    if asked.line and (line is None or asked.family):
        raise HttpError(422, "line must be one of the plant's codes, and given without a family.")
    try:
        return plant_review(plant, span, line, asked.family).as_json()
    except NothingToReviewError as refusal:
        raise HttpError(404, str(refusal)) from None
