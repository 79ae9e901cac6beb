"""Observed lives: what every life statistic starts from."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Lives:
    """The lives of a fleet, as flat arrays. One machine is a fleet of one.

    Entry i stands for `count[i]` lives of machine `group[i]`. They ended at `time[i]` in a
    failure, or in a suspension where `failed[i]` is false. Where `lower[i]` is not NaN, the
    failure is only known to lie between `lower[i]` and `time[i]`. A group may have no lives.

    A life that came under observation at the age `entry[i]` could not have been seen to end sooner.
    One measured between dates with no time of day has a `slack[i]` of one day, and lies within that
    of `centre[i]`, which is what the dates give and may be zero or less. Its `time[i]` is then only
    a nominal length. An exact life has no slack.
    """

    time: Floats
    failed: Flags
    count: Floats
    lower: Floats
    group: Ints
    groups: int
    entry: Floats = field(default_factory=lambda: np.empty(0))
    centre: Floats = field(default_factory=lambda: np.empty(0))
    slack: Floats = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        for name in ("entry", "centre", "slack"):
            if not getattr(self, name).size:
                object.__setattr__(self, name, np.broadcast_to(0.0, self.time.shape))

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        failed: ArrayLike = True,
        *,
        count: ArrayLike = 1,
        lower: ArrayLike = np.nan,
        group: ArrayLike = 0,
        groups: int | None = None,
        entry: ArrayLike = 0,
        centre: ArrayLike = 0,
        slack: ArrayLike = 0,
    ) -> Self:
        """Build from sequences or scalars. NaN stands for no entry age, and for no slack.

        Lives that were observed for no time at all are left out: no law can fit them.
        """
        times = np.atleast_1d(np.asarray(time, dtype=np.float64))
        if not np.all(np.isfinite(times) & (times >= 0)):
            raise ValueError("lives must be finite and not negative")
        members = np.broadcast_to(np.asarray(group, dtype=np.int64), times.shape)
        counts = np.broadcast_to(np.asarray(count, dtype=np.float64), times.shape)
        entries, centres, slacks = (
            np.nan_to_num(np.asarray(values, dtype=np.float64)) for values in (entry, centre, slack)
        )
        if np.any(entries < 0):
            raise ValueError("ages at entry must not be negative")
        kept = (times > entries) & (counts > 0)

        def optional(values: Floats) -> Floats:
            if values.any():
                return np.broadcast_to(values, times.shape)[kept]
            return np.empty(0)

        return cls(
            time=times[kept],
            failed=np.broadcast_to(np.asarray(failed, dtype=np.bool_), times.shape)[kept],
            count=counts[kept],
            lower=np.broadcast_to(np.asarray(lower, dtype=np.float64), times.shape)[kept],
            group=members[kept],
            groups=int(members.max(initial=0)) + 1 if groups is None else groups,
            entry=optional(entries),
            centre=optional(centres),
            slack=optional(slacks),
        )

    def sum(self, values: ArrayLike) -> Floats:
        """For each group, the sum of `values` over its lives, counts included."""
        weights = np.asarray(values, dtype=np.float64)
        if not (self._are_single and weights.shape == self.count.shape):
            weights = self.count * weights
        if self.groups == 1:
            return weights.sum(keepdims=True)
        if self._run_starts is None:
            return np.bincount(self.group, weights, self.groups).astype(np.float64)
        sums = np.zeros(self.groups)
        sums[self.group[self._run_starts]] = np.add.reduceat(weights, self._run_starts)
        return sums

    @property
    def failures(self) -> Floats:
        return self.sum(self.failed)

    @property
    def longest(self) -> Floats:
        """Each group's longest life; 0 if it has none."""
        if self.groups == 1:
            return self.time.max(initial=0, keepdims=True)
        longest = np.zeros(self.groups)
        np.maximum.at(longest, self.group, self.time)
        return longest

    @cached_property
    def dated(self) -> Flags:
        """Which lives ended in a failure whose age is only known to a day either way."""
        return self.failed & (self.slack > 0)

    @cached_property
    def has_dates(self) -> bool:
        return bool(self.dated.any())

    @cached_property
    def has_entries(self) -> bool:
        return bool(self.entry.any())

    @cached_property
    def _are_single(self) -> bool:
        return bool(np.all(self.count == 1))

    @cached_property
    def _run_starts(self) -> Ints | None:
        """Where each group's lives begin, if the groups are in order: sums are then faster."""
        step = np.diff(self.group, prepend=-1)
        return np.flatnonzero(step) if step.size and step.min() >= 0 else None

    def spread(self, values: Floats) -> Floats:
        """From one value for each group to what broadcasts against the lives."""
        return values if self.groups == 1 else values[self.group]

    def pooled(self, keep: Flags | slice = slice(None)) -> Self:
        """These lives, or those that `keep` picks, as a single group."""
        kept = self.picked(keep)
        return replace(kept, group=np.zeros(kept.time.size, dtype=np.int64), groups=1)

    def picked(self, rows: Flags | Ints | slice) -> Self:
        """The lives that `rows` picks, still in their groups."""
        names = ["time", "failed", "count", "lower", "group"]
        if self.has_entries:
            names.append("entry")
        if self.has_dates:
            names += ["centre", "slack"]
        columns = {name: getattr(self, name)[rows] for name in names}
        return type(self)(**columns, groups=self.groups)

    def of_group(self, group: int) -> Self:
        return self.pooled(self.group == group)
