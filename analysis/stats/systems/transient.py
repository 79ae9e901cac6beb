"""Kolmogorov's equations: D(t), R(t) and the mean time to the first stop, from all units good.

The groups are independent, so each curve of the system is the product of theirs. All their
Kolmogorov equations are integrated together by an implicit method, since repairs are often
thousands of times faster than failures.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.lives import Floats
from analysis.stats.systems.chain import Chain

_GONE = 1e-10  # a chance of no stop yet that adds nothing more to the mean
_MOST_FILL = 200_000


@dataclass(frozen=True)
class Survival:
    """R(t) is `early` until `settled`, and then falls at the constant rate `hazard`."""

    early: Callable[[Floats], Floats]
    settled: float
    hazard: float
    mean: float

    def reliability(self, t: ArrayLike) -> Floats:
        hours = np.atleast_1d(np.asarray(t, dtype=float))
        late = np.maximum(hours - self.settled, 0)
        return self.early(hours - late) * np.exp(-self.hazard * late)


def affordable(chains: Sequence[Chain]) -> bool:
    """Whether the curves take only a second or two: the equations are factored at most steps."""
    return sum(chain.factors.nnz for chain in chains) <= _MOST_FILL


def unavailability_at(chains: Sequence[Chain], hours: Floats) -> Floats:
    """1 − D(t), the other groups running on during a stop."""
    course = _integrated([chain.generator for chain in chains], hours.max())
    down = np.concatenate([~chain.up for chain in chains])
    shares = np.add.reduceat(course.sol(hours) * down[:, None], course.firsts)
    return -np.expm1(np.log1p(-shares.clip(0, 1 - 1e-16)).sum(axis=0))


def survival_of(chains: Sequence[Chain]) -> Survival:
    """Once repairs have forgotten the start, the rate of stopping is constant.

    Reading that rate from the flow into the down states, rather than integrating on, stays exact
    where a stop is rarer than the rounding of the other rates.
    """
    longest = max(sum(u.mttr for u in chain.layout.groups[0].units()) for chain in chains)
    blocks = [chain.generator[chain.up][:, chain.up] for chain in chains]
    course = _integrated(blocks, 1000 * longest, until_gone=True)

    def early(hours: Floats) -> Floats:
        return np.add.reduceat(course.sol(hours), course.firsts).clip(0, 1).prod(axis=0)

    last = np.abs(course.y[:, -1])
    left = np.add.reduceat(last, course.firsts)
    flows = np.add.reduceat(last * np.concatenate([c.stop_rates for c in chains]), course.firsts)
    hazard = float((flows / left).sum())
    points, weights = np.polynomial.legendre.leggauss(4)
    halves = np.diff(course.t)[:, None] / 2
    area = early((course.t[:-1, None] + halves * (1 + points)).ravel()) @ (halves * weights).ravel()
    mean = float(area) + float(left.prod()) / hazard if hazard else np.inf
    return Survival(early, float(course.t[-1]), hazard, mean)


def _integrated(blocks: list[Any], hours: float, *, until_gone: bool = False) -> Any:
    """scipy's solution, with `firsts`: where each block's states begin."""
    from scipy import integrate, sparse

    flows = sparse.block_diag(blocks, format="csc")
    firsts = np.cumsum([0, *(block.shape[0] for block in blocks[:-1])])
    start = np.zeros(flows.shape[0])
    start[firsts] = 1

    def gone(_t: float, shares: Floats) -> float:
        return np.add.reduceat(shares, firsts).prod() - _GONE

    gone.terminal = True  # type: ignore[attr-defined]
    course = integrate.solve_ivp(
        lambda _t, shares: flows @ shares,
        (0, hours),
        start,
        "Radau",
        dense_output=True,
        events=gone if until_gone else None,
        jac=flows,
        rtol=1e-5,
        atol=1e-11,
    )
    course.firsts = firsts
    return course
