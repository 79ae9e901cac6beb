"""The Bayes decision: the period that is best on average over the laws a machine could have.

Everything here works on a fleet. `laws` has parameters of machines × draws, all equally likely.
A term of the policy is one number, or a column with one row a machine.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.stats.laws import Law, is_plain_weibull, quiet
from analysis.stats.lives import Flags, Floats
from analysis.stats.policies import Policy, Rates, Rule
from analysis.stats.policies.base import COSTS

# A smaller gain over running to failure is not worth a job in the plan.
LEAST_GAIN = 0.02
RANGE_LEVEL = 0.9

_SHARES = np.array([1e-10, 1e-7, 1e-5, 3e-4, 3e-3, 0.015, 0.05, 0.12, 0.25, 0.45, 0.7, 0.9, 0.99])
_BEFORE = np.array([0.8, 0.99])
_BEYOND = np.array([3.0, 12.0, 100.0])


@dataclass(frozen=True)
class Appraisal:
    """A period against running to failure. One entry a machine, NaN where there is no period.

    `gain` is a share of the policy's loss. `saving` is money for each unit of running time.
    """

    period: Floats
    rates: Rates
    baseline: Rates
    gain: Floats
    saving: Floats
    saving_low: Floats
    saving_high: Floats
    chance: Floats  # that the period beats running to failure


@dataclass(frozen=True)
class Advice:
    best: Appraisal
    worthwhile: Flags  # if not, a fixed replacement would not pay

    @property
    def period(self) -> Floats:
        return np.where(self.worthwhile, self.best.period, np.nan)


@quiet()
def advise(
    policy: Policy, laws: Law, mean_life: Floats | None = None, period: Floats | None = None
) -> Advice:
    """`mean_life` is the time between failures with no planned job, if not each law's mean.

    `period` is the best one, where that is already known. A rule's period is the one that keeps
    its limit on average, and is advised at any cost.
    """
    if period is None:
        period = (
            _limit_period(policy, laws)
            if isinstance(policy, Rule)
            else _cheapest_period(policy, laws)
        )
    best = appraise(policy, laws, period, mean_life)
    return Advice(
        best, np.isfinite(period) if isinstance(policy, Rule) else best.gain >= LEAST_GAIN
    )


@quiet()
def appraise(
    policy: Policy, laws: Law, period: Floats, mean_life: Floats | None = None
) -> Appraisal:
    rates = _rates(policy, laws, period[:, None, None]).map(lambda amount: amount[:, 0])
    baseline = _baseline(policy, laws, mean_life)
    before, gained = policy.loss(baseline), policy.loss(baseline) - policy.loss(rates)
    saved = gained if policy.stakes == COSTS else baseline.cost - rates.cost
    low, high = np.quantile(saved, [(1 - RANGE_LEVEL) / 2, (1 + RANGE_LEVEL) / 2], axis=1)
    return Appraisal(
        period=period,
        rates=rates.map(_mean),
        baseline=baseline.map(_mean),
        gain=_mean(gained) / _mean(before),
        saving=_mean(saved),
        saving_low=low,
        saving_high=high,
        chance=np.where(np.isnan(period), np.nan, _mean(gained > 0)),
    )


@quiet()
def mean_rates(policy: Policy, laws: Law, periods: Floats) -> Rates:
    """The rates at `periods` (machines × any number), averaged over the laws."""
    return _rates(policy, laws, periods[:, :, None]).map(_mean)


def _mean(values: Floats | Flags) -> Floats:
    return values.mean(axis=-1)


def _pick(laws: Law, index: Any) -> Law:
    return laws.mapped(lambda value: value[index] if np.ndim(value) else value)


def _shape(laws: Law) -> tuple[int, ...]:
    return np.broadcast_shapes(*(np.shape(value) for value in laws.parameters.values()))


def _one_by_one(policy: Policy, laws: Law, rates: Callable[[Policy, Law, int], Rates]) -> Rates:
    """For a policy that does not broadcast: machines × periods × draws."""
    machines, draws = _shape(laws)
    parts = [slice(None)] if is_plain_weibull(laws) else range(draws)

    def of_machine(machine: int) -> Rates:
        own = replace(policy, terms=policy.terms.map(lambda column: column[machine, 0]))
        each = [rates(own, _pick(laws, (machine, part)), machine) for part in parts]
        return Rates.stack(each, axis=-1).map(lambda amount: amount.reshape(-1, draws))

    return Rates.stack([of_machine(machine) for machine in range(machines)], axis=0)


def _deep(policy: Policy) -> Policy:
    """With terms that line up with machines × periods × draws."""
    return replace(policy, terms=policy.terms.map(lambda column: column[:, :, None]))


def _rates(policy: Policy, laws: Law, periods: Floats) -> Rates:
    """Machines × periods × draws, from periods of machines × periods × 1."""
    if policy.broadcasts:
        return _deep(policy).rates(_pick(laws, np.s_[:, None, :]), periods)
    missing = np.where(np.isnan(periods), np.nan, 1)
    safe = np.nan_to_num(periods, nan=1)
    rates = _one_by_one(policy, laws, lambda own, law, machine: own.rates(law, safe[machine]))
    return rates.map(lambda amount: amount * missing)


def _baseline(policy: Policy, laws: Law, mean_life: Floats | None) -> Rates:
    """Running to failure, with the policy's own way of mending failures if that is cheaper."""
    plain = policy.run_to_failure(laws.mean if mean_life is None else mean_life)
    if "repair_cost" not in policy.needs:
        return plain
    own = _one_by_one(policy, laws, lambda own, law, _: own.without_period(law))
    own = own.map(lambda amount: amount[:, 0])
    cheaper = (_mean(own.cost) < _mean(plain.cost))[:, None]
    return Rates.stack([plain, own], axis=0).map(lambda pair: np.where(cheaper, pair[1], pair[0]))


def _log_grid(laws: Law) -> Floats:
    """Rising values of ln T for each machine, from ages that nearly all lives pass to far out."""
    ages = np.median(_pick(laws, np.s_[:, None, :]).quantile(_SHARES[:, None]), axis=-1)
    ages = np.maximum(ages, 1e-12 * ages[:, -1:])
    return np.log(np.concatenate([ages[:, :1] * _BEFORE, ages, ages[:, -1:] * _BEYOND], axis=1))


def _cheapest_period(policy: Policy, laws: Law) -> Floats:
    """A coarse look with a quarter of the draws, then parabolas through ever closer points."""

    def loss(some: Law, log_periods: Floats) -> Floats:
        rates = _rates(policy, some, np.exp(log_periods)[:, :, None])
        return np.nan_to_num(np.log(_mean(_deep(policy).loss(rates))), nan=1e3, posinf=1e3)

    few = _pick(laws, np.s_[:, 2::4])
    grid = _log_grid(few)
    coarse, rows = loss(few, grid), np.arange(len(grid))
    dips = (coarse[:, 1:-1] <= coarse[:, :-2]) & (coarse[:, 1:-1] < coarse[:, 2:])
    best = np.where(dips, coarse[:, 1:-1], np.inf).argmin(axis=1) + 1
    x = np.where(dips.any(axis=1), grid[rows, best], np.nan)
    step = (grid[rows, best + 1] - grid[rows, best - 1]) / 4
    for _ in range(3):
        before, at, after = loss(laws, x[:, None] + step[:, None] * [-1, 0, 1]).T
        bend = before - 2 * at + after
        move = np.where(bend > 0, (before - after) / (2 * bend), 2 * np.sign(before - after))
        move = np.clip(move, -2, 2)
        x, step = x + step * move, step / np.where(np.abs(move) < 1, 4, 2)
    return np.exp(x)


def _limit_period(policy: Rule, laws: Law) -> Floats:
    """The first period at which the mean excess turns positive, by bisection."""
    grid = _log_grid(laws)

    def broken(log_period: Floats) -> Flags:
        return _mean(policy.excess(laws, np.exp(log_period)[:, None])) > 0

    above, rows = np.stack([broken(column) for column in grid.T], axis=1), np.arange(len(grid))
    rises = ~above[:, :-1] & above[:, 1:]
    low, high = grid[rows, rises.argmax(axis=1)], grid[rows, rises.argmax(axis=1) + 1]
    for _ in range(24):
        middle = (low + high) / 2
        late = broken(middle)
        low, high = np.where(late, low, middle), np.where(late, middle, high)
    return np.where(rises.any(axis=1), np.exp(low), np.nan)
