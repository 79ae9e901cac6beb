"""The conditional parametric bootstrap: samples observed the way the real lives were."""

from dataclasses import replace

import numpy as np

from analysis.stats._days import spread_over_days
from analysis.stats.laws import Law
from analysis.stats.likelihood import in_interval, subset
from analysis.stats.lives import Flags, Floats, Lives
from analysis.stats.ranks import product_limit

# Scaled for the sample's size, the tests' statistics have settled on their limit laws by here.
_MOST_LIVES = 2000
_TICKS = 6000  # in a unit of time: both minutes and thousandths are whole numbers of them


class Resampler:
    """Keeps the suspensions (Davison and Hinkley 1997, conditional bootstrap) and the rounding.

    Lives are dated by day, and enter late, as the real ones did.
    """

    def __init__(self, law: Law, lives: Lives) -> None:
        self.law, self.step = law, rounding_steps(lives)[0]
        self.inspections = inspection_ages(lives)
        self.dates = lives.picked(lives.dated)
        self.dated_share = self.dates.count.sum() / max(lives.failures[0], 1)
        lives = spread_over_days(lives, law)
        # With late entry, what ends observation is the time under watch, and not the age.
        by_watch = np.lexsort((~lives.failed, lives.time - lives.entry))
        entry = lives.entry[by_watch]
        lives = replace(lives, time=lives.time - lives.entry, entry=np.empty(0)).picked(by_watch)
        n = lives.count.sum()
        size = int(min(n, _MOST_LIVES))
        rows = np.searchsorted(np.cumsum(lives.count), (np.arange(size) + 0.5) * n / size)
        self.units, self.entry = subset(lives, rows), entry[rows]
        self.ages = np.append(lives.time, np.inf)
        self.withdrawn = product_limit(replace(lives, failed=~lives.failed))[1]
        self.withdrawn_before = self.withdrawn[rows]

    def draw(self, rng: np.random.Generator, samples: int) -> Lives:
        """A fleet of samples."""
        shape = samples, self.units.time.size
        # A life that failed would have been suspended at some later age, drawn from the others'.
        share = self.withdrawn_before + (1 - self.withdrawn_before) * rng.random(shape)
        later = self.ages[np.searchsorted(self.withdrawn, share, side="right")]
        limit = self.entry + np.where(self.units.failed, later, self.units.time)
        # Past its entry; and above zero, where a normal law is concerned.
        below = np.minimum(self.law.failure_probability(self.entry), 1 - 1e-9)
        if below.any():
            life = self.law.quantile(rng.uniform(below, 1, shape))
        else:
            life = self.law.sample(rng, shape)
        if self.entry.any() or self.dates.time.size:
            return self._one_by_one(rng, life, limit)
        if self.inspections is not None:
            limit = np.minimum(limit, self.inspections[-1])
            life = np.append(self.inspections, np.inf)[np.searchsorted(self.inspections, life)]
        elif self.step:
            life = np.maximum(np.round(life / self.step), 1) * self.step
        return self._observed(life, limit)

    def _one_by_one(self, rng: np.random.Generator, life: Floats, limit: Floats) -> Lives:
        time, failed = np.minimum(life, limit).ravel(), (life <= limit).ravel()
        group, entry = np.indices(life.shape)[0].ravel(), np.tile(self.entry, len(life))
        if not self.dates.time.size:
            return Lives.of(time, failed, group=group, groups=len(life), entry=entry)
        # Each takes after a real life: its day, and the part of a day that its stops took.
        model = rng.integers(self.dates.time.size, size=time.size)
        slack = self.dates.slack[model] * (rng.random(time.size) < self.dated_share)
        day = self.dates.slack[model]
        stopped = -self.dates.centre[model] % day
        centre = np.floor((time + stopped) / day + rng.random(time.size)) * day - stopped
        time = np.where(failed & (slack > 0), np.maximum(centre, (centre + day) / 3), time)
        return Lives.of(
            time, failed, group=group, groups=len(life), entry=entry, centre=centre, slack=slack
        )

    def _observed(self, life: Floats, limit: Floats) -> Lives:
        time, failed = _sorted_rows(np.minimum(life, limit), life <= limit)
        # Equal lives become one entry with a count, so that grouped data stays quick to fit.
        new = (np.diff(time, prepend=-1) > 0) | np.diff(failed, prepend=True)
        count = np.diff(np.flatnonzero(new), append=new.size)
        time, failed, group = time[new], failed[new], np.nonzero(new)[0]
        lower = np.full(time.size, np.nan)
        if self.inspections is not None:
            lower[failed] = self.inspections[np.searchsorted(self.inspections, time[failed]) - 1]
        return Lives.of(time, failed, count=count, lower=lower, group=group, groups=len(life))


def _sorted_rows(time: Floats, failed: Flags) -> tuple[Floats, Flags]:
    """Each row by time, failures first, in a tenth of the time that `np.lexsort` takes.

    Positive floats sort as their bits do, and their sign bit makes room for the mark.
    """
    keys = np.sort(time.view(np.uint64) << 1 | ~failed)
    return (keys >> 1).view(np.float64), keys & 1 == 0


def rounding_steps(lives: Lives) -> Floats:
    """For each group, the step to which its failure times were rounded, such as a day; or 0."""
    ticks = np.round(np.minimum(lives.time * lives.failed * _TICKS, 2**53 - 1)).astype(np.int64)
    steps = np.zeros(lives.groups, dtype=np.int64)
    np.gcd.at(steps, lives.group, ticks)
    days = lives.sum(lives.slack * lives.dated) / np.maximum(lives.failures, 1)
    return np.where(days > 0, days, np.where(steps > 1, steps / _TICKS, 0))


def inspection_ages(lives: Lives) -> Floats | None:
    """The ages, from 0, at which all items were inspected; None if they were not seen so."""
    between = in_interval(lives)
    if not between.any() or np.any(lives.failed & ~between) or lives.has_entries:
        return None
    ages = np.unique(np.concatenate([[0], lives.lower[between], lives.time[between]]))
    previous = ages[np.searchsorted(ages, lives.time[between]) - 1]
    if np.any(previous != lives.lower[between]):
        return None
    return np.union1d(ages, lives.time.max())
