"""What every law can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.lives import Floats

Parameter = Any  # a number, or an array of numbers


def quiet() -> np.errstate:
    """For formulas in which 0 and infinity are meant, such as ln 0 at the origin."""
    return np.errstate(divide="ignore", over="ignore", invalid="ignore")


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


@dataclass(frozen=True)
class Law(ABC):
    """The distribution of a duration. A subclass gives ln f, H and the quantiles."""

    @property
    @abstractmethod
    def name(self) -> str:
        """As on the command line."""

    @property
    def parameters(self) -> dict[str, Parameter]:
        return dict(vars(self))

    def mapped(self, function: Callable[[Any], Any]) -> Self:
        """The same law with `function` applied to each parameter, to index or reshape arrays."""
        return type(self)(*map(function, vars(self).values()))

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
        age, surviving = floats(t), self.reliability(t)
        return np.where(surviving > 0, age * surviving, 0) + self._partial_mean(age)

    def sample(self, rng: np.random.Generator, n: int | tuple[int, ...]) -> Floats:
        return self.quantile(rng.random(n))
