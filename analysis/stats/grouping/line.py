"""Indirect grouping on a base period: what a grouping costs.

The line may stop once every base period. A job joins every kth of those stops, keeps an interval
and stops of its own, or is dropped. A stop on which no job falls does not happen and costs
nothing (Dagpunar 1982). Periods are in one unit of calendar time, and amounts are for each unit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np

from analysis.stats.lives import Floats, Ints

# Every multiple divides the cycle, so a grouping repeats after that many base periods.
CYCLE = 2520
MULTIPLES = np.array([k for k in range(1, 25) if CYCLE % k == 0])
# A job's options are numbered: these two, then one for each multiple.
DROPPED, ALONE = 0, 1
MULTIPLE_OF = np.concatenate([[0, 0], MULTIPLES])


class Amounts(NamedTuple):
    """`planned` is the part of `cost` spent on planned work. An infinite cost forbids an option."""

    cost: Any
    planned: Any
    downtime: Any


FORBIDDEN = Amounts(inf, 0.0, 0.0)
_FORBIDDEN_EXCESS = 1e3  # worse than passing a limit by any amount


@dataclass(frozen=True)
class Job:
    """`on_stops` gives the amounts at any periods, without the set-up and the planned downtime:
    the stop bears those, once. `alone` includes both.
    """

    on_stops: Callable[[Floats], Amounts]
    alone: Amounts
    dropped: Amounts = FORBIDDEN
    crew_hours: float = 0.0
    duration: float = 0.0


@dataclass(frozen=True)
class Limits:
    budget: float = inf  # for planned work, set-ups included
    crew_hours: float = inf  # at any one stop


@dataclass(frozen=True)
class Groupings:
    """One row a grouping. A job falls on stops number offset, offset + multiple, and so on."""

    base: Ints  # a position in `Line.bases`
    options: Ints
    offsets: Ints

    @property
    def multiples(self) -> Ints:
        return MULTIPLE_OF[self.options]

    def __getitem__(self, rows: Any) -> "Groupings":
        return Groupings(self.base[rows], self.options[rows], self.offsets[rows])


@dataclass(frozen=True)
class Totals:
    """One entry a grouping. `excess` is how far it is from keeping the limits: 0 if it does."""

    cost: Floats
    planned: Floats
    stops: Floats
    crew_hours: Floats
    excess: Floats


def at_each_stop(multiples: Ints, offsets: Ints, values: Floats, combine: np.ufunc) -> Floats:
    """Stops × groupings: the `values` of the jobs that fall on each stop, combined."""
    used = np.unique(multiples[multiples > 0])
    count = len(multiples)
    stops = np.zeros((int(np.lcm.reduce(used, initial=1)), count), dtype=np.float64)
    for multiple in used:
        rows, jobs = np.nonzero(multiples == multiple)
        slots = np.zeros((multiple, count))
        combine.at(slots, (offsets[rows, jobs] % multiple, rows), values[jobs])
        laps = stops.reshape(-1, multiple, count)
        combine(laps, slots, out=laps)
    return stops


def share_of_stops_used(multiples: Ints, offsets: Ints) -> Floats:
    return at_each_stop(multiples, offsets, np.ones(multiples.shape[1]), np.maximum).mean(axis=0)


@dataclass(frozen=True)
class Line:
    """`bases` are the base periods to choose from, rising. `setup` is the cost of one stop."""

    jobs: Sequence[Job]
    bases: Floats
    setup: float
    limits: Limits = Limits()

    @cached_property
    def table(self) -> Amounts:
        """Jobs × options × bases."""
        periods, back = np.unique(np.outer(MULTIPLES, self.bases), return_inverse=True)
        table = np.empty((3, len(self.jobs), MULTIPLE_OF.size, self.bases.size))
        for at, job in enumerate(self.jobs):
            table[:, at, DROPPED] = np.array(job.dropped)[:, None]
            table[:, at, ALONE] = np.array(job.alone)[:, None]
            shared = np.array(job.on_stops(periods))
            table[:, at, ALONE + 1 :] = shared[:, back.reshape(MULTIPLES.size, -1)]
        return Amounts(*table)

    @cached_property
    def crew_hours(self) -> Floats:
        return np.array([job.crew_hours for job in self.jobs], dtype=np.float64)

    @property
    def staggers(self) -> bool:
        """Whether offsets can help. With all of them zero, the stops are fewest."""
        return bool(self.crew_hours.sum() > self.limits.crew_hours)

    def totals(self, groupings: Groupings) -> Totals:
        return self._totals(groupings.options, groupings.offsets, groupings.base[:, None])[1]

    def with_best_base(self, options: Ints, offsets: Ints) -> tuple[Groupings, Totals]:
        """Each row at its cheapest base that keeps the limits, or else at the nearest to it."""
        base, totals = self._totals(options, offsets, None)
        return Groupings(base, options, offsets), totals

    def downtime(self, groupings: Groupings) -> Floats:
        """The jobs of a stop are done side by side, so it lasts as long as its longest."""
        durations = np.array([job.duration for job in self.jobs], dtype=np.float64)
        lengths = at_each_stop(groupings.multiples, groupings.offsets, durations, np.maximum)
        own = self._summed(self.table.downtime, groupings.options, groupings.base[:, None])
        return own[:, 0] + lengths.mean(axis=0) / self.bases[groupings.base]

    def _summed(self, amount: Floats, options: Ints, base: Ints | None) -> Floats:
        """Groupings × bases: every base, or only each row's own."""
        if base is not None:
            return amount[np.arange(len(self.jobs)), options, base].sum(axis=1, keepdims=True)
        return np.add.reduce([own[chosen] for own, chosen in zip(amount, options.T, strict=True)])

    def _totals(self, options: Ints, offsets: Ints, base: Ints | None) -> tuple[Ints, Totals]:
        multiples, limits = MULTIPLE_OF[options], self.limits
        periods = self.bases if base is None else self.bases[base]
        stops = share_of_stops_used(multiples, offsets)[:, None] / periods
        cost = self._summed(self.table.cost, options, base) + self.setup * stops
        planned = self._summed(self.table.planned, options, base) + self.setup * stops
        crew = self._busiest_stop(options, offsets)
        excess = _over(planned, limits.budget) + _over(crew, limits.crew_hours)[:, None]
        excess += _FORBIDDEN_EXCESS * ~np.isfinite(cost)
        nearest = excess <= excess.min(axis=1, keepdims=True)
        best = np.where(nearest, np.nan_to_num(cost), np.inf).argmin(axis=1)
        picked = np.arange(len(options)), best
        return best, Totals(cost[picked], planned[picked], stops[picked], crew, excess[picked])

    def _busiest_stop(self, options: Ints, offsets: Ints) -> Floats:
        alone = ((options == ALONE) * self.crew_hours).max(axis=1)
        if not offsets.any():
            return np.maximum(alone, (options > ALONE) @ self.crew_hours)
        loads = at_each_stop(MULTIPLE_OF[options], offsets, self.crew_hours, np.add)
        return np.maximum(alone, loads.max(axis=0))


def _over(amount: Floats, limit: float) -> Floats:
    """The logarithm of the factor by which a limit is passed, rounding apart."""
    return np.log1p(np.maximum(amount / limit - 1 - 1e-9, 0))
