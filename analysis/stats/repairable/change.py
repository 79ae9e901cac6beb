"""The quasi-Poisson rate ratio: the failure rate after a change, against the rate before.

The counts are compared by quasi-likelihood (McCullagh and Nelder, 1989): as Poisson counts whose
variance is scaled by the squared coefficient of variation of the gaps between failures. Without
that, failures that come in bursts would often pass for a change.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.lives import Floats
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.roots import bisect
from analysis.stats.weibull import fit_weibull

FEWEST_FAILURES = 5
# Even clockwork failures give counts that vary, with where a period happens to start and end.
_ROUNDING = 1 / 12
_WIDEST_RATIO = 1e6


@dataclass(frozen=True)
class Period:
    failures: int
    time: float

    @property
    def mtbf(self) -> float | None:
        return self.time / self.failures if self.failures else None


@dataclass(frozen=True)
class RateRatio:
    """The rate after ÷ the rate before: infinite with no failure before, 0 with none after."""

    value: float
    lower: float
    upper: float
    p_value: float

    @property
    def direction(self) -> int:
        """1 where the bounds show more failures, -1 fewer, and 0 where they include no change."""
        return int(self.lower > 1) - int(self.upper < 1)


@dataclass(frozen=True)
class Change:
    """`ratio` is None with too few failures, or with no time on one side."""

    before: Period
    after: Period
    ratio: RateRatio | None


def compare_periods(history: Recurrences, split: ArrayLike, level: float = 0.9) -> Change:
    """`split` is each machine's age at the change. A failure at that very age came before it."""
    cut = np.clip(np.broadcast_to(split, history.end.shape), 0, history.end)
    late = history.age > cut[history.machine]
    before = Period(int(np.sum(~late)), float(cut.sum()))
    after = Period(int(np.sum(late)), float(np.sum(history.end - cut)))
    if late.size < FEWEST_FAILURES or not (before.time and after.time):
        return Change(before, after, None)
    scatter = _scatter(history, cut, np.array([before.mtbf or np.inf, after.mtbf or np.inf]))
    scatter += _ROUNDING * (1 / max(before.failures, 1) + 1 / max(after.failures, 1))
    return Change(before, after, _rate_ratio(before, after, scatter, late.size - 2, level))


def _scatter(history: Recurrences, cut: Floats, mtbfs: Floats) -> float:
    """The squared coefficient of variation of the gaps, each measured in its period's MTBF.

    It comes from a Weibull fit: in a small sample of bursts, the plain estimate is far too low.
    """

    def rescaled(age: Floats, change: Floats) -> Floats:
        return np.minimum(age, change) / mtbfs[0] + np.maximum(age - change, 0) / mtbfs[1]

    ages = rescaled(history.age, cut[history.machine])
    steady = replace(history, age=ages, end=rescaled(history.end, cut))
    law = fit_weibull(steady.lives().pooled()).law(0)
    return float(law.std / law.mean) ** 2 if law else 0.0


def _rate_ratio(
    before: Period, after: Period, scatter: float, freedom: float, level: float
) -> RateRatio:
    counts = np.array([[before.failures], [after.failures]])

    def deviance(ratio: Floats) -> Floats:
        shares = np.array([np.full_like(ratio, before.time), ratio * after.time])
        expected = counts.sum() * shares / shares.sum(axis=0)
        return 2 * special.kl_div(counts, expected).sum(axis=0) / scatter

    value = after.failures / after.time * before.mtbf if before.mtbf else np.inf
    centre = np.clip([value], 1 / _WIDEST_RATIO, _WIDEST_RATIO)
    limit = special.fdtri(1, freedom, level)
    lower = bisect(lambda r: deviance(r) - limit, centre / _WIDEST_RATIO**2, centre)[0]
    upper = bisect(lambda r: limit - deviance(r), centre, centre * _WIDEST_RATIO**2)[0]
    return RateRatio(
        value=value,
        lower=float(lower) if after.failures else 0.0,
        upper=float(upper) if before.failures else np.inf,
        p_value=float(special.fdtrc(1, freedom, max(deviance(np.ones(1))[0], 0))),
    )
