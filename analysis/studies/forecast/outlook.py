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
from analysis.stats.lives import Floats
from analysis.studies.forecast._amounts import (
    Exceptional,
    capped,
    exceptional_in,
    sums_of,
    worth_of_record,
)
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
    """`dropped` older periods came before `series`. The models saw it without the `exceptional`."""

    series: Series
    settings: Settings
    contest: Contest
    dropped: int
    exceptional: Exceptional | None = None
    worth: float = np.inf  # see `worth_of_record`

    @property
    def model(self) -> Model:
        return self.contest.used.model

    @property
    def periods(self) -> pd.PeriodIndex:
        return self.series.periods(self.contest.prediction.mean.size)[self.series.values.size :]

    @cached_property
    def widening(self) -> float:
        """To match the back-test's errors, or those of a sum of so few and such unequal amounts."""
        prediction = self.contest.prediction
        total, variance = prediction.mean.sum(), prediction.covariance.sum()
        least = total**2 / self.worth * (1 + self.series.values.size / prediction.mean.size)
        return max(
            self.contest.used.widening, float(least / variance) ** 0.5 if variance > 0 else 1.0
        )

    @cached_property
    def estimates(self) -> list[Estimate]:
        """One for each of `periods`."""
        prediction = self.contest.prediction
        bounds = prediction.bounds(self.settings.level, self.widening)
        figures = np.vstack([prediction.mean, np.minimum(bounds, self._limits)])
        figures[:, 0] += self._already_above
        return list(map(self._estimate, *figures))

    @cached_property
    def total(self) -> Estimate:
        prediction = self.contest.prediction
        bounds = prediction.total_bounds(self.settings.level, self.widening)
        figures = np.append(prediction.mean.sum(), np.minimum(bounds, self._limits.sum()))
        return self._estimate(*(figures + self._already_above[0]))

    @cached_property
    def _already_above(self) -> Floats:
        """What to add to the first period's mean and bounds, if it holds more than that mean."""
        prediction, series = self.contest.prediction, self.series
        if series.so_far <= max(prediction.mean[0], 0):
            return np.zeros(3)
        bounds = np.minimum(prediction.bounds(self.settings.level, self.widening), self._limits)
        figures = np.append(prediction.mean[0], bounds[:, 0])
        return series.so_far - figures * (1 - series.still_to_come)

    @cached_property
    def residual_test(self) -> LjungBox | None:
        prediction = self.contest.prediction
        return ljung_box(prediction.residuals, self.series.step.season, prediction.dynamic)

    @staticmethod
    def total_by(entry: Entry) -> float | None:
        return float(entry.prediction.mean.sum()) if entry.prediction else None

    def expected_by(self, entry: Entry) -> float | None:
        """What `total` would expect with that model: what is recorded already counts in it."""
        if entry.prediction is None:
            return None
        mean, series = entry.prediction.mean, self.series
        if series.so_far <= max(mean[0], 0):
            return float(mean.sum())
        return float(series.so_far + mean[0] * series.still_to_come + mean[1:].sum())

    @cached_property
    def _limits(self) -> Floats:
        return _limits_of(self.series, self.periods)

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
    worth = _checked_worth(series)
    horizon = settings.horizon or series.step.season
    usual, exceptional = _without_the_exceptional(series)
    if settings.orders:
        settings = replace(settings, model=settings.model or Model.SARIMA)
    contest = hold_contest(
        usual.values,
        series.step.season,
        horizon,
        asked=settings.model,
        orders=settings.orders,
        failure_models=partial(from_failure_models, usual, usual.ledger) if usual.ledger else None,
        limits=_limits_of(series, series.periods(horizon)),
        favoured=Model.FAILURES if series.measure == "failures" else None,
    )
    return Forecast(series, settings, contest, dropped, exceptional, worth)


def _checked_worth(series: Series) -> float:
    if not series.ledger:
        return np.inf
    worth = worth_of_record(series.ledger, series.measure, series.first.start_time)
    if worth < 1:
        raise NoSeries(
            _(
                "Too few interventions have a value for “%(measure)s”, given how much it varies in "
                "this plant: a forecast could be ten times off. Take more equipment, or forecast "
                "the failures."
            )
            % {"measure": series.name}
        )
    return worth


def _without_the_exceptional(series: Series) -> tuple[Series, Exceptional | None]:
    ledger, measure = series.ledger, series.measure
    exceptional = exceptional_in(ledger, measure, series.first.start_time) if ledger else None
    if not (ledger and exceptional):
        return series, None
    ledger = capped(ledger, measure, exceptional.next_largest)
    values = sums_of(ledger, measure, series.periods())
    return replace(series, values=values, ledger=ledger), exceptional


def _limits_of(series: Series, periods: pd.PeriodIndex) -> Floats:
    """A machine cannot be down for longer than a period lasts."""
    if series.measure != "downtime" or not series.ledger:
        return np.full(periods.size, np.inf)
    machines = series.ledger.machines["end"].count()
    hours = ((periods + 1).start_time - periods.start_time).days.to_numpy() * 24.0
    # A file with no equipment column is one "machine" that may stand for a whole plant.
    if series.values.max() > machines * 24 * 31 * 12 / series.step.season:
        return np.full(periods.size, np.inf)
    return np.asarray(machines * hours)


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
