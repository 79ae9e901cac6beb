"""Periodic replacement with minimal repair, and imperfect maintenance: no repair renews."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.laws import Law, Weibull, is_plain_weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies.ages import ages
from analysis.stats.policies.base import COSTS, DURATIONS, Policy, Rates, Rule


class Minimal(Policy):
    """Renew every T, with minimal repairs between: C = (Cp + Cc·H(T))/T."""

    name = "minimal"
    renews = False

    def _rates(self, law: Law, period: Floats) -> Rates:
        return self._per_cycle(period, law.cumulative_hazard(period), 1.0)

    def weibull_period(self, law: Weibull) -> Floats | None:
        failure, job = (getattr(self.terms, name) for name in self.stakes)
        return _power_law_period(law, job / failure)


class Availability(Minimal):
    """The same for the least downtime: A = T/(T + tc·H(T) + tp)."""

    name = "availability"
    needs = stakes = DURATIONS

    def loss(self, rates: Rates) -> Floats:
        return rates.downtime


class FailureRate(Rule, Minimal):
    """Renew when the failure rate reaches a limit (Lie and Chun 1986)."""

    name = "failure_rate"
    needs = ("rate_limit",)

    def excess(self, law: Law, period: ArrayLike) -> Floats:
        return law.hazard(period) - self.terms.rate_limit

    def weibull_period(self, law: Weibull) -> None:
        return None


class Imperfect(Policy):
    """A job every T, which resets the age but multiplies the failure rate by e^α; every Kth one
    is an overhaul: C = (Cc·H(T)·Σe^(αk) + (K − 1)·Cp + Cov)/(KT) (Gertsbakh 2000).
    """

    name = "imperfect"
    needs = (*COSTS, "overhaul_cost", "alpha")
    chooses = "cycles"
    renews = False

    def _rates(self, law: Law, period: Floats) -> Rates:
        failures = law.cumulative_hazard(period) * self._wear()
        cycles = self.terms.cycles
        return self._per_cycle(cycles * period, failures, cycles, preventive=self._planned_cost())

    def weibull_period(self, law: Weibull) -> Floats | None:
        failure = self.terms.corrective_cost * self._wear()
        return _power_law_period(law, self._planned_cost() / failure)

    @quiet()
    def _wear(self) -> Floats:
        alpha, cycles = self.terms.alpha, self.terms.cycles
        return np.where(alpha > 0, np.expm1(alpha * cycles) / np.expm1(alpha), cycles)

    def _planned_cost(self) -> float:
        return (self.terms.cycles - 1) * self.terms.preventive_cost + self.terms.overhaul_cost


class Sequential(Imperfect):
    """Imperfect jobs at shrinking intervals, of which T is the first (Nakagawa 1988).

    The cost is least when every interval ends at the same failure rate, so T settles the rest.
    """

    name = "sequential"
    broadcasts = False

    @quiet()
    def intervals(self, law: Law, period: ArrayLike) -> Floats:
        """The K intervals, along a last axis."""
        first = np.asarray(period, dtype=np.float64)[..., None]
        later = _age_at_lower_rate(law, first, self._exponents())
        return np.where(self._exponents() == 0, first, np.fmin(later, first))

    def _rates(self, law: Law, period: Floats) -> Rates:
        intervals = self.intervals(law, period)
        each = law.mapped(lambda value: np.asarray(value)[..., None])
        failures = each.cumulative_hazard(intervals) @ np.exp(self._exponents())
        return self._per_cycle(
            intervals.sum(axis=-1), failures, self.terms.cycles, preventive=self._planned_cost()
        )

    def weibull_period(self, law: Weibull) -> None:
        return None

    def _exponents(self) -> Floats:
        return self.terms.alpha * np.arange(self.terms.cycles)


def _age_at_lower_rate(law: Law, age: Floats, log_factor: Floats) -> Floats:
    """Where the failure rate is exp(`log_factor`) times lower than at `age`."""
    if is_plain_weibull(law):
        return age * np.exp(-log_factor / np.maximum(np.asarray(law.beta)[..., None] - 1, 0))
    points = ages(law)
    hazard = np.nan_to_num(np.log(law.hazard(points)), nan=-1e300, neginf=-1e300)
    # The last age at which the rate is this low: early failures do not end an interval.
    floor = np.minimum.accumulate(hazard[: _end_of_rise(hazard)][::-1])[::-1]
    level = np.log(law.hazard(age)) - log_factor
    return np.exp(np.interp(level, floor, np.log(points[: floor.size])))


def _end_of_rise(hazard: Floats) -> int:
    """One past the point at which the rate stands furthest above its earlier low."""
    low = np.minimum.accumulate(np.maximum(hazard, -700))
    return int(np.argmax(hazard - low)) + 1


@quiet()
def _power_law_period(law: Weibull, ratio: ArrayLike) -> Floats:
    """T* = η·(ratio/(β − 1))^(1/β), where `ratio` weighs the planned work against one failure."""
    beta = np.where(np.asarray(law.beta) > 1, law.beta, np.nan)
    return law.eta * (ratio / (beta - 1)) ** (1 / beta)
