"""The Laplace, MIL-HDBK-189 and Lewis-Robinson trend tests, for a whole fleet at once.

Laplace and MIL-HDBK-189 test against a Poisson process. On a machine that is renewed at each
failure, they see trends that are not there when β < 1, and miss real ones when β > 1.
Lewis-Robinson tests against any renewal process, so `trend_test` decides on that.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.lives import Floats, Ints
from analysis.stats.repairable.recurrences import Recurrences

SIGNIFICANCE = 0.05
FEWEST_FAILURES = 5
# Lewis-Robinson's two forms mostly agree: by simulation, they weigh as this many separate tests.
_TESTS_IN_EFFECT = 1.6

_Gaps = tuple[Floats, Ints, Ints]


@dataclass(frozen=True)
class TrendTest:
    """One entry a group: NaN where there are too few failures to test.

    `sign` is 1 where failures lean towards coming faster, -1 slower. `p_value` is two-sided.
    """

    statistic: Floats
    p_value: Floats
    sign: Ints

    @property
    def direction(self) -> Ints:
        """The sign where the trend is significant, and zero elsewhere."""
        return np.where(self.p_value < SIGNIFICANCE, self.sign, 0)


def laplace(history: Recurrences) -> TrendTest:
    """U = Σ(t − T/2) / √(ΣT²/12), a standard normal under a Poisson process."""
    end, free = history.end[history.machine], history.free
    lateness = history.sum(free * (history.age - end / 2))
    u = lateness / np.sqrt(_where_testable(history, history.sum(free * end**2 / 12)))
    return TrendTest(u, 2 * special.ndtr(-np.abs(u)), _sign(u))


def mil_hdbk_189(history: Recurrences) -> TrendTest:
    """χ² = 2Σ ln(T/t), with two degrees of freedom for each free failure."""
    chi2 = 2 * history.sum(np.log(history.end[history.machine] / history.age))
    freedom = _where_testable(history, 2 * history.sum(history.free))
    below = special.chdtr(freedom, chi2)
    p_value = 2 * np.minimum(below, special.chdtrc(freedom, chi2))
    return TrendTest(np.where(np.isnan(freedom), np.nan, chi2), p_value, _sign(0.5 - below))


def lewis_robinson(history: Recurrences, *, log_scale: bool = False) -> TrendTest:
    """Laplace's sum, scaled by the scatter that the gaps between failures really have.

    The scale is the exact variance of that sum over all orders of the gaps. For one machine the
    statistic is then −r√(n−1), r the correlation of the gaps with their rank, and Student's law
    for r holds the level down to a handful of failures. With `log_scale`, the log of the rank
    takes its place, which does for MIL-HDBK-189 what the rank does for Laplace.
    """
    return _correlation_test(history, _telling_gaps(history), log_scale)


def trend_test(history: Recurrences) -> TrendTest:
    """The stronger of Lewis-Robinson's two forms, with a p-value that allows for the choice.

    The log scale is the better at a gradual worsening, and the plain one at a late, sudden change.
    """
    gaps = _telling_gaps(history)
    plain, log = (_correlation_test(history, gaps, log_scale) for log_scale in (False, True))
    z = np.where(log.p_value < plain.p_value, log.statistic, plain.statistic)
    p_value = 1 - (1 - np.minimum(plain.p_value, log.p_value)) ** _TESTS_IN_EFFECT
    return TrendTest(z, p_value, _sign(z))


def _correlation_test(history: Recurrences, gaps: _Gaps, log_scale: bool) -> TrendTest:
    gap, rank, machine = gaps

    def by_machine(values: ArrayLike) -> Floats:
        return np.bincount(machine, np.asarray(values), history.end.size).astype(np.float64)

    n = by_machine(np.ones(gap.size))
    excess = gap * n[machine] / by_machine(gap)[machine] - 1
    place = np.log(rank + 0.5) if log_scale else rank
    earliness = by_machine(place)[machine] / n[machine] - place
    spread = by_machine(earliness**2) / np.maximum(n - 1, 1)
    variance = history.sum_by_group(by_machine(excess**2).round(12) * spread)
    z = history.sum_by_group(by_machine(excess * earliness))
    z /= np.sqrt(_where_testable(history, variance))
    freedom = _where_testable(history, history.sum_by_group(np.maximum(n - 1, 0)) - 1)
    unexplained = np.clip(1 - z**2 / (freedom + 1), 0, 1)
    return TrendTest(z, special.betainc(freedom / 2, 0.5, unexplained), _sign(z))


def _telling_gaps(history: Recurrences) -> _Gaps:
    """The gaps, their ranks and machines. The open stretch counts once it outlasts the mean gap."""
    failures, last = history.sum_by_machine(1), history.last_age
    stretch = history.end - last
    long = np.flatnonzero(stretch * failures > last)
    return (
        np.concatenate([history.gaps, stretch[long]]),
        np.concatenate([history.rank, failures[long].astype(np.int64)]),
        np.concatenate([history.machine, long]),
    )


def _where_testable(history: Recurrences, values: Floats) -> Floats:
    return np.where((history.failures >= FEWEST_FAILURES) & (values > 0), values, np.nan)


def _sign(values: Floats) -> Ints:
    return np.sign(np.nan_to_num(values)).astype(np.int64)
