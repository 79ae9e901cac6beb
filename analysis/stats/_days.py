"""Doubly interval-censored lives: those measured between two dates with no time of day.

A life begins at any moment of its first day, so one of t days is recorded as k days with the chance
1 − |t − k|. The chance of a record of k days is therefore the mean of R over the day before k, less
its mean over the day after. A plain interval from k − 1 to k + 1 would blur lives twice as much.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analysis.stats.laws import Exponential, Law, quiet
from analysis.stats.lives import Floats, Ints, Lives

# Gauss's rule of two points, over one day.
_NODES = np.array([[0.5 - 0.5 / np.sqrt(3)], [0.5 + 0.5 / np.sqrt(3)]])
_GOLDEN = (np.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Days:
    """The chance of each life's record is Σ `weights`·(R(`ages`) − R(0)).

    The first two rows stand for the day before, and the last two for the day after. Each covers
    only the part of its day that lies above the age of zero.
    """

    ages: Floats
    weights: Floats

    @classmethod
    def of(cls, centre: Floats, slack: Floats) -> Self:
        before = np.clip(centre / slack, 0, 1)
        after = np.clip(centre / slack + 1, 0, 1)
        ages = np.vstack(
            [centre - before * slack * _NODES[::-1], centre + slack - after * slack * _NODES[::-1]]
        )
        return cls(np.maximum(ages, 0), np.array([before, before, -after, -after]) / 2)

    def shares(self, law: Law) -> tuple[Floats, Floats, Floats]:
        """A hazard H; and, in units of exp(−H), the chances of a longer record and of this one."""
        hazards = [law.cumulative_hazard(ages) for ages in self.ages]
        unit = np.where(self.weights[0] == 0.5, hazards[0], law.cumulative_hazard(0))
        lost = [np.expm1(unit - hazard) for hazard in hazards]
        after = self.weights[2] * (lost[2] + lost[3])
        return unit, 1 - after, self.weights[0] * (lost[0] + lost[1]) + after


def finest_age(lives: Lives) -> float:
    """Half a day, for dated lives, which say nothing of the ages below it. Or 0."""
    return float(lives.slack[lives.dated].max(initial=0)) / 2


def log_chance(law: Law, lives: Lives) -> Floats:
    """Of each record. All of `lives` must be dated failures."""
    unit, _longer, chance = Days.of(lives.centre, lives.slack).shares(law)
    return np.log(chance) - unit


@quiet()
def spread_over_days(lives: Lives, laws: Law | None = None) -> Lives:
    """The lives as exact ones, for a method that needs an age for each failure.

    Those of the same number of days are spaced out as each group's law would space them. With no
    `laws`, that is a constant rate: it may hide a little wear, but cannot make any up.
    """
    if not lives.has_dates:
        return lives
    dated = lives.picked(lives.dated)
    steady = Exponential(lives.failures / lives.sum(lives.time - lives.entry))
    place = _places(dated)
    age = _age_at(steady, dated, place)
    if laws is not None:
        fitted = _age_at(laws, dated, place)
        age = np.where(np.abs(fitted - dated.centre) <= dated.slack, fitted, age)
    time = lives.time.copy()
    time[lives.dated] = np.where(age > 0, age, dated.time)
    return replace(lives, time=time, centre=time, slack=np.zeros(time.size))


def _age_at(laws: Law, lives: Lives, place: Floats) -> Floats:
    """The age that lies a share `place` of the way through the chance of each record."""
    law = laws.mapped(lambda value: value[lives.group] if np.ndim(value) else value)
    unit, longer, chance = Days.of(lives.centre, lives.slack).shares(law)
    hazard = unit - np.log(longer + (1 - place) * chance)
    age = law.quantile(-np.expm1(-hazard))
    # So far out that F rounds to 1, a day no longer matters.
    return np.where(hazard < 25, age, lives.centre)


def _places(lives: Lives) -> Floats:
    """Even steps from 0 to 1 among the lives of a group that have the same number of days."""
    days = np.ceil(lives.centre / lives.slack - 1e-6).clip(min=0)
    by_group = np.argsort(lives.group, kind="stable")
    # Shuffled in a way that depends on the group alone: in time order, they would make a trend.
    shuffle = np.empty(days.size)
    shuffle[by_group] = _rank_in_run(lives.group[by_group])[0] * _GOLDEN % 1
    tie = lives.group * (days.max() + 1) + days
    order = np.argsort(tie + shuffle / 2)
    rank, size = _rank_in_run(tie[order])
    # Next to zero it is ln t that counts: each step stands at its geometric mean.
    geometric = (rank + 1) * ((rank + 1) / np.maximum(rank, 1)) ** rank / np.e
    place = np.empty(days.size)
    place[order] = np.where(days[order] == 0, geometric, rank + 0.5) / size
    return place


def _rank_in_run(values: Floats | Ints) -> tuple[Ints, Ints]:
    """For each of sorted values, how many equal ones come before it, and how many there are."""
    starts = np.flatnonzero(np.diff(values, prepend=-1))
    sizes = np.diff(starts, append=values.size)
    return np.arange(values.size) - np.repeat(starts, sizes), np.repeat(sizes, sizes)
