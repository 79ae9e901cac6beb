"""One policy in depth, and every policy side by side, on a machine's own law."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.stats.laws import Law
from analysis.stats.lives import Floats
from analysis.stats.policies import (
    POLICIES,
    Policy,
    Rates,
    Rule,
    Solution,
    TermError,
    flat_range,
    periods_by_ratio,
)
from analysis.studies.policy.case import Ageing, Case
from analysis.studies.policy.recommendation import Recommendation, textbook


@dataclass(frozen=True)
class Optimum:
    """The textbook optimum of a case's policy."""

    case: Case
    ageing: Ageing
    solution: Solution

    @property
    def policy(self) -> Policy:
        return self.solution.policy

    @property
    def law(self) -> Law:
        return self.ageing.law

    @property
    def settled(self) -> bool:
        """False where there is no wear, and so nothing to settle a second decision by."""
        return self.policy.chooses is None or self.policy.terms.knows(self.policy.chooses)

    @cached_property
    def run_to_failure(self) -> Rates:
        return self.policy.run_to_failure(self.ageing.mean_life(self.law))

    @property
    def rates(self) -> Rates:
        """At T*, or with no planned job."""
        stays_worn = self.solution.period is None and self.ageing.repaired
        return self.run_to_failure if stays_worn else self.solution.rates

    @cached_property
    def flat_range(self) -> tuple[float, float | None] | None:
        return flat_range(self.policy, self.law) if self.settled else None

    def curve(self, marks: Iterable[float | None]) -> tuple[Floats, Rates]:
        """Rates over periods that take in T* and the other `marks`."""
        best = self.solution.period
        shown = [period for period in (best, *marks) if period]
        reach = 2.5 * best if best else float(self.law.quantile(0.97))
        end = max([reach, *(1.15 * period for period in shown)])
        periods = np.union1d(np.linspace(end / 200, end, 200), shown)
        return periods, self.policy.rates(self.law, periods)

    def sensitivity(self) -> tuple[Floats, Floats] | None:
        """Ratios of a failure to the planned job, with today's in the middle, and T* for each."""
        if isinstance(self.policy, Rule) or not self.settled:
            return None
        failure, job = (getattr(self.policy.terms, name) for name in self.policy.stakes)
        ratios = failure / job * np.logspace(-1, 1, 17)
        ratios = ratios[(ratios * job > 0) & (ratios * job < 1e18)]
        periods = periods_by_ratio(self.policy, self.law, ratios)
        return (ratios, periods) if np.isfinite(periods).sum() > 1 else None


@dataclass(frozen=True)
class Alternative:
    """A line of the comparison. With no `optimum`, `error` or `case.missing` may say why."""

    case: Case
    optimum: Optimum | None = None
    error: TermError | None = None
    unsuited: bool = False


def alternatives(case: Case, policies: Iterable[type[Policy]]) -> list[Alternative]:
    return [_alternative(replace(case, policy=policy.name), case) for policy in policies]


def _alternative(other: Case, case: Case) -> Alternative:
    # On a worsening machine, the two kinds of policy rest on different laws.
    if case.process and POLICIES[other.policy].renews != POLICIES[case.policy].renews:
        return Alternative(other, unsuited=True)
    if other.missing or other.ageing is None:
        return Alternative(other)
    try:
        return Alternative(other, Optimum(other, other.ageing, textbook(other)))
    except TermError as error:
        return Alternative(other, error=error)


def optimum_of(found: Recommendation) -> Optimum | None:
    case = found.case
    if found.error or case.missing or case.ageing is None:
        return None
    return Optimum(case, case.ageing, found.solution)
