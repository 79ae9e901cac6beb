"""Variants of block replacement, solved as Markov renewal processes.

The state of a part is the time left to its planned replacement when it is fitted. That range is
cut into cells, and a failure moves the chain to the cell in which the next part is fitted.
"""

from typing import ClassVar

import numpy as np

from analysis.stats.laws import Law
from analysis.stats.lives import Floats
from analysis.stats.policies.ages import ages
from analysis.stats.policies.base import COSTS, Policy, Rates

_CELLS = 20
_EDGES = np.linspace(0, 1, _CELLS + 1)
# In median lives. Beyond it the cells are too coarse, and no rate is given.
_LONGEST_PERIOD = 5


class _Block(Policy):
    broadcasts = False

    def choice_ceiling(self, law: Law) -> float:
        return 2 * _LONGEST_PERIOD * float(law.quantile(0.5))


class ModifiedBlock(_Block):
    """Replace on failure, and every T unless younger than t0 (Berg and Epstein 1976).

    A t0 above T counts as T.
    """

    name = "modified_block"
    chooses = "keep_until"

    def _rates(self, law: Law, period: Floats) -> Rates:
        period = _within_reach(law, period)[..., None]
        edges = np.minimum(self.terms.keep_until, period) + period * _EDGES
        # The cycle's first part has a whole period to go.
        to_go = np.concatenate([period, _middles(edges)], axis=-1)
        # A part fitted just before a planned date is kept until the one after.
        moves = _moves(law, to_go, edges) + _moves(law, to_go, np.maximum(edges - period, 0))
        fitted = _parts_fitted(moves)
        running = _deeper(law, 1).restricted_mean(to_go)
        running = running[..., 0] + (fitted * running[..., 1:]).sum(axis=-1)
        return self._per_cycle(running, fitted.sum(axis=-1), 1.0)


class UsedSpares(_Block):
    """As block replacement, but a failure later than r in the period gets a used part (Tango 1978).

    Used parts are those taken out at planned dates, so they have the age T. They never run short.
    """

    name = "used_spares"
    needs: ClassVar[tuple[str, ...]] = (*COSTS, "used_cost")
    chooses = "used_from"

    def _rates(self, law: Law, period: Floats) -> Rates:
        terms, period = self.terms, _within_reach(law, period)[..., None]
        late = np.maximum(period - terms.used_from, 0)
        used_edges, new_edges = late * _EDGES, late + (period - late) * _EDGES
        edges = np.concatenate([used_edges, new_edges[..., 1:]], axis=-1)
        from_used = _moves(law, _middles(used_edges), edges, age=period[..., None])
        moves = [_moves(law, period, edges), from_used, _moves(law, _middles(new_edges), edges)]
        fitted = _parts_fitted(np.concatenate(moves, axis=-2))
        used, new = fitted[..., :_CELLS].sum(axis=-1), fitted[..., _CELLS:].sum(axis=-1)
        corrective = terms.used_cost * used + terms.corrective_cost * new
        return self._per_cycle(period[..., 0], used + new, 1.0, corrective=corrective)


def periods_to_try(law: Law) -> Floats:
    """The law's `ages` that have a rate, and only a few of those that nearly all lives pass."""
    grid = ages(law)
    grid = grid[np.isfinite(_within_reach(law, grid))]
    early = grid < min(law.quantile(0.002), 0.2 * law.quantile(0.5))
    return np.concatenate([grid[early][::8], grid[~early]])


def _within_reach(law: Law, period: Floats) -> Floats:
    return np.where(period <= _LONGEST_PERIOD * law.quantile(0.5), period, np.nan)


def _middles(edges: Floats) -> Floats:
    return (edges[..., :-1] + edges[..., 1:]) / 2


def _deeper(law: Law, axes: int) -> Law:
    """The same laws, to line up with arrays that have more last axes."""
    return law.mapped(lambda value: np.reshape(value, np.shape(value) + (1,) * axes))


def _moves(law: Law, to_go: Floats, edges: Floats, age: Floats | float = 0.0) -> Floats:
    """States × cells: the chance that a part fitted at `age` fails in each cell of time to go."""
    law, life = _deeper(law, 2), np.maximum(to_go[..., :, None] - edges[..., None, :], 0)
    failed = -np.expm1(law.cumulative_hazard(age) - law.cumulative_hazard(age + life))
    return -np.diff(failed, axis=-1)


def _parts_fitted(moves: Floats) -> Floats:
    """The mean number of parts fitted on failure in each cell, over one cycle.

    The first line of `moves` is that of the cycle's first part. NaN where parts would so often
    fail within their own cell that the cells cannot count them.
    """
    staying = np.diagonal(moves[..., 1:, :], axis1=-2, axis2=-1)
    countable = np.isfinite(moves).all(axis=(-2, -1)) & (staying < 0.3).all(axis=-1)
    # A part always has some chance to reach its planned date, which rounding must not take away.
    countable &= moves[..., 1:, :].sum(axis=-1).min(axis=-1) < 1 - 1e-9
    moves = np.where(countable[..., None, None], moves, 0)
    balance = np.eye(moves.shape[-1]) - moves[..., 1:, :].swapaxes(-2, -1)
    fitted = np.linalg.solve(balance, moves[..., 0, :, None])[..., 0]
    return np.where(countable[..., None], fitted, np.nan)
