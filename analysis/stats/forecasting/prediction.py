"""Prediction intervals, and what every forecasting model gives for them."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from scipy import special

from analysis.stats.lives import Floats

_FEWEST_TO_EVEN_OUT = 4  # periods, for their total to be safe from one quiet spell


class Reason(StrEnum):
    """Why a model gives no forecast, or is not chosen."""

    TOO_SHORT = "too_short"
    ZEROS = "zeros"
    CONSTANT = "constant"
    NO_SOLUTION = "no_solution"
    NO_FAILURES = "no_failures"
    TOO_LARGE = "too_large"
    YARDSTICK = "yardstick"
    LAST_PERIOD = "last_period"


class CannotForecast(ValueError):
    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


class Orders(NamedTuple):
    """Of a SARIMA model: (p, d, q) and (P, D, Q, season)."""

    plain: tuple[int, ...] = (0, 0, 0)
    seasonal: tuple[int, ...] = (0, 0, 0, 0)


class Drift(NamedTuple):
    """The chance that the level moves, and what that is expected to add to the forecast's total."""

    chance: float
    shift: float


@dataclass(frozen=True)
class Prediction:
    """`covariance` is that of the future periods' errors, and has `degrees` of freedom.

    `residuals` are the errors on the past. `dynamic` counts the fitted terms that take
    autocorrelation out of them. `drift` is there where `covariance` allows for one.
    The forecast is held between zero and `ceiling`. `never_zero`: no known period was at zero.
    """

    unclipped: Floats
    covariance: Floats
    residuals: Floats
    degrees: int
    dynamic: int = 0
    parameters: dict[str, float] = field(default_factory=dict)
    orders: Orders | None = None
    drift: Drift | None = None
    ceiling: Floats | float = np.inf
    never_zero: bool = False

    def __post_init__(self) -> None:
        if not (np.isfinite(self.unclipped).all() and np.isfinite(self.covariance).all()):
            raise CannotForecast(Reason.NO_SOLUTION)

    @property
    def mean(self) -> Floats:
        return self.unclipped.clip(0, self.ceiling)

    def bounds(self, level: float, widening: float = 1.0) -> tuple[Floats, Floats]:
        """For each period."""
        return self._bounds(self.mean, self.covariance.diagonal() * widening**2, level)

    def total_bounds(self, level: float, widening: float = 1.0) -> tuple[Floats, Floats]:
        """For the sum of the periods, whose errors partly cancel and partly persist."""
        total, variance = self.mean.sum(), self.covariance.sum() * widening**2
        lower, upper = self._bounds(total, variance, level)
        if self.never_zero and total > 0 and self.mean.size >= _FEWEST_TO_EVEN_OUT:
            # Student's bound would promise a year with no cost to a plant that has some daily.
            tail = (1 + level) / 2
            widest = (special.stdtrit(self.degrees, tail) / special.ndtri(tail)) ** 2 * variance
            spread = np.sqrt(np.log1p(max(widest, 0) / total**2))
            lognormal = np.exp(-spread * (special.ndtri(tail) + spread / 2))
            lower = np.maximum(lower, total * min(lognormal, 0.5))
        return lower, upper

    def _bounds(self, mean: Floats, variance: Floats, level: float) -> tuple[Floats, Floats]:
        """Student's, with the upper one raised to a gamma law's: what is never negative is skew."""
        tail = (1 + level) / 2
        reach = special.stdtrit(self.degrees, tail) * np.sqrt(np.maximum(variance, 0))
        with np.errstate(all="ignore"):
            scale = (reach / special.ndtri(tail)) ** 2 / mean
            skewed = special.gammaincinv(mean / scale, tail) * scale
        return np.maximum(mean - reach, 0), np.fmax(mean + reach, skewed)


def looking_ahead(design: Floats, transition: Floats, horizon: int) -> Floats:
    """Line j turns a state into the value that is expected j periods later."""
    lines = [design]
    while len(lines) < horizon:
        lines.append(lines[-1] @ transition)
    return np.array(lines)


def accumulated(weights: Floats) -> Floats:
    """The covariance of errors made of unit shocks, each weighing `weights[j]` j periods on."""
    steps = np.arange(weights.size)
    effect = np.tril(weights[np.abs(steps[:, None] - steps)])
    return np.asarray(effect @ effect.T)


@contextmanager
def solving() -> Iterator[None]:
    """Around statsmodels. Its doubts about convergence are left for the back-test to judge."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            yield
        except CannotForecast:
            raise
        except (ValueError, ArithmeticError, IndexError) as error:
            raise CannotForecast(Reason.NO_SOLUTION) from error
