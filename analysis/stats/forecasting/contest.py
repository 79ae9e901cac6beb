"""Model selection by rolling-origin back-test: all the models on one series, and the choice."""

from dataclasses import dataclass, replace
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
FAVOUR = 0.2  # the same, of the error of a model that is known to do well on such series
_CEILING = 2  # times the worst period on record
_MOST_SWAY = 1.5  # the factor by which the last period alone may move a chosen forecast


class Model(StrEnum):
    MEAN = "mean"
    NAIVE = "naive"
    ADDITIVE = "holt-winters"
    MULTIPLICATIVE = "holt-winters-multiplicative"
    SARIMA = "sarima"
    FAILURES = "failure-models"


@dataclass(frozen=True)
class Entry:
    """`reason` says why it cannot be chosen. It may then lack a `score` or a `prediction`."""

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
    limits: Floats | None = None,
    favoured: Model | None = None,
) -> Contest:
    """On two periods or more. Only the model `asked` for is fitted even if it cannot be tested.

    `limits` are the most that each period can hold: the known ones, then those to forecast.
    A `favoured` model takes the mean's place as the one to beat. With `failure_models`, the series
    is a history's, whose last value is mostly chance: the naive forecast is then never chosen.
    """

    def of_series(model: Model) -> Forecaster:
        own = orders if model == Model.SARIMA else None
        return lambda known, ahead: _predict(model, tuple(values[:known]), season, ahead, own)

    origins, entries = origins_of(values.size, season, horizon), {}
    for model in Model:
        if forecaster := failure_models if model == Model.FAILURES else of_series(model):
            needed = model in (asked, Model.MEAN)
            held = _held(forecaster, values, limits)
            entry = _enter(model, held, values, origins, horizon, needed)
            if model == Model.NAIVE and failure_models and entry.score:
                entry = replace(entry, reason=Reason.YARDSTICK)
            elif model != Model.MEAN and _swayed(entry, held, values, model == favoured):
                entry = replace(entry, reason=Reason.LAST_PERIOD)
            entries[model] = entry
    best = _best(entries, favoured)
    used = entries[asked] if asked in entries and entries[asked].prediction else best
    assert used.prediction  # the mean always has one, and so has whatever has a score
    return Contest(entries, origins, best, used, used.prediction)


def _held(forecaster: Forecaster, values: Floats, limits: Floats | None) -> Forecaster:
    """A slope carried far enough leaves all reason, whichever model carries it."""

    def forecast(known: int, ahead: int) -> Prediction:
        ceiling = np.full(ahead, _CEILING * values[:known].max())
        if limits is not None:
            ceiling = np.minimum(ceiling, limits[known : known + ahead])
        never_zero = bool(values[:known].all())
        return replace(forecaster(known, ahead), ceiling=ceiling, never_zero=never_zero)

    return forecast


def _enter(
    model: Model,
    forecaster: Forecaster,
    values: Floats,
    origins: list[int],
    horizon: int,
    needed: bool,
) -> Entry:
    if not (origins or needed):
        return Entry(model, None, None, Reason.TOO_SHORT)
    try:
        if not needed:  # a model that cannot take the first trial is not worth fitting
            forecaster(origins[0], min(horizon, values.size - origins[0]))
        prediction = forecaster(values.size, horizon)
    except CannotForecast as refusal:
        return Entry(model, None, None, refusal.reason)
    if not origins:
        return Entry(model, prediction, None, Reason.TOO_SHORT)
    try:
        score = back_test(forecaster, values, origins, horizon, prediction)
    except CannotForecast as refusal:
        return Entry(model, prediction if needed else None, None, refusal.reason)
    return Entry(model, prediction, score, None)


def _swayed(entry: Entry, forecaster: Forecaster, values: Floats, favoured: bool) -> bool:
    """Whether the forecast rests on the last period, which no trial has seen the sequel of.

    A favoured model may follow that period, as far as a level that an earlier one has reached.
    """
    if not (entry.score and entry.prediction):
        return False
    if favoured and entry.prediction.mean.mean() <= max(values[:-1].max(), values.mean()):
        return False
    try:
        without = forecaster(values.size - 1, entry.prediction.mean.size + 1).mean[1:].sum()
    except CannotForecast:
        return True
    least, most = sorted([without, entry.prediction.mean.sum()])
    return bool(most > _MOST_SWAY * least)


def _best(entries: dict[Model, Entry], favoured: Model | None) -> Entry:
    errors = {
        model: one.score.rmse for model, one in entries.items() if one.score and not one.reason
    }
    if not errors:
        return entries[Model.MEAN]
    if favoured and favoured in errors:
        errors[favoured] *= 1 - FAVOUR
    else:
        errors[Model.MEAN] *= 1 - MARGIN
    return entries[min(errors, key=errors.__getitem__)]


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
