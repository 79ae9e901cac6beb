"""A system's availability by seeded Monte Carlo simulation, with its confidence interval."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from analysis.stats.lives import Floats
from analysis.stats.systems.chain import Steady
from analysis.stats.systems.histories import Stops, TooMuchWorkError, stops_of
from analysis.stats.systems.structure import Group, Series, Unit

LEVEL = 0.95
MOST_WORK = 2e9  # in the unit of `work_of`: a few minutes
_STEP_COST = 800  # what a step costs however few the runs, counted in runs
_EVENTS_IN_MEMORY = 1e7


@dataclass(frozen=True)
class Simulated:
    """`whole` has the other groups running on during a stop, and `bounds` are on its `down`.

    `first_stop` is the mean time to it, give or take its margin, or None if some run had none.
    """

    whole: Steady
    bounds: tuple[float, float]
    groups: tuple[Steady, ...]
    stops: int
    first_stop: float | None
    first_stop_margin: float | None


def simulate(
    series: Series,
    runs: int,
    hours: float,
    seed: int,
    watch: Callable[[float], None] = lambda share: None,
) -> Simulated:
    """`watch` is told the share that is done. Each run is counted after a warm-up."""
    if work_of(series, runs, hours) > MOST_WORK:
        raise TooMuchWorkError
    rng, begin = np.random.default_rng(seed), warm_up(series)
    steps = [steps_of(group, begin + hours) for group in series]
    batches = min(runs, int(max(runs / 2500, runs * sum(steps) / _EVENTS_IN_MEMORY)) + 1)
    tallies = []
    for batch, size in enumerate(map(len, np.array_split(np.arange(runs), batches))):
        stops = []
        for at, group in enumerate(series):
            stops.append(stops_of(group, size, begin + hours, rng, int(10 * steps[at]) + 1000))
            watch((batch + (at + 1) / len(series)) / batches)
        stops.append(_merged(stops, begin + hours))
        tallies.append([_tally(own, size, begin) for own in stops])
    lost, counts, firsts = np.concatenate(tallies, axis=2).swapaxes(0, 1)
    *groups, whole = (
        Steady(1 - float(down), float(down), float(frequency))
        for down, frequency in zip(lost.mean(1) / hours, counts.mean(1) / hours, strict=True)
    )
    longest = max(unit.mttr for group in series for unit in group.units())
    bounds = _bounds(lost[-1] / hours, longest / hours / runs)
    return Simulated(whole, bounds, tuple(groups), int(counts[-1].sum()), *_mean(firsts[-1]))


def work_of(series: Series, runs: int, hours: float) -> float:
    """About proportional to the time that a simulation takes."""
    hours += warm_up(series)
    return sum(
        steps_of(group, hours) * (len(list(group.units())) + 3) * (runs + _STEP_COST)
        for group in series
    )


def steps_of(group: Group, hours: float) -> float:
    """The failures and repairs to expect in a run, at most."""
    return sum(2 * hours / (unit.mtbf + unit.mttr) for unit in group.units())


def warm_up(series: Series) -> float:
    """Long enough for the repair queues to forget that they began empty."""
    return max(
        10 * max(unit.mttr for unit in group.units()) + 2 * sum(u.mttr for u in group.units())
        for group in series
    )


def with_constant_rates(group: Group) -> Group:
    members = (
        Unit(one.mtbf, one.mttr, one.name) if isinstance(one, Unit) else with_constant_rates(one)
        for one in group.members
    )
    return replace(group, members=tuple(members))


def _merged(stops: list[Stops], hours: float) -> Stops:
    """The system's stops: those of its groups, joined where they overlap."""
    run, start, end = (
        np.concatenate([getattr(own, name) for own in stops]) for name in ("run", "start", "end")
    )
    shift = 2 * hours * run  # lays the runs end to end
    order = np.argsort(start + shift)
    run, start, end, shift = run[order], start[order], end[order], shift[order]
    reached = np.maximum.accumulate(end + shift)
    firsts = np.flatnonzero(start + shift > np.append(-1, reached)[:-1])
    return Stops(run[firsts], start[firsts], np.maximum.reduceat(end, firsts))


def _tally(stops: Stops, runs: int, begin: float) -> list[Floats]:
    """For each run: the hours lost and the stops after `begin`, and the hour of its first stop."""
    lost = np.maximum(stops.end - np.maximum(stops.start, begin), 0)
    first = np.full(runs, np.inf)
    np.minimum.at(first, stops.run, stops.start)
    counted = stops.start >= begin
    return [np.bincount(stops.run, lost, runs), np.bincount(stops.run, counted, runs), first]


def _mean(times: Floats) -> tuple[float | None, float | None]:
    if not np.isfinite(times).all():
        return None, None
    error = times.std(ddof=1) / np.sqrt(times.size)
    return float(times.mean()), float(special.ndtri((1 + LEVEL) / 2) * error)


def _bounds(shares: Floats, one_stop: float) -> tuple[float, float]:
    """Gamma bounds on the mean (Fay and Feuer 1997), which hold with few stops or none.

    The upper one allows for one more stop, whose weight in the mean is `one_stop`.
    """

    def quantile(mean: float, variance: float, p: float) -> float:
        if not variance:
            return mean
        return float(special.gammaincinv(mean**2 / variance, p) * variance / mean)

    mean, variance = float(shares.mean()), float(shares.var(ddof=1)) / shares.size
    upper = quantile(mean + one_stop, variance + one_stop**2, (1 + LEVEL) / 2)
    return quantile(mean, variance, (1 - LEVEL) / 2), min(upper, 1.0)
