"""The Weibull law, and a mixture of two."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeGuard

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.laws.base import Law, Parameter, floats, quiet
from analysis.stats.lives import Floats

_WORTH_A_SERIES = 3000
# Up to each cumulative hazard, the terms that leave a relative error of under 1e-15.
_SERIES_TERMS = {0.1: 9, 1.0: 17, 8.0: 41}


@dataclass(frozen=True)
class Weibull(Law):
    """R(t) = exp(−((t − γ)/η)^β)."""

    beta: Parameter
    eta: Parameter
    gamma: Parameter = 0.0

    @property
    def name(self) -> str:
        return "weibull3" if np.count_nonzero(self.gamma) else "weibull"

    @property
    @quiet()
    def mean(self) -> Parameter:
        return self.gamma + self.eta * special.gamma(1 + 1 / self.beta)

    @property
    @quiet()
    def std(self) -> Parameter:
        first, second = special.gammaln(1 + 1 / self.beta), special.gammaln(1 + 2 / self.beta)
        return self.eta * np.exp(first) * np.sqrt(np.expm1(second - 2 * first))

    @quiet()
    def log_density(self, t: ArrayLike) -> Floats:
        return self._log_hazard(t) - self.cumulative_hazard(t)

    @quiet()
    def hazard(self, t: ArrayLike) -> Floats:
        return np.exp(self._log_hazard(t))

    @quiet()
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self._reduced(t) ** self.beta

    @quiet()
    def quantile(self, p: ArrayLike) -> Floats:
        return self.gamma + self.eta * (-np.log1p(-floats(p))) ** (1 / self.beta)

    @quiet()
    def restricted_mean(self, t: ArrayLike) -> Floats:
        """Over many laws or ages, a series is several times faster than the gamma function."""
        hazard = self.cumulative_hazard(t)
        if hazard.size < _WORTH_A_SERIES or np.count_nonzero(self.gamma):
            return super().restricted_mean(t)
        age, beta, eta = np.broadcast_arrays(floats(t), self.beta, self.eta)
        mean, left = np.empty(hazard.shape), np.ones(hazard.shape, dtype=np.bool_)
        for reach, terms in _SERIES_TERMS.items():
            near = left & (hazard <= reach)
            mean[near] = age[near] * _mean_reliability(beta[near], hazard[near], terms)
            left ^= near
        mean[left] = Law.restricted_mean(Weibull(beta[left], eta[left]), age[left])
        return mean

    def scaled(self, factor: float) -> Law:
        return Weibull(self.beta, self.eta * factor, self.gamma * factor)

    def _partial_mean(self, t: Floats) -> Floats:
        share = special.gammainc(1 + 1 / self.beta, self.cumulative_hazard(t))
        return self.gamma * self.failure_probability(t) + (self.mean - self.gamma) * share

    def _reduced(self, t: ArrayLike) -> Floats:
        return np.maximum(floats(t) - self.gamma, 0) / self.eta

    def _log_hazard(self, t: ArrayLike) -> Floats:
        rate = np.log(self.beta / self.eta) + special.xlogy(self.beta - 1, self._reduced(t))
        return np.where(floats(t) < self.gamma, -np.inf, rate)


def is_plain_weibull(law: Law) -> TypeGuard[Weibull]:
    """Whether it has two parameters, as most closed forms need."""
    return law.name == "weibull"


def _mean_reliability(beta: Floats, hazard: Floats, terms: int) -> Floats:
    """The mean of R from 0 to the age of that hazard: e^−H·Σ Hⁿ/((1/β + 1)…(1/β + n))."""
    power, factor = 1 / beta, np.empty_like(hazard)
    # Horner's rule on one fraction, in place: dividing and allocating are what take the time.
    above, below = np.ones_like(hazard), np.ones_like(hazard)
    for n in range(terms, 0, -1):
        below *= np.add(power, n, out=factor)
        above *= hazard
        above += below
    return np.exp(-hazard) * above / below


@dataclass(frozen=True)
class WeibullMixture(Law):
    """A `share` of the lives follows the first Weibull law, and the rest the second."""

    name: ClassVar[str] = "mixture"
    share: Parameter
    beta1: Parameter
    eta1: Parameter
    beta2: Parameter
    eta2: Parameter

    @property
    def parts(self) -> tuple[Weibull, Weibull]:
        return Weibull(self.beta1, self.eta1), Weibull(self.beta2, self.eta2)

    @property
    def mean(self) -> Parameter:
        return self._mixed(*(part.mean for part in self.parts))

    @property
    @quiet()
    def std(self) -> Parameter:
        squares = (part.std**2 + (part.mean - self.mean) ** 2 for part in self.parts)
        return np.sqrt(self._mixed(*squares))

    def log_density(self, t: ArrayLike) -> Floats:
        return self._log_mixed(*(part.log_density(t) for part in self.parts))

    @quiet()
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        first, second = (part.cumulative_hazard(t) for part in self.parts)
        failed = -self._mixed(np.expm1(-first), np.expm1(-second))
        return np.where(failed < 0.5, -np.log1p(-failed), -self._log_mixed(-first, -second))

    @quiet()
    def quantile(self, p: ArrayLike) -> Floats:
        """By bisection: it lies between the quantiles of the two parts."""
        first, second = (part.quantile(p) for part in self.parts)
        low, high = np.minimum(first, second), np.maximum(first, second)
        for _ in range(50):
            middle = np.sqrt(low) * np.sqrt(high)
            early = self.failure_probability(middle) < floats(p)
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return high

    def sample(self, rng: np.random.Generator, n: int | tuple[int, ...]) -> Floats:
        return np.where(rng.random(n) < self.share, *(part.sample(rng, n) for part in self.parts))

    def scaled(self, factor: float) -> Law:
        return replace(self, eta1=self.eta1 * factor, eta2=self.eta2 * factor)

    def _partial_mean(self, t: Floats) -> Floats:
        return self._mixed(*(part._partial_mean(t) for part in self.parts))

    def _mixed(self, first: Any, second: Any) -> Any:
        return self.share * first + (1 - self.share) * second

    @quiet()
    def _log_mixed(self, first: Floats, second: Floats) -> Floats:
        return np.logaddexp(np.log(self.share) + first, np.log1p(-self.share) + second)
