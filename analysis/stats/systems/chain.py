"""One group's Markov chain, as a sparse matrix, and its steady state."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.stats.systems.states import State, all_good, good_counts, moves
from analysis.stats.systems.structure import Group, Layout

MOST_STATES, _FEW_STATES = 2000, 30


@dataclass(frozen=True)
class Steady:
    """The long run: the shares of time `up` and `down`, and the stops an hour.

    Both shares are kept, as either may be too small to be read from the other.
    """

    up: float
    down: float
    frequency: float


@dataclass(frozen=True, eq=False)
class Chain:
    """`rates[i, j]` is the rate from state i to state j. In state 0 every unit is good."""

    layout: Layout
    states: list[State]
    up: Flags
    rates: Any

    @cached_property
    def generator(self) -> Any:
        """Q transposed, so that dp/dt = generator @ p."""
        from scipy import sparse

        return (self.rates.T - sparse.diags_array(self.rates.sum(axis=1))).tocsc()

    @cached_property
    def stop_rates(self) -> Floats:
        """For each state that is up, the rate of going down."""
        return (self.rates @ ~self.up)[self.up]

    @cached_property
    def factors(self) -> Any:
        """The LU factors of the generator, given a slight leak so that it is not singular."""
        from scipy import sparse
        from scipy.sparse.linalg import splu

        leak = sparse.diags_array(1e-10 * self.generator.diagonal())
        return splu((self.generator + leak).tocsc())

    @cached_property
    def probabilities(self) -> Floats:
        """Solved relative to the likeliest state, which keeps the digits of the rarest ones."""
        from scipy.sparse.linalg import spsolve

        flows, size = self.generator, len(self.states)
        likeliest = np.argmax(np.abs(self.factors.solve(np.ones(size))))
        others = np.flatnonzero(np.arange(size) != likeliest)
        weights = np.ones(size)
        inflow = flows[:, [likeliest]].toarray()[others, 0]
        weights[others] = np.abs(spsolve(flows[others][:, others], -inflow))
        return weights / weights.sum()

    @cached_property
    def steady(self) -> Steady:
        up, down = self.probabilities[self.up], self.probabilities[~self.up]
        up_share, down_share = (min(float(part.sum()), 1.0) for part in (up, down))
        return Steady(up_share, down_share, float(up @ self.stop_rates))


class Allowance:
    """Builds chains until `arrows` have been followed in all, so that the work is bounded."""

    def __init__(self, arrows: int = 40_000) -> None:
        self.left = arrows

    def chain_of(self, group: Group) -> Chain | None:
        """None if it is too large."""
        from scipy import sparse

        layout = Layout(group, lumped=True)
        states, up, arrows = [all_good(layout)], [], []
        numbers = {states[0]: 0}
        for source, state in enumerate(states):
            # Small chains cost next to nothing, and are still built once the allowance is spent.
            if len(states) > (MOST_STATES if self.left > 0 else _FEW_STATES):
                return None
            good = good_counts(layout, state)
            up.append(bool(good[0]))
            for after, rate in moves(layout, state, good):
                self.left -= 1
                if rate:
                    if numbers.setdefault(after, len(states)) == len(states):
                        states.append(after)
                    arrows.append((rate, source, numbers[after]))
        rates, *ends = zip(*arrows, strict=True)
        matrix = sparse.csr_array((rates, tuple(ends)), shape=(len(states), len(states)))
        return Chain(layout, states, np.array(up), matrix)
