"""Lead-time demand for spare parts, Poisson or negative binomial, and the stock that covers it."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.evidence import Evidence
from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.lives import Flags, Floats, Lives
from analysis.stats.posterior import DRAWS, posterior


def plausible_laws(lives: Lives, failures: Floats, hours: Floats) -> tuple[Weibull, Flags]:
    """Groups × DRAWS of equally likely laws, and whether each group has only a constant rate.

    Such groups, with too few lives for a shape, share the half failure of Jeffreys's prior: their
    sum is what counts. Each group's draws come in their own order, as groups err independently.
    """
    found = posterior(Evidence.of_lives(lives))
    thin, beta, eta = ~found.known, np.array(found.laws.beta), np.array(found.laws.eta)
    counts = failures[thin, None] + 0.5 / max(thin.sum(), 1)
    beta[thin] = 1
    eta[thin] = hours[thin, None] / special.gammaincinv(counts, (np.arange(DRAWS) + 0.5) / DRAWS)
    order = np.random.default_rng(1).random(beta.shape).argsort(axis=1)
    return Weibull(*(np.take_along_axis(draws, order, axis=1) for draws in (beta, eta))), thin


@quiet()
def failure_rate(law: Law, interval: Floats) -> Floats:
    """In the long run, for a part that is also replaced at the age `interval`, which may be ∞."""
    planned = law.failure_probability(interval) / law.restricted_mean(interval)
    return np.where(np.isfinite(interval), planned, 1 / law.mean)


def burstiness(law: Law) -> Floats:
    """The variance of a count of failures over its mean: (σ/mean)² at length, and at least 1.

    Parts that wear out fail more evenly than that, so their stock errs on the safe side.
    """
    return np.maximum((law.std / law.mean) ** 2, 1.0)


@dataclass(frozen=True)
class Demand:
    """A mean and a variance for each of several equally likely cases, such as plausible laws.

    In each case the count is negative binomial, which is Poisson's law where the two are equal.
    """

    mean: Floats
    variance: Floats

    @property
    def expected(self) -> float:
        return float(self.mean.mean())

    def covered_by(self, stock: int) -> float:
        """The chance that no more than `stock` parts are needed."""
        share = np.minimum(self.mean / self.variance, 1 - 1e-9)
        return float(special.betainc(self.mean * share / (1 - share), stock + 1, share).mean())

    def stock_for(self, service_level: float) -> int:
        """The least stock that covers the demand with this chance, which is below 1."""
        low, high = -1, 1
        while self.covered_by(high) < service_level:
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.covered_by(middle) < service_level else (low, middle)
        return high
