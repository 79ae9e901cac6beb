"""A series, its models and the forecast that is kept."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.forecasting.contest import Contest, Entry, Model, hold_contest
from analysis.stats.forecasting.diagnostics import LjungBox, ljung_box
from analysis.stats.forecasting.prediction import Orders
from analysis.stats.forecasting.simple import FEWEST_PERIODS
from analysis.studies.forecast.failure_models import from_failure_models
from analysis.studies.forecast.series import NoSeries, Series

LONGEST_HORIZON = 60
MOST_PERIODS = 120
# The highest orders that can be typed. Past them a fit takes too long, and means little.
_HIGHEST = {"plain": (3, 2, 3), "seasonal": (2, 1, 2, 12)}


@dataclass(frozen=True)
class Settings:
    """By default a year is forecast, by the model and with the orders that the data choose."""

    horizon: int | None = None
    model: Model | None = None
    orders: Orders | None = None
    level: float = 0.9


class Estimate(NamedTuple):
    expected: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Forecast:
    """`series` is what the models saw: `dropped` older periods came before it."""

    series: Series
    settings: Settings
    contest: Contest
    dropped: int

    @property
    def model(self) -> Model:
        return self.contest.used.model

    @property
    def periods(self) -> pd.PeriodIndex:
        return self.series.periods(self.contest.prediction.mean.size)[self.series.values.size :]

    @cached_property
    def estimates(self) -> list[Estimate]:
        """One for each of `periods`."""
        prediction = self.contest.prediction
        bounds = prediction.bounds(self.settings.level, self.contest.used.widening)
        return list(map(self._estimate, prediction.mean, *bounds))

    @cached_property
    def total(self) -> Estimate:
        prediction = self.contest.prediction
        bounds = prediction.total_bounds(self.settings.level, self.contest.used.widening)
        return self._estimate(prediction.mean.sum(), *bounds)

    @cached_property
    def residual_test(self) -> LjungBox | None:
        prediction = self.contest.prediction
        return ljung_box(prediction.residuals, self.series.step.season, prediction.dynamic)

    @staticmethod
    def total_by(entry: Entry) -> float | None:
        return float(entry.prediction.mean.sum()) if entry.prediction else None

    def _estimate(self, expected: Any, lower: Any, upper: Any) -> Estimate:
        if self.series.counted:
            lower = min(np.round(lower), np.floor(expected + 1e-9))
            upper = max(np.round(upper), np.ceil(expected - 1e-9))
        return Estimate(float(expected), float(lower), float(upper))


def forecast_of(series: Series, settings: Settings | None = None) -> Forecast:
    """Raises `NoSeries` where not even the mean would say anything."""
    settings, dropped = settings or Settings(), max(series.values.size - MOST_PERIODS, 0)
    series = replace(series, first=series.first + dropped, values=series.values[dropped:])
    if series.values.size < FEWEST_PERIODS:
        raise NoSeries(
            _("A forecast needs at least two whole months or quarters. Use a longer history.")
        )
    if not series.values.any():
        raise NoSeries(
            _(
                "Every whole period is at zero, which is no ground for a forecast. Take more "
                "equipment, or a longer history."
            )
        )
    ledger, season = series.ledger, series.step.season
    if settings.orders:
        settings = replace(settings, model=settings.model or Model.SARIMA)
    contest = hold_contest(
        series.values,
        season,
        settings.horizon or season,
        asked=settings.model,
        orders=settings.orders,
        failure_models=partial(from_failure_models, series, ledger) if ledger else None,
    )
    return Forecast(series, settings, contest, dropped)


def typed_orders(plain: str | None, seasonal: str | None) -> Orders | None:
    """From texts such as "0,1,1" and "1,1,0,4". A `ValueError` says what to type instead."""
    texts = {"plain": plain, "seasonal": seasonal}
    given = {part: _numbers(text, _HIGHEST[part]) for part, text in texts.items() if text}
    if None in given.values():
        raise ValueError(
            _(
                "Type the orders as p,d,q (at most 3,2,3), and the seasonal ones as P,D,Q,s "
                "(at most 2,1,2,12): for example 0,1,1 and 1,1,0,4."
            )
        )
    orders = Orders(**{part: numbers for part, numbers in given.items() if numbers})
    (p, _d, q), (*terms, season) = orders
    if not any(terms):
        return Orders(orders.plain) if given else None
    if season <= max(1, p * bool(terms[0]), q * bool(terms[2])):
        raise ValueError(
            _("The season s must be longer than 1, p and q: 12 for months, 4 for quarters.")
        )
    return orders


def _numbers(text: str, highest: tuple[int, ...]) -> tuple[int, ...] | None:
    parts = text.translate(str.maketrans(",;()", "    ")).split()
    if len(parts) != len(highest) or not all(part.isdecimal() and len(part) < 3 for part in parts):
        return None
    numbers = tuple(map(int, parts))
    return numbers if np.less_equal(numbers, highest).all() else None
