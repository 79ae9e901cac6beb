"""The optimal period T* for one law, and its sensitivity: how much the exact value matters."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.stats.laws import Law, is_plain_weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies._blocks import _Block, periods_to_try
from analysis.stats.policies.ages import ages, wears_out
from analysis.stats.policies.base import Policy, Rates, Rule, Verdict
from analysis.stats.policies.renewing import Age, Block, Profit
from analysis.stats.policies.search import NOISE, first_rise, lowest_dip
from analysis.stats.policies.terms import MOST_CYCLES, Fault, TermError

# A count is raised only for a relative gain of more than this.
_WORTH_A_COUNT = 1e-7


@dataclass(frozen=True)
class Solution:
    """`policy` has its second decision made. With no `period`, `rates` are those of no job."""

    policy: Policy
    period: float | None
    rates: Rates
    verdict: Verdict

    @property
    def loss(self) -> float:
        return float(self.policy.loss(self.rates))


@quiet()
def solve(policy: Policy, law: Law) -> Solution:
    if isinstance(policy, Rule):
        return _keep_limit(policy, law)
    if not wears_out(law):
        return _no_period(policy, law, Verdict.NO_WEAR_OUT)
    if policy.chooses is None or policy.terms.knows(policy.chooses):
        return _best_period(policy, law)
    ceiling = policy.choice_ceiling(law)
    if ceiling is None:
        return _best_count(policy, policy.chooses, law)
    return _best_amount(policy, policy.chooses, law, ceiling)


@quiet()
def flat_range(policy: Policy, law: Law, within: float = 0.05) -> tuple[float, float | None] | None:
    """The periods whose loss is this close to the least. No upper end: any longer one will do."""
    best = _searched_period(policy, law)
    if best is None:
        return None
    least, grid = _loss(policy, law, np.asarray(best)), ages(law)

    def excess(period: Floats) -> Floats:
        return _loss(policy, law, period) - least - within * np.abs(least)

    low = first_rise(excess, np.append(best, grid[grid < best][::-1]))
    return low or 0.0, first_rise(excess, np.append(best, grid[grid > best]))


def periods_by_ratio(policy: Policy, law: Law, ratios: Floats) -> Floats:
    """T* if a failure weighed `ratios` times the planned job; NaN where there is none."""
    failure, job = policy.stakes
    weights = ratios * getattr(policy.terms, job)
    periods = [solve(policy.having(**{failure: weight}), law).period for weight in weights]
    return np.array(periods, dtype=np.float64)


def _loss(policy: Policy, law: Law, period: Floats) -> Floats:
    return policy.loss(policy.rates(law, period))


def _no_period(policy: Policy, law: Law, verdict: Verdict) -> Solution:
    return Solution(policy, None, policy.without_period(law), verdict)


def _with_period(policy: Policy, law: Law, period: float) -> Solution:
    return Solution(policy, period, policy.rates(law, period), Verdict.PERIOD)


def _exact_period(policy: Policy, law: Law) -> Floats | None:
    return policy.weibull_period(law) if is_plain_weibull(law) else None


def _searched_period(policy: Policy, law: Law) -> float | None:
    if isinstance(policy, _Block):
        period = lowest_dip(partial(_loss, policy, law), periods_to_try(law), costly=True)
    else:
        period = lowest_dip(partial(_loss, policy, law), ages(law))
    if period is None or not policy.renews:
        return period
    never = policy.loss(policy.without_period(law))
    return period if _loss(policy, law, np.asarray(period)) < never - NOISE * abs(never) else None


def _best_period(policy: Policy, law: Law) -> Solution:
    exact = _exact_period(policy, law)
    period = _searched_period(policy, law) if exact is None else float(exact)
    solution = _with_period(policy, law, period) if period and period < np.inf else None
    if isinstance(policy, Profit):
        solution = solution or _no_period(policy, law, Verdict.NO_GAIN)
        pays = solution.loss < policy.terms.revenue
        return solution if pays else _no_period(policy, law, Verdict.UNPROFITABLE)
    return solution or _no_period(policy, law, _why_none(policy, law))


def _why_none(policy: Policy, law: Law) -> Verdict:
    terms = policy.terms
    if isinstance(policy, Age | Block) and terms.corrective_cost <= terms.preventive_cost:
        return Verdict.FAILURE_IS_NO_DEARER
    soonest, next_soonest = _loss(policy, law, ages(law)[:2])
    return Verdict.OUT_OF_RANGE if soonest < next_soonest else Verdict.NO_GAIN


def _keep_limit(policy: Rule, law: Law) -> Solution:
    exact, grid = _exact_period(policy, law), ages(law)
    period = first_rise(partial(policy.excess, law), grid) if exact is None else float(exact)
    if period:
        return _with_period(policy, law, period)
    broken = np.any(policy.excess(law, grid) > 0)
    verdict = Verdict.LIMIT_CANNOT_BE_MET if broken else Verdict.LIMIT_NEVER_REACHED
    return _no_period(policy, law, verdict)


def _best_count(policy: Policy, name: str, law: Law) -> Solution:
    """Counts up until three in a row bring nothing."""
    best, misses = _best_period(policy.having(**{name: policy.fewest}), law), 0
    for count in range(policy.fewest + 1, MOST_CYCLES + 1):
        other = _best_period(policy.having(**{name: count}), law)
        usable = policy.renews or other.period is not None
        better = usable and other.loss < best.loss * (1 - _WORTH_A_COUNT)
        best, misses = (other, 0) if better else (best, misses + 1)
        if misses == 3:
            return best
    raise TermError(name, Fault.NO_BEST)


def _best_amount(policy: Policy, name: str, law: Law, high: float) -> Solution:
    """Narrows the range from 0, which is a real option (never patch), to `high`, which is not."""
    tried: dict[float, Solution] = {}

    def loss(amount: float) -> float:
        if amount not in tried:
            tried[amount] = _best_period(policy.having(**{name: amount}), law)
        # Among equal losses, the smallest amount.
        return float(f"{tried[amount].loss:.10g}")

    grid = np.append(0, high * np.logspace(-10, 0, 11, base=2))
    for _ in range(9):
        best = int(np.nanargmin([loss(float(amount)) for amount in grid]))
        before, at, after = grid[np.clip([best - 1, best, best + 1], 0, grid.size - 1)]
        grid = np.unique([before, (before + at) / 2, at, (at + after) / 2, after])
    if at == high:
        raise TermError(name, Fault.NO_BEST)
    return tried[float(at)]
