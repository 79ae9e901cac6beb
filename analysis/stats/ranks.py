"""Plotting positions (median ranks, Johnson, Turnbull): failures on probability paper."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from analysis.stats._days import spread_over_days
from analysis.stats._entry import yet_to_enter
from analysis.stats.laws import Weibull, quiet
from analysis.stats.likelihood import in_interval, subset
from analysis.stats.lives import Floats, Ints, Lives
from analysis.stats.weibull import fit_weibull

_CUSTOMARY_LIMIT = 20
_MOST_POINTS_OF_A_TIE = 200


class Ranks(StrEnum):
    MEDIAN = "median"  # (i − 0.3)/(n + 0.4), Benard's approximation
    MEAN = "mean"  # i/(n + 1)
    CUSTOMARY = "customary"  # median up to 20 lives, mean above


@dataclass(frozen=True)
class Positions:
    """The points of a probability plot, by group and then by time.

    `failures.count` is each point's weight; `probability` estimates F at `failures.time`.
    """

    failures: Lives
    rank: Floats
    probability: Floats


def plotting_positions(lives: Lives, ranks: Ranks = Ranks.MEDIAN) -> Positions:
    """With Johnson's ranks among suspensions, and Turnbull's where failures lie in intervals.

    Late entry is honoured among exact and dated lives only.
    """
    lives = _spaced_out(lives)
    inspected = lives.sum(in_interval(lives)) > 0
    parts = [_johnson(subset(lives, ~inspected[lives.group]))]
    parts += [
        _turnbull(lives.of_group(group), group) for group in np.flatnonzero(inspected).tolist()
    ]
    points = np.concatenate(parts, axis=1)
    time, weight, group, rank = points[:, np.argsort(points[2], kind="stable")]
    failures = Lives.of(time, count=weight, group=group, groups=lives.groups)
    n = lives.sum(1)[failures.group]
    median = (ranks == Ranks.MEDIAN) | ((ranks == Ranks.CUSTOMARY) & (n <= _CUSTOMARY_LIMIT))
    return Positions(failures, rank, np.where(median, (rank - 0.3) / (n + 0.4), rank / (n + 1)))


def _spaced_out(lives: Lives) -> Lives:
    """With the lives of each number of days spaced out as their Weibull law would space them."""
    if not lives.has_dates:
        return lives
    fits = fit_weibull(lives)
    return spread_over_days(lives, Weibull(fits.beta, fits.eta))


def in_order(lives: Lives) -> Lives:
    """By group and then by time; at equal times, failures come before suspensions."""
    next_group, later = np.diff(lives.group), np.diff(lives.time)
    tied = (later == 0) & (lives.failed[:-1] >= lives.failed[1:])
    if np.all((next_group > 0) | ((next_group == 0) & ((later > 0) | tied))):
        return lives
    return subset(lives, np.lexsort((~lives.failed, lives.time, lives.group)))


@quiet()
def product_limit(lives: Lives, extra: int = 0) -> tuple[Floats, Floats]:
    """The share of its group that has failed just before, and just after, each ordered life.

    This is Kaplan and Meier's estimate. With one `extra` life at risk it is Johnson's rank ÷ (n+1).
    """
    at_risk = lives.sum(1)[lives.group] - _total_before(lives.count, lives.group) + extra
    if lives.has_entries:
        at_risk -= yet_to_enter(lives)
    ending = lives.count * lives.failed / at_risk
    before = np.exp(_total_before(np.where(ending < 1, np.log1p(-ending), 0), lives.group))
    if lives.has_entries:
        # All that is at risk may fail before the next life enters.
        before *= _total_before((ending >= 1).astype(np.float64), lives.group) == 0
    return 1 - before, 1 - before * (1 - ending)


def _total_before(values: Floats, group: Ints) -> Floats:
    """The sum of the earlier values of the same group."""
    total = np.cumsum(values) - values
    first = np.diff(group, prepend=-1) > 0
    return total - total[first][np.cumsum(first) - 1]


def _johnson(lives: Lives) -> Floats:
    """Rows of time, weight, group and rank. Grouped failures are ranked as if listed one by one."""
    lives = in_order(lives)
    before, after = np.array(product_limit(lives, extra=1)) * (lives.sum(1)[lives.group] + 1)
    points = np.ceil(np.minimum(lives.count, _MOST_POINTS_OF_A_TIE)).astype(int) * lives.failed
    row = np.repeat(np.arange(points.size), points)
    weight = lives.count[row] / points[row]
    place = _total_before(weight, row) + (weight + 1) / 2
    rank = before[row] + (after - before)[row] * place / lives.count[row]
    return np.array([lives.time[row], weight, lives.group[row], rank])


def _turnbull(lives: Lives, group: int) -> Floats:
    """The same rows, by the self-consistent estimate (Turnbull 1976), at the intervals' ends."""
    ends = np.append(np.unique(lives.time[lives.failed]), np.inf)
    # Each life may have failed at any of the ends from `first` up to, but not including, `last`.
    last = np.where(lives.failed, np.searchsorted(ends, lives.time) + 1, ends.size)
    known_good = np.where(lives.failed, lives.lower, lives.time)
    first = np.searchsorted(ends, known_good, side="right")
    first = np.where(lives.failed & ~in_interval(lives), last - 1, first)
    n = lives.count.sum()
    mass = np.full(ends.size, n / ends.size)
    for _ in range(2000):
        total = np.append(0, np.cumsum(mass))
        claim = lives.count / (total[last] - total[first])
        change = np.bincount(first, claim, ends.size + 1) - np.bincount(last, claim, ends.size + 1)
        previous, mass = mass, mass * np.cumsum(change)[:-1]
        if np.abs(mass - previous).max() < 1e-7:
            break
    rank = np.cumsum(mass)
    shown = (mass > 0.01) & (rank > 0.5) & np.isfinite(ends)
    return np.array([ends, mass, np.full(ends.size, group), rank])[:, shown]
