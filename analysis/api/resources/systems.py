"""The plant's systems with redundancy."""

from typing import Any, Literal

from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.errors import HttpError
from ninja.pagination import paginate

from analysis.api.access import plant_for
from analysis.api.queries import Paged
from analysis.models.system import System
from analysis.studies.systems import exchange, simulating
from analysis.studies.systems.document import UnusableSystemError
from analysis.studies.systems.study import study_of
from analysis.studies.systems.wording import findings_of

router = Router(tags=["Systems"])


class SystemOut(Schema):
    id: int
    name: str
    series: list[dict[str, Any]] = Field(description="Its groups, as in a system's JSON file.")


class GroupShare(Schema):
    name: str
    availability: float
    downtime_share: float | None


class WhatIfOut(Schema):
    group: list[str] = Field(description="Its name, after those of the groups that hold it.")
    change: Literal["standby", "crew", "half_mttr"]
    hours_won_a_year: float | None = Field(description="Null if the chain is too large.")


class SystemFigures(Schema):
    availability: float = Field(description="If the other groups run on during a stop.")
    availability_when_stopped: float
    availability_bounds: list[float] | None = Field(description="At 95%, if it was simulated.")
    mean_time_to_first_failure: float | None
    stops_a_year: float
    hours_lost_a_year: float


class SimulationOut(SystemFigures):
    stops_seen: int


class SystemResults(SystemFigures):
    id: int
    name: str
    regime: str
    method: Literal["markov", "simulation"]
    groups: list[GroupShare]
    what_ifs: list[WhatIfOut]
    findings: list[str]
    simulation: SimulationOut | None = Field(description="The latest, if it is still valid.")


@router.get("/plants/{int:plant_id}/systems", response=list[SystemOut], url_name="systems")
@paginate(Paged)
def list_systems(request: HttpRequest, plant_id: int) -> list[System]:
    """The systems as they are described."""
    return list(plant_for(request, plant_id).systems.all())


@router.get(
    "/plants/{int:plant_id}/systems/{int:system_id}", response=SystemResults, url_name="system"
)
def solve_system(
    request: HttpRequest,
    plant_id: int,
    system_id: int,
    regime: Literal["minimal", "normal", "maximal"] = "normal",
) -> dict[str, Any]:
    """One system, solved. The answer is 409 if it cannot be, and says why."""
    system = plant_for(request, plant_id).systems.filter(pk=system_id).first()
    if system is None:
        raise HttpError(404, f"This plant has no system whose id is {system_id}.")
    study = study_of(system, regime)
    try:
        results = exchange.results(study)
    except UnusableSystemError as error:
        raise HttpError(409, str(error)) from error
    found = simulating.result_of(system.simulations.filter(regime=study.regime).first(), study)
    return results | {
        "id": system.pk,
        "name": system.name,
        "findings": [finding.code for finding in findings_of(study)],
        "simulation": found and exchange.simulated_results(found, study.hours_a_year),
    }
