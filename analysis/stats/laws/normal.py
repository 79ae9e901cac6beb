"""The normal law, of a duration or of its logarithm."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.laws.base import Law, Parameter, floats, quiet
from analysis.stats.lives import Floats

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class Normal(Law):
    """Not truncated, as in other programs: R(0) is under 1, noticeably so if μ < 3σ."""

    name: ClassVar[str] = "normal"
    mu: Parameter
    sigma: Parameter

    @property
    def mean(self) -> Parameter:
        return self.mu

    @property
    def std(self) -> Parameter:
        return self.sigma

    @quiet()
    def log_density(self, t: ArrayLike) -> Floats:
        return -(self._score(t) ** 2) / 2 - np.log(self.sigma) - _LOG_ROOT_TWO_PI

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return -special.log_ndtr(-self._score(t))

    def quantile(self, p: ArrayLike) -> Floats:
        return self.mu + self.sigma * special.ndtri(p)

    def scaled(self, factor: float) -> Law:
        return Normal(self.mu * factor, self.sigma * factor)

    def _partial_mean(self, t: Floats) -> Floats:
        share = self.failure_probability(t) - self.failure_probability(0)
        return self.mu * share - self.sigma**2 * (self.density(t) - self.density(0))

    def _score(self, t: ArrayLike) -> Floats:
        return (floats(t) - self.mu) / self.sigma


@dataclass(frozen=True)
class Lognormal(Law):
    """ln t is normal, with mean `mu` and standard deviation `sigma`."""

    name: ClassVar[str] = "lognormal"
    mu: Parameter
    sigma: Parameter

    @property
    @quiet()
    def mean(self) -> Parameter:
        return np.exp(self.mu + np.square(self.sigma) / 2)

    @property
    @quiet()
    def std(self) -> Parameter:
        return self.mean * np.sqrt(np.expm1(np.square(self.sigma)))

    @quiet()
    def log_density(self, t: ArrayLike) -> Floats:
        log = np.log(floats(t))
        return np.where(log > -np.inf, Normal(self.mu, self.sigma).log_density(log) - log, -np.inf)

    @quiet()
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return Normal(self.mu, self.sigma).cumulative_hazard(np.log(np.maximum(t, 0.0)))

    @quiet()
    def quantile(self, p: ArrayLike) -> Floats:
        return np.exp(Normal(self.mu, self.sigma).quantile(p))

    def scaled(self, factor: float) -> Law:
        return Lognormal(self.mu + np.log(factor), self.sigma)

    def _partial_mean(self, t: Floats) -> Floats:
        return self.mean * special.ndtr((np.log(t) - self.mu) / self.sigma - self.sigma)
