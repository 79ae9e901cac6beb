"""The plant's plan of tasks."""

import datetime

from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from analysis.api.access import plant_for
from analysis.api.queries import Paged
from analysis.studies.tasks import plant_tasks
from analysis.studies.tasks._exports import Cell, task_record

router = Router(tags=["Plan"])


class _Task(Schema):
    key: str = Field(description="Names it among its machine's tasks.")
    id: int | None = Field(description="Null for a routine or a decision that nobody has edited.")
    equipment_id: int
    equipment: str
    equipment_name: str
    task: str
    component: str | None
    origin: str = Field(description="`routine`, `maker`, `statutory`, `advised` or `typed`.")
    days: float | None = Field(description="Its interval in calendar days.")
    trade: str | None
    hours: float | None = Field(description="Of work, for one job.")
    cost: float | None = Field(description="Of one job.")
    yearly_hours: float | None
    yearly_cost: float | None = Field(description="If every job is done.")
    instructions: str | None
    jobs_due: int = Field(description="Its jobs that have fallen due so far.")
    jobs_on_time: int
    last_done: datetime.date | None
    due: datetime.date | None = Field(description="One interval after the last job known.")
    next: datetime.date | None = Field(description="When to do it: today or later.")
    days_late: int = Field(description="On `judged_on`; 0 if it was not late.")
    judged_on: datetime.date = Field(description="Today, or the end of the imported history.")


@router.get("/plants/{int:plant_id}/tasks", response=list[_Task], url_name="tasks")
@paginate(Paged)
def list_tasks(request: HttpRequest, plant_id: int) -> list[dict[str, Cell]]:
    """Routines, stored tasks and decided jobs, by machine."""
    return [task_record(task) for task in plant_tasks(plant_for(request, plant_id)).tasks]
