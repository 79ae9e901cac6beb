"""Laws of lives and of repair times.

Every method takes a number or an array. Parameters may be arrays too, broadcast against the
argument: that is how a fleet, or a set of plausible laws, is evaluated at once.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.lives import Floats

Parameter = Any  # a number, or an array of numbers

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def quiet() -> np.errstate:
    """For formulas in which 0 and infinity are meant, such as ln 0 at the origin."""
    return np.errstate(divide="ignore", over="ignore", invalid="ignore")


@dataclass(frozen=True)
class Law(ABC):
    """The distribution of a duration. A subclass gives ln f, H and the quantiles."""

    @property
    @abstractmethod
    def name(self) -> str:
        """As on the command line."""

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def mapped(self, function: Callable[[Any], Any]) -> Self:
        """The same law with `function` applied to each parameter, to index or reshape arrays."""
        return type(self)(*map(function, self.parameters.values()))

    @property
    @abstractmethod
    def mean(self) -> Parameter: ...

    @property
    @abstractmethod
    def std(self) -> Parameter: ...

    @abstractmethod
    def log_density(self, t: ArrayLike) -> Floats: ...

    @abstractmethod
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        """H(t) = −ln R(t), exact where R itself would underflow."""

    @abstractmethod
    def quantile(self, p: ArrayLike) -> Floats:
        """The age by which a share `p` has failed: B10 is quantile(0.1)."""

    @abstractmethod
    def scaled(self, factor: float) -> "Law":
        """The law of `factor` times the duration: a change of unit."""

    @abstractmethod
    def _partial_mean(self, t: Floats) -> Floats:
        """The integral of u·f(u) from 0 to t."""

    def reliability(self, t: ArrayLike) -> Floats:
        return np.exp(-self.cumulative_hazard(t))

    def failure_probability(self, t: ArrayLike) -> Floats:
        return -np.expm1(-self.cumulative_hazard(t))

    @quiet()
    def density(self, t: ArrayLike) -> Floats:
        return np.exp(self.log_density(t))

    @quiet()
    def hazard(self, t: ArrayLike) -> Floats:
        return np.exp(self.log_density(t) + self.cumulative_hazard(t))

    @quiet()
    def restricted_mean(self, t: ArrayLike) -> Floats:
        """The integral of R from 0 to t: the mean life of an item that is withdrawn at age t."""
        age, surviving = _floats(t), self.reliability(t)
        return np.where(surviving > 0, age * surviving, 0) + self._partial_mean(age)

    def sample(self, rng: np.random.Generator, n: int | tuple[int, ...]) -> Floats:
        return self.quantile(rng.random(n))


@dataclass(frozen=True)
class Weibull(Law):
    """R(t) = exp(−((t − γ)/η)^β)."""

    beta: Parameter
    eta: Parameter
    gamma: Parameter = 0.0

    @property
    def name(self) -> str:
        return "weibull3" if np.any(self.gamma) else "weibull"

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
        return self.gamma + self.eta * (-np.log1p(-_floats(p))) ** (1 / self.beta)

    def scaled(self, factor: float) -> Law:
        return Weibull(self.beta, self.eta * factor, self.gamma * factor)

    def _partial_mean(self, t: Floats) -> Floats:
        share = special.gammainc(1 + 1 / self.beta, self.cumulative_hazard(t))
        return self.gamma * self.failure_probability(t) + (self.mean - self.gamma) * share

    def _reduced(self, t: ArrayLike) -> Floats:
        return np.maximum(_floats(t) - self.gamma, 0) / self.eta

    def _log_hazard(self, t: ArrayLike) -> Floats:
        rate = np.log(self.beta / self.eta) + special.xlogy(self.beta - 1, self._reduced(t))
        return np.where(_floats(t) < self.gamma, -np.inf, rate)


@dataclass(frozen=True)
class Exponential(Law):
    """R(t) = exp(−λt), with λ the `rate`."""

    name: ClassVar[str] = "exponential"
    rate: Parameter

    @property
    def mean(self) -> Parameter:
        return 1 / self.rate

    @property
    def std(self) -> Parameter:
        return self.mean

    @quiet()
    def log_density(self, t: ArrayLike) -> Floats:
        return np.log(self.rate) - self.cumulative_hazard(t)

    def hazard(self, t: ArrayLike) -> Floats:
        return self.rate * np.ones_like(_floats(t))

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self.rate * _floats(t)

    @quiet()
    def quantile(self, p: ArrayLike) -> Floats:
        return -np.log1p(-_floats(p)) / self.rate

    def scaled(self, factor: float) -> Law:
        return Exponential(self.rate / factor)

    def _partial_mean(self, t: Floats) -> Floats:
        return self.mean * special.gammainc(2, self.rate * t)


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
        return (_floats(t) - self.mu) / self.sigma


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
        log = np.log(_floats(t))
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


@dataclass(frozen=True)
class Gamma(Law):
    """f(t) is proportional to t^(shape − 1)·exp(−t/scale)."""

    name: ClassVar[str] = "gamma"
    shape: Parameter
    scale: Parameter

    @property
    def mean(self) -> Parameter:
        return self.shape * self.scale

    @property
    def std(self) -> Parameter:
        return np.sqrt(self.shape) * self.scale

    @quiet()
    def log_density(self, t: ArrayLike) -> Floats:
        x = _floats(t) / self.scale
        kernel = special.xlogy(self.shape - 1, x) - x
        return kernel - special.gammaln(self.shape) - np.log(self.scale)

    @quiet()
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        shape, x = np.broadcast_arrays(self.shape, np.maximum(t, 0.0) / self.scale)
        failed = special.gammainc(shape, x)
        hazard = np.array(-np.log1p(-failed))
        late = (failed > 0.999) & (x < np.inf)
        shape, x = shape[late], x[late]
        surviving = special.gammaincc(shape, x)
        # Where R underflows, the first term of its continued fraction takes over.
        tail = x - shape * np.log(x) + np.log(x + 1 - shape) + special.gammaln(shape)
        hazard[late] = np.where(surviving > 1e-300, -np.log(surviving), tail)
        return hazard

    def quantile(self, p: ArrayLike) -> Floats:
        return self.scale * special.gammaincinv(self.shape, p)

    def scaled(self, factor: float) -> Law:
        return Gamma(self.shape, self.scale * factor)

    def _partial_mean(self, t: Floats) -> Floats:
        return self.mean * special.gammainc(self.shape + 1, t / self.scale)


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
            early = self.failure_probability(middle) < _floats(p)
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


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)
