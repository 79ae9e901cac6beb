"""The scaled TTT plot and Klefsjö's A2 test (1983): does the failure rate rise with age?

Both rest on the total time on test D_j that all lives put in between one failure age and the next.
Under a constant rate the D_j are independent exponentials, with or without suspensions or
late entry (Barlow and Campo, 1975), so one null law serves all.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np
from scipy import special

from analysis.stats._days import spread_over_days
from analysis.stats.kaplan_meier import risk_sets
from analysis.stats.lives import Floats, Lives

FEWEST_FAILURES = 5
_DRAWS = 40_000
# Past this many failures, the null law is normal to within the error of simulating it.
_MOST_SIMULATED = 100


class Rate(StrEnum):
    """The three parts of the bathtub curve: early failures, useful life, wear-out."""

    FALLING = "falling"
    CONSTANT = "constant"
    RISING = "rising"


@dataclass(frozen=True)
class TttPlot:
    """From (0, 0) to (1, 1). Concave means a rising rate, and the diagonal a constant one."""

    share_failed: Floats
    share_of_time: Floats


@dataclass(frozen=True)
class KlefsjoTest:
    """A constant rate is rejected where A2 lies beyond ±`critical`. `p_value` is two-sided."""

    statistic: float
    critical: float
    p_value: float

    @property
    def rate(self) -> Rate:
        if abs(self.statistic) <= self.critical:
            return Rate.CONSTANT
        return Rate.RISING if self.statistic > 0 else Rate.FALLING


def scaled_ttt(lives: Lives) -> TttPlot | None:
    """S(i)/S(n) against i/n, for n failures; None under two."""
    total = np.cumsum(_spacings(lives))
    if total.size < 2:
        return None
    return TttPlot(np.linspace(0, 1, total.size + 1), np.append(0, total / total[-1]))


def klefsjo_a2(lives: Lives, level: float = 0.9) -> KlefsjoTest | None:
    """At a level of 90%, each of "rising" and "falling" is wrongly said one time in twenty."""
    spacings = _spacings(lives)
    if spacings.size < FEWEST_FAILURES:
        return None
    a2, null = float(_a2(spacings)), _null_sizes(spacings.size)
    p_value = (np.sum(null >= abs(a2)) + 1) / (null.size + 1)
    return KlefsjoTest(a2, float(np.quantile(null, level)), float(p_value))


def _spacings(lives: Lives) -> Floats:
    lives = spread_over_days(lives)
    sets = risk_sets(lives)
    ages = np.append(0, sets.time)
    # A life that enters between two of these ages is on test for only a part of the way.
    step = np.searchsorted(sets.time, lives.entry, side="right")
    missed = np.bincount(step, lives.count * (lives.entry - ages[step]), sets.time.size)
    total = np.cumsum(sets.at_risk * np.diff(ages) - missed)
    return np.diff(np.repeat(total, sets.failures.round().astype(int)), prepend=0)


def _weights(n: int) -> Floats:
    j = np.arange(1.0, n + 1)
    return np.sqrt(7560 / n**7) * (n + 1) * j * (n + 1 - j) * (n + 1 - 2 * j) / 6


def _a2(spacings: Floats) -> Floats:
    return spacings @ _weights(spacings.shape[-1]) / spacings.sum(axis=-1)


@lru_cache(maxsize=32)
def _null_sizes(n: int) -> Floats:
    """Values of |A2| under a constant rate, whose law is symmetric. Seeded: always the same."""
    if n <= _MOST_SIMULATED:
        return np.abs(_a2(np.random.default_rng(n).exponential(size=(_DRAWS, n))))
    deviation = np.sqrt(np.sum(_weights(n) ** 2) / (n * (n + 1)))
    return deviation * special.ndtri(0.5 + (np.arange(_DRAWS) + 0.5) / (2 * _DRAWS))
