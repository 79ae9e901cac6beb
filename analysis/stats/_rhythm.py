"""Periodicity by Bayes factor: whether a job's dates keep a rhythm, for many series at once.

A series is weighed by a Bayes factor. With a rhythm T, a gap is near T, or near 2T or 3T after a
skip, or very short for a doubled job, or now and then anything. Without one, jobs come at random,
alone or in bursts. Customary intervals, such as a week or a month, are likelier beforehand.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import logsumexp, ndtr

from analysis.stats.lives import Flags, Floats, Ints

YEAR = 365.25
MONTH = YEAR / 12
_MONTHS = MONTH * np.array([1, 2, 3, 4, 6, 12, 18, 24, 36, 48, 60])
CUSTOMARY = np.sort([1, 7, 14, 21, 28, 30, 42, 56, 60, 84, 90, 180, *_MONTHS])
_PERIODS = np.concatenate([CUSTOMARY[1:], np.geomspace(2, 2000, 170)])
_SPREADS = np.array([0.01, 0.04, 0.1, 0.18, 0.28])  # of a gap, as a share of the period
_STEPS = {1: 0.72, 2: 0.11, 3: 0.025}  # the chance that a gap spans so many periods
_DOUBLED, _STRAY = 0.05, 0.095
_LEAST_EVIDENCE, _LEAST_IF_SHARED = np.log(25), np.log(5)
_FEWEST_PEERS = 3
_RECENT, _LATEST = 30, 6  # gaps that say what the rhythm is, and whether it has just changed
_LONGEST_GAP, _CHUNK = 6000, 2000


@dataclass(frozen=True)
class Series:
    """Whole days, each once in its `group`, sorted by group and then by day."""

    group: Ints
    day: Ints
    groups: int

    def only(self, kept: Flags) -> "Series":
        return Series(self.group[kept], self.day[kept], self.groups)

    def gaps(self, most: Ints | int) -> tuple[Ints, Ints]:
        """The group and the length of each group's last `most` gaps."""
        inside = self.group[1:] == self.group[:-1]
        group, gap = self.group[1:][inside], np.diff(self.day)[inside]
        later = np.cumsum(self.sums(group))[group] - np.arange(group.size)
        kept = later <= np.broadcast_to(most, self.groups)[group]
        return group[kept], np.minimum(gap[kept], _LONGEST_GAP)

    def sums(self, group: Ints, values: Floats | Ints | Flags | None = None) -> Floats:
        return np.bincount(group, values, self.groups).astype(float)


def periods_of(series: Series, peers: Ints) -> Floats:
    """Each group's present interval in days, or NaN where it keeps none.

    Groups with the same number in `peers` are one job on several machines. An interval that
    some of them surely keep takes less evidence in the others.
    """
    period, evidence = _periods(series, _RECENT)
    sure = np.isfinite(period) & (evidence > _LEAST_EVIDENCE)
    pairs = np.unique(peers + 1j * np.nan_to_num(period), return_inverse=True)[1]
    shared = np.bincount(pairs, sure)[pairs] >= _FEWEST_PEERS
    shared &= (series.sums(series.group) > 3) | (period > 2 * MONTH)  # not on a fortnight's record
    period = np.where(sure | (shared & (evidence > _LEAST_IF_SHARED)), period, np.nan)
    latest, evidence = _periods(series, _LATEST)
    group, gap = series.gaps(_LATEST)
    as_before = series.sums(group, np.abs(gap / period[group] - 1) < 0.25)
    changed = np.isfinite(latest + period) & (evidence > _LEAST_EVIDENCE) & (as_before == 0)
    return np.where(_daily(series), 1.0, np.where(changed, latest, period))


def extra_jobs(series: Series, period: Floats) -> Flags:
    """The jobs that fall between two others which are themselves about one period apart."""
    extra = np.zeros(series.day.size, bool)
    for _ in range(3):
        left = np.flatnonzero(~extra)
        if left.size < 2:
            break
        group, day = series.group[left], series.day[left]
        own = period[group]
        gap = np.where(group[1:] == group[:-1], np.diff(day), np.nan)
        before, after = np.append(np.nan, gap), np.append(gap, np.nan)
        misfit = np.abs(before - own) + np.abs(after - own) - np.abs(before + after - own)
        gain = np.where(before + after < 1.5 * own, misfit, 0.0)
        gain = np.where((gain == 0) & (before < 0.3 * own), 1e-9, gain)  # beside a skip or an end
        worst = (gain > 0) & (gain >= np.append(0, gain[:-1])) & (gain > np.append(gain[1:], 0))
        extra[left[worst]] = True
    return extra


def shared_periods(series: Series, peers: Ints) -> Floats:
    """For groups seen two or three times: the long customary interval that their `peers` show.

    Far more of the peers' gaps must fall on it than on as many days beside it.
    """
    found = np.full(series.groups, np.nan)
    group, gap = series.gaps(_RECENT)
    counts, size = series.sums(group), int(peers.max(initial=0)) + 1
    for period in MONTH * np.array([6, 12, 24, 36]):
        off = np.abs(gap / period - 1)
        on_it = np.bincount(peers[group], off <= 0.03, size)
        by_chance = np.bincount(peers[group], (off > 0.03) & (off <= 0.33), size) / 10
        shown = (on_it >= 5) & (on_it >= 3 * by_chance + 3 * np.sqrt(by_chance))
        near = series.sums(group, off <= 0.1)
        found[shown[peers] & (near > 0) & (near == counts)] = period
    return found


def stated_periods(series: Series, stated: Floats) -> Floats:
    """The interval that each group's text states ("yearly"), if most of its gaps bear that out."""
    group, gap = series.only(~extra_jobs(series, stated)).gaps(_LATEST)
    near = series.sums(group, np.abs(gap - stated[group]) <= np.maximum(2, 0.2 * stated[group]))
    return np.where((near > 0) & (2 * near >= series.sums(group)), stated, np.nan)


def _periods(series: Series, most: int) -> tuple[Floats, Floats]:
    """From its last `most` gaps: each group's likeliest interval, and the evidence for one."""
    rough, spread, evidence = _weighed(series, *series.gaps(most))
    group, gap = series.only(~extra_jobs(series, rough)).gaps(most)
    steps = np.maximum(1, np.round(gap / rough[group]))
    fits = (steps <= 3) & (np.abs(gap - steps * rough[group]) <= 2.5 * spread[group])
    single = series.sums(group, fits & (steps == 1))
    steady = (single >= 2) & (2 * single >= series.sums(group))
    spanned = np.maximum(1, series.sums(group, fits * steps))
    period = np.where(steady, series.sums(group, fits * gap) / spanned, np.nan)
    return _rounded(period, spread / np.sqrt(spanned)), evidence


def _rounded(period: Floats, error: Floats) -> Floats:
    """To the nearest customary interval if the dates cannot tell the two apart."""
    nearest = CUSTOMARY[np.abs(np.nan_to_num(period)[:, None] - CUSTOMARY).argmin(axis=1)]
    same = np.abs(period - nearest) <= np.clip(2 * error, 0.01 * period, 0.06 * period)
    return np.where(same, nearest, np.where(period < 10, period.round(1), period.round()))


def _daily(series: Series) -> Flags:
    """Every working day: the gaps are single days but for the weekends."""
    group, gap = series.gaps(_RECENT)
    counts = series.sums(group)
    single, short = series.sums(group, gap == 1), series.sums(group, gap <= 4)
    return (counts == _RECENT) & (single >= 0.65 * counts) & (short >= 0.9 * counts)


def _weighed(series: Series, group: Ints, gap: Ints) -> tuple[Floats, Floats, Floats]:
    """The likeliest period, its gaps' standard deviation, and the log of the Bayes factor."""
    lengths, column = np.unique(gap, return_inverse=True)
    counts = sparse.csr_array((np.ones(gap.size), (group, column)), (series.groups, lengths.size))
    period = np.repeat(_PERIODS, _SPREADS.size)
    spread = np.hypot(period * np.tile(_SPREADS, _PERIODS.size), 0.4)
    customary = np.isin(period, CUSTOMARY)
    prior = np.log(np.where(customary, 0.7 / customary.sum(), 0.3 / (~customary).sum()))
    steady = _steady_chances(lengths[:, None], period, spread)
    random = _random_chances(lengths[:, None])
    best, evidence = np.zeros(series.groups, int), np.full(series.groups, -np.inf)
    tested = np.flatnonzero(series.sums(group) >= 2)
    for start in range(0, tested.size, _CHUNK):
        own = tested[start : start + _CHUNK]
        scores = counts[own] @ steady + prior
        by_chance = logsumexp(counts[own] @ random, axis=1) - np.log(random.shape[1])
        best[own], evidence[own] = scores.argmax(axis=1), logsumexp(scores, axis=1) - by_chance
    return period[best], spread[best], evidence


def _steady_chances(gap: Ints, period: Floats, spread: Floats) -> Floats:
    chance = _DOUBLED * _geometric(gap, 1 + period / 10) + _STRAY * _geometric(gap, 1.2 * period)
    for steps, share in _STEPS.items():
        off = gap - steps * period
        chance += share * (ndtr((off + 0.5) / spread) - ndtr((off - 0.5) / spread))
    return np.log(chance + 1e-7)  # one long pause must not outweigh all the other gaps


def _random_chances(gap: Ints) -> Floats:
    alone = _geometric(gap, np.geomspace(1.2, 2000, 50))
    return np.log(np.hstack([alone, 0.7 * alone + 0.3 * _geometric(gap, 3.0)]) + 1e-7)


def _geometric(gap: Ints, mean: Floats | float) -> Floats:
    return (1 - 1 / mean) ** (gap - 1) / mean
