"""Forecasts of a plant's history, and of its uploaded series."""

from typing import Any, Literal, Self

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema
from ninja.errors import HttpError
from pydantic import model_validator

from analysis.api.access import plant_for
from analysis.api.queries import Days
from analysis.stats.forecasting.contest import Model
from analysis.studies.forecast import NoSeries, Series, Settings, Step, forecast_of
from analysis.studies.forecast.outlook import LONGEST_HORIZON, typed_orders
from analysis.studies.forecast.scripting import forecast_json
from analysis.studies.forecast.sources import history_series, uploaded_series
from equipment.columns import label_key
from equipment.models import Plant

router = Router(tags=["Forecasts"])


class ForecastQuery(Days):
    equipment: str | None = Field(None, description="A code. All that is under it is included.")
    measure: Literal["failures", "downtime", "cost"] = "failures"
    series: str | None = Field(None, description="An uploaded series to use instead, by name.")
    by: Step | None = Field(None, description="By default a series' own, or else month.")
    horizon: int | None = Field(None, ge=1, le=LONGEST_HORIZON, description="By default, a year.")
    model: Model | None = Field(None, description="By default, the best in the back-test.")
    order: str | None = Field(None, description="SARIMA's p,d,q.")
    seasonal: str | None = Field(None, description="SARIMA's P,D,Q,s.")
    level: float = Field(0.9, ge=0.5, le=0.999)

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        typed_orders(self.order, self.seasonal)
        if self.series and (self.equipment or self.since or self.until):
            raise ValueError("series does not go with equipment, since or until")
        return self

    def series_in(self, plant: Plant) -> Series:
        if self.series:
            stored = get_object_or_404(plant.uploaded_series, name=self.series)
            return uploaded_series(stored, self.by)
        code = self.equipment
        equipment = get_object_or_404(plant.equipment, key=label_key(code)) if code else None
        return history_series(plant, equipment, self.period, self.measure, self.by or Step.MONTH)


class ForecastTotal(Schema):
    expected: float
    lower: float
    upper: float


class ForecastModel(Schema):
    model: Model
    total: float | None
    rmse: float | None = Field(description="In the back-test, for a period, like mae and bias.")
    mae: float | None
    bias: float | None
    order: list[int] | None
    seasonal: list[int] | None
    parameters: dict[str, float]
    reason: str | None = Field(description="Why it has no forecast, or no back-test.")


class ForecastResult(Schema):
    periods: list[str] = Field(description="Such as 2024-03 or 2024Q1.")
    forecast: list[float]
    lower: list[float]
    upper: list[float]
    total: ForecastTotal = Field(description="Its bounds are not the sums of the periods'.")
    level: float
    unit: str | None
    model: Model = Field(description="The one used.")
    best: Model = Field(description="The back-test's choice: mean, if none beats it.")
    models: list[ForecastModel]
    ljung_box: dict[str, int | float] | None
    series: dict[str, list[Any]] = Field(description="The past periods, and their values.")
    findings: list[dict[str, Any]]


@router.get("/plants/{int:plant_id}/forecast", response=ForecastResult, url_name="forecast")
def get_forecast(request: HttpRequest, plant_id: int, query: Query[ForecastQuery]) -> Any:
    """Failures, downtime or cost by period. 422 says why there is nothing to forecast."""
    orders = typed_orders(query.order, query.seasonal)
    settings = Settings(query.horizon, query.model, orders, query.level)
    try:
        return forecast_json(forecast_of(query.series_in(plant_for(request, plant_id)), settings))
    except NoSeries as refusal:
        raise HttpError(422, str(refusal)) from refusal
