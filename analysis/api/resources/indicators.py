"""Each machine's indicators: what `analyze --json` gives for a file."""

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate
from pydantic import BaseModel, ConfigDict

from analysis.api.access import plant_for
from analysis.api.queries import Days, Paged
from analysis.studies.digest import Digest, Json
from analysis.studies.ledger import Period, plant_ledger
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp, remembered
from fmdsite.display import known

router = Router(tags=["Indicators"])


class Fit(BaseModel):
    """The life law. One that is not a Weibull adds its own parameters."""

    model_config = ConfigDict(extra="allow")

    law: str
    method: str
    failures: int
    suspensions: int
    beta: float | None
    eta: float | None
    gamma: float | None
    mean: float | None
    beta_bounds: list[float | None] | None


class PowerLaw(BaseModel):
    beta: float
    eta: float
    credence: float = Field(description="The rough chance that the worsening is real.")


class Advice(BaseModel):
    period: float | None = Field(description="In running hours; null: no fixed replacement.")
    gain: float | None = Field(description="The share of the cost that it saves.")
    chance: float | None = Field(description="The probability that it saves anything.")
    yearly_saving: float | None
    yearly_saving_range: list[float] | None
    held_back: str | None = Field(None, description="Why an interval is withheld, if one is.")


class _Usage(BaseModel):
    """The same results in the unit that the machine counts in."""

    model_config = ConfigDict(title="Usage")

    unit: str = Field(description="`km`, `mi` or `cycles`.")
    mtbf: float | None
    mtbf_at_least: float | None
    fit: Fit | None
    power_law: PowerLaw | None
    t_star: float | None
    cost_rate: float | None
    advice: Advice | None


class Indicators(Schema):
    id: int
    code: str
    name: str
    family: str
    clock: str = Field(description="What its lives are measured with.")
    failures: int
    downtime: float | None
    cost: float | None
    mtbf: float | None
    mtbf_at_least: float | None = Field(description="A lower bound, if it has never failed.")
    mttr: float | None
    mttr_from: str | None = Field(description="`ttr` or `downtime`.")
    availability: float | None = Field(description="Intrinsic: MTBF / (MTBF + MTTR).")
    mean_availability: float | None
    operational_availability: float | None
    fit: Fit | None
    policy: str
    power_law: PowerLaw | None = Field(description="If given, T* rests on it and not on `fit`.")
    t_star: float | None = Field(description="The textbook optimum. Prefer `advice`.")
    cost_rate: float | None
    advice: Advice | None
    lacks: list[str] = Field(description="What is missing for an advice.")
    findings: list[str] = Field(description="Codes of the reasons to doubt these figures.")
    usage: _Usage | None = Field(default=None, description="Null for a machine that counts hours.")


@router.get("/plants/{int:plant_id}/indicators", response=list[Indicators], url_name="indicators")
@paginate(Paged)
def list_indicators(request: HttpRequest, plant_id: int, days: Query[Days]) -> list[Json]:
    """One item for each machine that was observed in the period, as on its page."""
    plant = plant_for(request, plant_id)
    stamp = plant_stamp(plant, Topic.ROWS, Topic.EQUIPMENT, Topic.CHOICES)
    # Kept whole, so that each page of the list does not study the plant again.
    return remembered(plant, ("indicators", days.period), stamp, lambda: _items(plant, days.period))


def _items(plant: Plant, period: Period) -> list[Json]:
    digest = Digest(plant_ledger(plant, period))
    return [
        results
        | {"id": machine.Index, "name": machine.name, "family": machine.family}
        | {"downtime": known(machine.downtime), "cost": known(machine.cost)}
        for machine, results in zip(
            digest.overview.machines.itertuples(), digest.machines(), strict=True
        )
    ]
