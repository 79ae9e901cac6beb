"""The plant's ranked actions."""

import datetime

from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from analysis.api.access import plant_for
from analysis.api.queries import Paged
from analysis.studies.actions import plant_actions
from analysis.studies.actions._scripting import action_json

router = Router(tags=["Actions"])


class ActionLine(Schema):
    key: str = Field(description="Names the problem from one import to the next.")
    kind: str
    equipment: str = Field(description="The machine's code.")
    name: str | None
    component: str | None
    mode: str | None
    task: str | None = Field(description="The routine or the measuring point that it is about.")
    at_stake: float = Field(description="Money if it is known, else hours, else failures.")
    money: float | None = Field(description="At stake in a year, like the hours and failures.")
    hours: float | None
    failures: float | None
    days: float | None = Field(description="The interval of a replacement.")
    sentence: str
    rows: list[int] = Field(description="The ids of the interventions behind it.")
    state: str = Field(description="`proposed`, `open`, `done` or `dismissed`.")
    owner: str | None
    due: datetime.date | None
    opened_on: datetime.date | None
    done_on: datetime.date | None
    verdict: str | None = Field(description="`too_early`, `worked`, `no_change` or `worse`.")


@router.get("/plants/{int:plant_id}/actions", response=list[ActionLine], url_name="actions")
@paginate(Paged)
def list_actions(request: HttpRequest, plant_id: int) -> list[dict[str, object]]:
    """In every state, the largest stake first."""
    return [
        action_json(item.action)
        | {
            "rows": item.action.rows,
            "state": item.state.value,
            "owner": item.owner or None,
            "due": item.due,
            "opened_on": item.opened_on,
            "done_on": item.done_on,
            "verdict": item.follow_up.verdict.value if item.follow_up else None,
        }
        for item in plant_actions(plant_for(request, plant_id))
    ]
