"""Operational time: a clock that is slow at weekends and shutdowns, fast once more is logged."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.stats.lives import Floats, Ints

_OWN_CLOCK = 0.02  # a machine with this share of the failures must not be timed by its own
_STEADY = 0.1  # failures a day, added so that a plant of one machine still has a clock
_WEEK = 7


@dataclass(frozen=True)
class Activity:
    """Machine i is watched from day `first[i]` up to `last[i]`, on line `clock[i]` of `elapsed`.

    An ordinary day counts for about 1. `open_share` is the share of weekdays that see failures.
    `changed` is the day on which the plant began to log otherwise, which may hold for only some of
    its machines.
    """

    elapsed: Floats
    clock: Ints
    first: Ints
    last: Ints
    open_share: float
    changed: int | None = None

    def between(self, machine: Ints | int, since: Ints | int, until: Ints | int) -> Floats:
        since, until = self._watched(machine, since), self._watched(machine, until)
        clock = self.clock[machine]
        return np.maximum(self.elapsed[clock, until] - self.elapsed[clock, since], 0)

    def days(self, machine: Ints | int, since: Ints | int, until: Ints | int) -> Ints:
        return np.maximum(self._watched(machine, until) - self._watched(machine, since), 0)

    def since(self, day: int) -> "Activity":
        return replace(self, first=np.clip(day, self.first, self.last))

    def until(self, day: int) -> "Activity":
        return replace(self, last=np.clip(day, self.first, self.last))

    def _watched(self, machine: Ints | int, day: Ints | int) -> Ints:
        return np.clip(day, self.first[machine], self.last[machine])


def activity_of(machine: Ints, day: Ints, first: Ints, last: Ints) -> Activity:
    """From each machine's days with a failure: those of the others, over what they usually have."""
    days = int(last.max(initial=0))
    counts = np.bincount(machine, minlength=first.size)
    rate = counts / np.maximum(last - first, 1)
    arrivals = np.bincount(first, rate, days + 1) - np.bincount(last, rate, days + 1)
    usual, seen = arrivals.cumsum()[:days], np.bincount(day, minlength=days)
    by_weekday = np.bincount(day % _WEEK, minlength=_WEEK) + 1.0
    by_weekday /= by_weekday.mean()
    steady = _STEADY * by_weekday[np.arange(days) % _WEEK]

    heavy = np.flatnonzero(counts > _OWN_CLOCK * machine.size)
    clock = np.zeros(first.size, dtype=np.int64)
    clock[heavy] = 1 + np.arange(heavy.size)
    elapsed = np.zeros((heavy.size + 1, days + 1))
    elapsed[0, 1:] = np.cumsum((seen + steady) / (usual + _STEADY))
    for line, own in enumerate(heavy, 1):
        others_seen = seen - np.bincount(day[machine == own], minlength=days)
        others_usual = np.maximum(usual - rate[own], 0)
        elapsed[line, 1:] = np.cumsum((others_seen + steady) / (others_usual + _STEADY))
    return Activity(elapsed, clock, first, last, 1 / float(np.mean(by_weekday**2)))
