"""The gamma law, and the exponential law, which is its case of shape 1."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.laws.base import Law, Parameter, floats, quiet
from analysis.stats.lives import Floats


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
        return self.rate * np.ones_like(floats(t))

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self.rate * floats(t)

    @quiet()
    def quantile(self, p: ArrayLike) -> Floats:
        return -np.log1p(-floats(p)) / self.rate

    def scaled(self, factor: float) -> Law:
        return Exponential(self.rate / factor)

    def _partial_mean(self, t: Floats) -> Floats:
        return self.mean * special.gammainc(2, self.rate * t)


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
        x = floats(t) / self.scale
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
