"""Steady-state availability: each group by its Markov chain, or simulated if that is too large."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.stats.systems import simulation
from analysis.stats.systems.chain import Allowance, Chain, Steady
from analysis.stats.systems.histories import TooMuchWorkError
from analysis.stats.systems.structure import Series
from analysis.stats.systems.transient import Survival, affordable, survival_of

_SHORT_WORK, _SHORT_RUNS, _SEED = 2e7, 1000, 1
_NEVER = 1e-300  # stands for a share of time that underflows


@dataclass(frozen=True)
class Solution:
    """A group that has no chain is among those that were `simulated`, with constant rates."""

    series: Series
    chains: tuple[Chain | None, ...]
    groups: tuple[Steady, ...]
    simulated: simulation.Simulated | None = None

    @cached_property
    def running_on(self) -> Steady:
        return running_on(self.groups)

    @cached_property
    def stopped(self) -> Steady:
        return stopped(self.groups)

    @property
    def solved(self) -> list[Chain]:
        return [chain for chain in self.chains if chain]

    @property
    def bounds(self) -> tuple[float, float] | None:
        """On `running_on.down`, where part of it was simulated."""
        if self.simulated is None:
            return None
        exact = running_on([chain.steady for chain in self.solved])
        lower, upper = (exact.down + exact.up * bound for bound in self.simulated.bounds)
        return lower, upper

    @property
    def has_curves(self) -> bool:
        """Whether D(t), R(t) and the mean time to the first stop can be had from the chains."""
        return self.simulated is None and affordable(self.solved)

    @cached_property
    def survival(self) -> Survival | None:
        return survival_of(self.solved) if self.has_curves else None


def solve(series: Series) -> Solution:
    """Raises `TooMuchWorkError` if neither a chain nor a short simulation can answer."""
    chains = tuple(map(Allowance().chain_of, series))
    large = tuple(group for group, chain in zip(series, chains, strict=True) if chain is None)
    simulated = _short_simulation(large) if large else None
    estimates = iter(simulated.groups if simulated else ())
    groups = tuple(chain.steady if chain else next(estimates) for chain in chains)
    return Solution(series, chains, groups, simulated)


def running_on(groups: Sequence[Steady]) -> Steady:
    """ΠD: the other groups run on, and can fail, while one is down."""
    up, down = 1.0, 0.0
    for group in groups:
        up, down = up * group.up, down + up * group.down
    return Steady(up, down, up * _stops_per_hour_up(groups))


def stopped(groups: Sequence[Steady]) -> Steady:
    """1/(Σ1/D − (m − 1)): nothing fails or is repaired in the other groups while one is down."""
    odds = sum(map(_odds, groups))
    return Steady(1 / (1 + odds), odds / (1 + odds), _stops_per_hour_up(groups) / (1 + odds))


def downtime_shares(groups: Sequence[Steady]) -> list[float]:
    """Exact where the rest is stopped, since two groups are then never down together."""
    total = sum(map(_odds, groups))
    return [_odds(group) / total if total else math.nan for group in groups]


def _odds(group: Steady) -> float:
    return group.down / max(group.up, _NEVER)


def _stops_per_hour_up(groups: Sequence[Steady]) -> float:
    return sum(group.frequency / max(group.up, _NEVER) for group in groups)


def _short_simulation(large: Series) -> simulation.Simulated:
    """As many hours as about a second allows."""
    series, warm_up = tuple(map(simulation.with_constant_rates, large)), simulation.warm_up(large)
    hours = warm_up * (_SHORT_WORK / simulation.work_of(series, _SHORT_RUNS, 0) - 1)
    if hours < warm_up / 2:
        raise TooMuchWorkError
    return simulation.simulate(series, _SHORT_RUNS, hours, _SEED)
