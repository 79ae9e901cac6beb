"""The two-parameter Weibull law by maximum likelihood, for a whole fleet at once.

For a given β the best η has a closed form, which leaves one equation in β for each machine
(Meeker and Escobar 1998, chapter 8). Lives are taken as exact or suspended.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from analysis.stats.laws import Weibull, quiet
from analysis.stats.lives import Floats, Lives
from analysis.stats.newton import falling_root
from analysis.stats.no_fit import NoFit

# Failures this close to the longest life, on a log scale, differ from it by rounding alone.
_SAME_TIME = 1e-9


@dataclass(frozen=True)
class WeibullFits:
    """One entry a machine. Where `reason` holds a `NoFit` code and not "", the rest is NaN."""

    beta: Floats
    eta: Floats
    reason: NDArray[np.str_]

    def law(self, group: int) -> Weibull | None:
        if self.reason[group]:
            return None
        return Weibull(float(self.beta[group]), float(self.eta[group]))


@quiet()
def fit_weibull(lives: Lives) -> WeibullFits:
    profile = _Profile(lives)
    bounded = profile.failure_log < -_SAME_TIME
    # At the root, 1/β is at most −failure_log; twice that β is near the root for most samples.
    start = np.where(bounded, np.log(-2 / profile.failure_log), np.nan)
    beta = np.exp(falling_root(profile.score, start))
    eta = profile.eta(beta)
    reason = np.select(
        [profile.failures == 0, ~np.isfinite(eta)], [NoFit.NO_FAILURES, NoFit.NO_MAXIMUM], ""
    )
    fitted = reason == ""
    return WeibullFits(np.where(fitted, beta, np.nan), np.where(fitted, eta, np.nan), reason)


@quiet()
def beta_bounds(lives: Lives, beta: Floats, level: float) -> tuple[Floats, Floats]:
    """Two-sided likelihood-ratio bounds on each machine's β, given its most likely `beta`."""
    profile = _Profile(lives)
    best, z = np.log(beta), special.ndtri((1 + level) / 2)
    peak = profile.log_likelihood(best)[0]
    reach = z / np.sqrt(-profile.failures * beta * profile.score(best)[1])

    def bound(side: int) -> Floats:
        def shortfall(log_beta: Floats) -> tuple[Floats, Floats]:
            # The signed root of the deviance is nearly a straight line in ln β.
            value, slope = profile.log_likelihood(log_beta)
            root = np.sign(log_beta - best) * np.sqrt(2 * np.abs(peak - value))
            return side * z - root, slope / root

        return np.exp(falling_root(shortfall, best + side * reach))

    return bound(-1), bound(1)


@quiet()
def eta_given_beta(lives: Lives, beta: ArrayLike, failures: ArrayLike | None = None) -> Floats:
    """η = (Σt^β / r)^(1/β), with r each machine's failures unless `failures` replaces it."""
    return _Profile(lives).eta(np.broadcast_to(beta, lives.groups), failures)


def unbiasing_factor(failures: Floats) -> Floats:
    """What multiplies the most likely β to take out its small-sample bias (Ross 1994)."""
    return np.where(failures > 2, (failures - 2) / (failures - 0.68), np.nan)


class _Profile:
    """The likelihood as a function of ln β alone.

    Times are divided by each machine's longest, so that t^β never overflows.
    """

    def __init__(self, lives: Lives) -> None:
        self.lives = lives
        self.longest = lives.longest
        self.log = np.log(lives.time / lives.spread(self.longest))
        self._terms = np.empty_like(self.log)
        self.failures = lives.failures
        self.failure_log = lives.sum(self.log * lives.failed) / self.failures

    def eta(self, beta: Floats, failures: ArrayLike | None = None) -> Floats:
        (total,) = self._moments(beta, 0)
        divisor = self.failures if failures is None else np.asarray(failures)
        return self.longest * (total / divisor) ** (1 / beta)

    def score(self, log_beta: Floats) -> tuple[Floats, Floats]:
        """The likelihood equation, which falls through zero, and its slope."""
        beta = np.exp(log_beta)
        total, first, second = self._moments(beta, 2)
        mean = first / total
        return 1 / beta + self.failure_log - mean, -1 / beta - beta * (second / total - mean**2)

    def log_likelihood(self, log_beta: Floats) -> tuple[Floats, Floats]:
        """Its value, but for a constant, and its slope."""
        beta = np.exp(log_beta)
        total, first = self._moments(beta, 1)
        value = log_beta + beta * self.failure_log - np.log(total)
        slope = 1 + beta * (self.failure_log - first / total)
        return self.failures * value, self.failures * slope

    def _moments(self, beta: Floats, order: int) -> list[Floats]:
        """Σ t^β·(ln t)^k for k from 0 to `order`."""
        terms = np.multiply(self.lives.spread(beta), self.log, out=self._terms)
        np.exp(terms, out=terms)
        sums = [self.lives.sum(terms)]
        for _ in range(order):
            terms *= self.log
            sums.append(self.lives.sum(terms))
        return sums
