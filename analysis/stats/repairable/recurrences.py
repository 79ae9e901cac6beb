"""Recurrent events: the successive failures of machines, which every trend statistic reads."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.lives import Flags, Floats, Ints, Lives


@dataclass(frozen=True)
class Recurrences:
    """The failures of a fleet, as flat arrays. One machine is a fleet of one.

    Failure i struck `machine[i]` at `age[i]`, counted from the start of its observation; failures
    are in order of machine, then of age. Machine m was observed up to the age `end[m]`, and belongs
    to `group[m]`. Results come one a group, and each machine is its own group until `pooled`.
    """

    age: Floats
    machine: Ints
    end: Floats
    group: Ints
    groups: int

    @classmethod
    def of(cls, age: ArrayLike, end: ArrayLike, *, machine: ArrayLike = 0) -> Self:
        """Build from ages in any order, and one end for each machine.

        An end that equals the machine's last failure means that observation stopped because of
        it. Failures at age zero are left out: they are where observation starts.
        """
        ages = np.atleast_1d(np.asarray(age, dtype=np.float64))
        ends = np.atleast_1d(np.asarray(end, dtype=np.float64))
        machines = np.broadcast_to(np.asarray(machine, dtype=np.int64), ages.shape)
        if not (np.all(np.isfinite(ends) & (ends >= 0)) and np.all(ages >= 0)):
            raise ValueError("ages and ends must be finite and not negative")
        if np.any(ages > ends[machines]):
            raise ValueError("a failure cannot come after the end of observation")
        step = np.diff(machines)
        in_order = np.all((step > 0) | ((step == 0) & (np.diff(ages) >= 0)))
        order = np.arange(ages.size) if in_order else np.lexsort((ages, machines))
        order = order[ages[order] > 0]
        return cls(ages[order], machines[order], ends, np.arange(ends.size), ends.size)

    @classmethod
    def of_lives(cls, lives: Lives) -> Self:
        """Lay each group's lives end to end. They must be single lives, in order of time."""
        if np.any(lives.count != 1) or not np.all(np.isnan(lives.lower)):
            raise ValueError("grouped and interval lives have no order in time")
        order = np.argsort(lives.group, kind="stable")
        machine, failed = lives.group[order], lives.failed[order]
        firsts = np.flatnonzero(np.diff(machine)) + 1
        age = np.concatenate([np.cumsum(own) for own in np.split(lives.time[order], firsts)])
        end = np.zeros(lives.groups)
        np.maximum.at(end, machine, age)
        return cls.of(age[failed], end, machine=machine[failed])

    def lives(self) -> Lives:
        """The gaps between failures, then the open stretches as suspensions; a group a machine."""
        machines = np.arange(self.end.size)
        return Lives.of(
            np.append(self.gaps, self.end - self.last_age),
            np.arange(self.age.size + machines.size) < self.age.size,
            group=np.append(self.machine, machines),
            groups=machines.size,
        )

    def pooled(self) -> Self:
        """The same machines, as a single group."""
        return replace(self, group=np.zeros_like(self.group), groups=1)

    def of_machine(self, machine: int) -> Self:
        return self.of(self.age[self.machine == machine], self.end[machine])

    def sum_by_machine(self, values: ArrayLike) -> Floats:
        """For each machine, the sum of `values`, which are given one a failure."""
        weights = np.broadcast_to(np.asarray(values, dtype=np.float64), self.age.shape)
        return np.bincount(self.machine, weights, self.end.size).astype(np.float64)

    def sum_by_group(self, values: ArrayLike) -> Floats:
        """For each group, the sum of `values`, which are given one a machine."""
        weights = np.broadcast_to(np.asarray(values, dtype=np.float64), self.end.shape)
        return np.bincount(self.group, weights, self.groups).astype(np.float64)

    def sum(self, values: ArrayLike) -> Floats:
        """For each group, the sum of `values`, which are given one a failure."""
        return self.sum_by_group(self.sum_by_machine(values))

    @cached_property
    def failures(self) -> Floats:
        return self.sum(1)

    @cached_property
    def rank(self) -> Ints:
        """How many failures of the same machine came before each failure."""
        counts = np.bincount(self.machine, minlength=self.end.size)
        return np.arange(self.age.size) - (np.cumsum(counts) - counts)[self.machine]

    @property
    def gaps(self) -> Floats:
        """The time from the previous failure, or from the start, to each failure."""
        return np.where(self.rank == 0, self.age, np.diff(self.age, prepend=0.0))

    @property
    def last_age(self) -> Floats:
        """For each machine, its age at its last failure, or zero."""
        last = np.zeros(self.end.size)
        np.maximum.at(last, self.machine, self.age)
        return last

    @cached_property
    def free(self) -> Flags:
        """False for a failure that closed the observation: it could not have fallen elsewhere."""
        is_last = np.diff(self.machine, append=-1) != 0
        return ~(is_last & (self.age == self.end[self.machine]))
