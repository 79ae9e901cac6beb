"""The Weibull likelihood's sufficient statistics for each machine, on one grid of shapes.

Given β, the likelihood of θ = η^−β is θ^r·exp(−θ·S), with r failures and the exposure S = Σt^β,
less the same sum over the ages at entry. That holds for lives and for a power-law process alike.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analysis.stats._days import spread_over_days
from analysis.stats.laws import quiet
from analysis.stats.lives import Floats, Lives

LOG_SHAPES = np.linspace(np.log(0.1), np.log(100), 70)
SHAPES = np.exp(LOG_SHAPES)

# Before any data, ln β is normal: β is between 0.5 and 4.7 nine times in ten.
PRIOR_CENTRE = np.log(1.5)
PRIOR_SPREAD = 0.7

# An exponent that adds nothing to a sum of about 1. Where it underflows, exp is ten times slower.
_NEGLIGIBLE = -700.0


@dataclass(frozen=True)
class Evidence:
    failures: Floats  # r, a machine
    log_times: Floats  # Σ ln t over the failures, a machine
    log_exposure: Floats  # ln S, machines × SHAPES

    @classmethod
    def of_lives(cls, lives: Lives) -> Self:
        """A failure known only to lie in an interval is put at its middle.

        Those known to a day are spread over it as random failures would be, which shows no wear.
        """
        lives = spread_over_days(lives)
        middle = (np.maximum(lives.lower, lives.entry) + lives.time) / 2
        time = np.where(np.isnan(lives.lower), lives.time, middle)
        exposure = _exposure(replace(lives, time=time))
        return cls(lives.failures, lives.sum(np.log(time) * lives.failed), exposure)

    @classmethod
    def of_process(cls, failure_ages: Lives, watched: Lives) -> Self:
        """Failures under minimal repair, in stretches watched from age 0 to `watched.time`."""
        log_times = failure_ages.sum(np.log(failure_ages.time))
        return cls(failure_ages.failures, log_times, _exposure(watched))

    def log_likelihood(self) -> Floats:
        """Of each shape, with the scale integrated out under a prior flat in ln η."""
        failures = self.failures[:, None]
        kernel = (failures - 1) * LOG_SHAPES + SHAPES * self.log_times[:, None]
        return np.where(failures > 0, kernel - failures * self.log_exposure, 0)


def bell(centre: Floats | float, spread: float) -> Floats:
    """A normal law of ln β, as weights on the grid (along a last axis)."""
    weights = np.exp(-(((LOG_SHAPES - np.asarray(centre)[..., None]) / spread) ** 2) / 2)
    return weights / weights.sum(axis=-1, keepdims=True)


@quiet()
def _exposure(lives: Lives) -> Floats:
    """Summed in units of each machine's longest life, so that t^β never overflows."""
    longest = np.maximum(lives.longest, 1e-30)
    log = np.log(lives.time / longest[lives.group])
    sums, terms, least = (
        np.empty((lives.groups, SHAPES.size)),
        np.empty_like(log),
        log.min(initial=0),
    )
    log_unseen = np.log(lives.entry / lives.time)
    for column, shape in enumerate(SHAPES):
        np.multiply(log, shape, out=terms)
        if shape * least < _NEGLIGIBLE:
            np.maximum(terms, _NEGLIGIBLE, out=terms)
        np.exp(terms, out=terms)
        if lives.has_entries:
            terms *= -np.expm1(shape * log_unseen)
        sums[:, column] = lives.sum(terms)
    return np.log(np.maximum(sums, 1e-30)) + SHAPES * np.log(longest)[:, None]
