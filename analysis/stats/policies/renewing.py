"""Age and block replacement, under which every failure leaves the machine as good as new."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies.base import COSTS, DURATIONS, Policy, Rates, Rule
from analysis.stats.policies.renewal_function import renewal_function

# One life in 10^11 gets this far: a job planned any later would never be done.
_LAST_HAZARD = 25.0


class Age(Policy):
    """Replace at age T or on failure: C = (Cp·R + Cc·F)/∫R (Barlow and Hunter 1960)."""

    name = "age"

    def _rates(self, law: Law, period: Floats) -> Rates:
        hazard = law.cumulative_hazard(period)
        return self._per_cycle(law.restricted_mean(period), -np.expm1(-hazard), np.exp(-hazard))

    @quiet()
    def weibull_period(self, law: Weibull) -> Floats | None:
        """Newton's method on λ(T)·∫R − F(T) = Cp/(Cc − Cp), in logarithms of H(T)."""
        gap = np.subtract(self.terms.corrective_cost, self.terms.preventive_cost)
        beta = np.where((np.asarray(law.beta) > 1) & (gap > 0), law.beta, np.nan)
        wanted, power = self.terms.preventive_cost / gap, 1 / beta
        factor = special.gamma(power)
        hazard = np.minimum(wanted / (beta - 1), _LAST_HAZARD)
        for _ in range(50):
            worn = factor * hazard ** (1 - power) * special.gammainc(power, hazard)
            value = worn + np.expm1(-hazard)
            step = np.log(wanted / value) * value / ((1 - power) * worn)
            beyond = (hazard == _LAST_HAZARD) & (step > 0)
            hazard = np.where(beyond, np.nan, np.minimum(hazard * np.exp(step), _LAST_HAZARD))
            if not np.any(np.abs(step) > 1e-7):
                break
        return law.eta * hazard**power


class Block(Policy):
    """Replace every T whatever the age, and on failure: C = (Cp + Cc·M(T))/T."""

    name = "block"

    def _rates(self, law: Law, period: Floats) -> Rates:
        return self._per_cycle(period, renewal_function(law, period), 1.0)


class Reliability(Rule, Age):
    """Replace at the age at which R falls to the target, or on failure."""

    name = "reliability"
    needs = ("target",)

    def excess(self, law: Law, period: ArrayLike) -> Floats:
        return self.terms.target - law.reliability(period)

    def weibull_period(self, law: Weibull) -> Floats:
        return law.eta * (-np.log(self.terms.target)) ** (1 / law.beta)


class Profit(Age):
    """Age replacement for the most profit in each unit of time, stops included."""

    name = "profit"
    needs = (*COSTS, *DURATIONS, "revenue")

    def loss(self, rates: Rates) -> Floats:
        """What the profit falls short of the full revenue: the costs, and the revenue lost."""
        return (rates.cost + self.terms.revenue * rates.downtime) * rates.availability

    def weibull_period(self, law: Weibull) -> None:
        return None
