"""Each place's days of failure, and the Benjamini–Hochberg procedure over the places."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.stats._screening.activity import Activity
from analysis.stats.lives import Flags, Floats, Ints

FEWEST_DAYS = 4  # a place with fewer can show nothing, and is not counted as searched
NEVER = 10**6  # days


@dataclass(frozen=True)
class Places:
    """Place `place[k]` failed on `day[k]`, in that order. Place i lies on `machine[i]`."""

    place: Ints
    day: Ints
    machine: Ints
    activity: Activity

    @classmethod
    def of(cls, place: Ints, day: Ints, machine: Ints, activity: Activity) -> "Places":
        return cls(*distinct_days(place, day), machine, activity)

    def count(self, weights: Floats | Flags | None = None) -> Floats:
        return np.bincount(self.place, weights, self.machine.size).astype(np.float64)

    @cached_property
    def counts(self) -> Floats:
        return self.count()

    @cached_property
    def exposure(self) -> Floats:
        return self.activity.between(self.machine, 0, NEVER)

    @cached_property
    def gaps(self) -> Ints:
        """Days since the place's failure before; NEVER for its first."""
        opens = np.diff(self.place, prepend=-1) != 0
        return np.where(opens, NEVER, np.diff(self.day, prepend=0))

    def hazard(self, place: Ints, day: Ints) -> Floats:
        """Failures for each unit of activity, on that side of any change in the logging."""
        changed = self.activity.changed
        if changed is None:
            return self._hazard(0, NEVER)[place]
        before, after = self._hazard(0, changed), self._hazard(changed, NEVER)
        return np.where(day < changed, before[place], after[place])

    def _hazard(self, since: int, until: int) -> Floats:
        """A day with a failure hides its others, the more so as more days have one."""
        counts, span = self.count((self.day >= since) & (self.day < until)), (since, until)
        open_days = self.activity.days(self.machine, *span) * self.activity.open_share
        share = np.clip(counts / np.maximum(open_days, 1), 1e-9, 0.99)
        exposure = np.maximum(self.activity.between(self.machine, *span), 1e-9)
        return -np.log1p(-share) / share * counts / exposure

    def by_block(self, edges: Ints) -> tuple[Floats, Floats, Floats]:
        """For each place, and between each two edges: failures, activity, and days watched."""
        blocks = edges.size - 1
        block = np.searchsorted(edges, self.day, side="right") - 1
        inside = (block >= 0) & (block < blocks)
        cell = (self.place * blocks + block)[inside]
        seen = np.bincount(cell, minlength=self.machine.size * blocks).reshape(-1, blocks)
        span = self.machine[:, None], edges[:-1], edges[1:]
        days = self.activity.days(*span)
        return seen.astype(np.float64), self.activity.between(*span), days.astype(np.float64)


def distinct_days(place: Ints, day: Ints) -> tuple[Ints, Ints]:
    """Each pair once, in order."""
    pairs = np.sort(place * NEVER + day)  # `np.unique` would hash them first, ten times slower
    return np.divmod(pairs[np.diff(pairs, prepend=pairs[:1] - 1) != 0], NEVER)


def discoveries(p_values: Floats, searched: Flags, level: float) -> Flags:
    """Benjamini and Hochberg: on average, at most `level` of those kept are flukes."""
    p_values = np.nan_to_num(p_values, nan=1.0)
    rising = np.sort(p_values[searched])
    passing = rising[rising * rising.size <= level * np.arange(1, rising.size + 1)]
    return searched & (p_values <= passing.max(initial=-np.inf))
