"""All the models on one series, and the choice among them."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np

from analysis.stats.forecasting.backtest import Forecaster, Score, back_test, origins_of
from analysis.stats.forecasting.drift import with_drift
from analysis.stats.forecasting.holt_winters import holt_winters
from analysis.stats.forecasting.prediction import CannotForecast, Orders, Prediction, Reason
from analysis.stats.forecasting.sarima import sarima
from analysis.stats.forecasting.simple import mean_forecast, naive_forecast
from analysis.stats.lives import Floats

# The share of the mean's error that a model must save: less is too often luck.
MARGIN = 0.05


class Model(StrEnum):
    MEAN = "mean"
    NAIVE = "naive"
    ADDITIVE = "holt-winters"
    MULTIPLICATIVE = "holt-winters-multiplicative"
    SARIMA = "sarima"
    FAILURES = "failure-models"


@dataclass(frozen=True)
class Entry:
    """`reason` says why it has no `score`, and maybe no `prediction`."""

    model: Model
    prediction: Prediction | None
    score: Score | None
    reason: Reason | None

    @property
    def widening(self) -> float:
        return self.score.widening if self.score else 1.0


@dataclass(frozen=True)
class Contest:
    """`best` is the back-test's choice. `used` is the model asked for, if it gives a forecast."""

    entries: dict[Model, Entry]
    origins: list[int]
    best: Entry
    used: Entry
    prediction: Prediction


def hold_contest(
    values: Floats,
    season: int,
    horizon: int,
    *,
    asked: Model | None = None,
    orders: Orders | None = None,
    failure_models: Forecaster | None = None,
) -> Contest:
    """On two periods or more. Only the model `asked` for is fitted even if it cannot be tested."""

    def of_series(model: Model) -> Forecaster:
        own = orders if model == Model.SARIMA else None
        return lambda known, ahead: _predict(model, tuple(values[:known]), season, ahead, own)

    origins, entries = origins_of(values.size, season, horizon), {}
    for model in Model:
        if forecaster := failure_models if model == Model.FAILURES else of_series(model):
            needed = model in (asked, Model.MEAN)
            entries[model] = _enter(model, forecaster, values, origins, horizon, needed)
    errors = {
        model: entry.score.rmse * (1 - MARGIN * (model == Model.MEAN))
        for model, entry in entries.items()
        if entry.score
    }
    best = entries[min(errors, key=errors.__getitem__, default=Model.MEAN)]
    used = entries[asked] if asked in entries and entries[asked].prediction else best
    assert used.prediction  # the mean always has one, and so has whatever has a score
    return Contest(entries, origins, best, used, used.prediction)


def _enter(
    model: Model,
    forecaster: Forecaster,
    values: Floats,
    origins: list[int],
    horizon: int,
    needed: bool,
) -> Entry:
    score, reason = None, None if origins else Reason.TOO_SHORT
    try:
        score = back_test(forecaster, values, origins, horizon) if origins else None
    except CannotForecast as refusal:
        reason = refusal.reason
    try:
        prediction = forecaster(values.size, horizon) if score or needed else None
    except CannotForecast as refusal:
        return Entry(model, None, None, refusal.reason)
    return Entry(model, prediction, score, reason)


@lru_cache(maxsize=512)
def _predict(
    model: Model, past: tuple[float, ...], season: int, horizon: int, orders: Orders | None
) -> Prediction:
    """Remembered, so that another model or level of the same series is shown at once."""
    values = np.array(past)
    if model == Model.MEAN:
        return with_drift(mean_forecast(values, horizon), values, season)
    if model == Model.NAIVE:
        return naive_forecast(values, horizon)
    if model == Model.SARIMA:
        return sarima(values, season, horizon, orders)
    return holt_winters(values, season, horizon, model == Model.MULTIPLICATIVE)
