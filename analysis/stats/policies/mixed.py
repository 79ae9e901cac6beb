"""Repair-limit policies: some failures are patched, others replaced, at age T at the latest.

A patch is a minimal repair and costs `repair_cost`. A failure that ends in a replacement costs
Cc, and the replacement at T costs Cp. Each policy lies between `age` and `minimal`.
"""

from abc import abstractmethod
from typing import ClassVar

import numpy as np
from scipy import special

from analysis.stats.laws import Law
from analysis.stats.lives import Floats
from analysis.stats.policies.base import COSTS, Policy, Rates
from analysis.stats.policies.running import beyond_age, until_failure


class _Mixed(Policy):
    needs: ClassVar[tuple[str, ...]] = (*COSTS, "repair_cost")
    broadcasts = False

    def without_period(self, law: Law) -> Rates:
        if self.chooses and not self.terms.knows(self.chooses):
            return super().without_period(law)
        return self.rates(law, np.inf)

    def _patching(self, running: Floats, patched: Floats, replaced: Floats) -> Rates:
        corrective = self.terms.repair_cost * patched + self.terms.corrective_cost * replaced
        return self._per_cycle(running, patched + replaced, 1 - replaced, corrective=corrective)


class NthFailure(_Mixed):
    """Replace at T or at the Nth failure (Nakagawa and Kowada 1983)."""

    name = "nth_failure"
    chooses = "failure_limit"

    def _rates(self, law: Law, period: Floats) -> Rates:
        limit, hazard = self.terms.failure_limit, law.cumulative_hazard(period)
        running = until_failure(law, period, count=limit)
        # The failures by T are Poisson, of mean H(T): this is their mean when cut off at N.
        replaced, fewer = special.gammainc(limit, hazard), special.pdtr(limit - 2, hazard)
        failures = limit * replaced + np.where(fewer > 0, hazard * fewer, 0)
        return self._patching(running, failures - replaced, replaced)


class RepairThenReplace(_Mixed):
    """Patch until age t0, then replace at the next failure or at T (Tahara and Nishida 1975)."""

    name = "repair_then_replace"
    chooses = "repair_until"

    def _rates(self, law: Law, period: Floats) -> Rates:
        switch = self.terms.repair_until
        patched = law.cumulative_hazard(np.minimum(switch, period))
        after = beyond_age(law, period, switch)
        replaced = -np.expm1(patched - law.cumulative_hazard(period))
        return self._patching(np.minimum(switch, period) + after, patched, replaced)

    def choice_ceiling(self, law: Law) -> float:
        """Patching pays no longer than until a patch's cost × λ(t0) is what `age` costs."""
        terms, grid = self.terms, law.quantile(0.632) * np.logspace(-3, 6, 73)
        dearest = max(terms.corrective_cost, terms.preventive_cost) / law.mean
        too_late = (terms.repair_cost * law.hazard(grid) > dearest) & (grid > law.mean)
        return 2 * float(grid[too_late].min(initial=grid[-1]))


class _ByChance(_Mixed):
    """Each failure renews with a probability p, so a cycle outlasts t with probability R(t)^p."""

    @abstractmethod
    def _failure(self) -> tuple[float, float, float]:
        """p, and the mean cost and the mean downtime of a failure."""

    def _rates(self, law: Law, period: Floats) -> Rates:
        chance, cost, time = self._failure()
        chance = max(chance, 1e-100)
        running = until_failure(law, period, chance=chance)
        replaced = -np.expm1(-chance * law.cumulative_hazard(period))
        failures = replaced / chance
        return self._per_cycle(
            running, failures, 1 - replaced, corrective=cost * failures, repairing=time * failures
        )


class PartialRenewal(_ByChance):
    """A failure renews with probability p, and is patched otherwise (Brown and Proschan 1983)."""

    name = "partial_renewal"
    needs = (*_Mixed.needs, "renewal_probability")

    def _failure(self) -> tuple[float, float, float]:
        terms, chance = self.terms, self.terms.renewal_probability
        cost = chance * terms.corrective_cost + (1 - chance) * terms.repair_cost
        return chance, cost, terms.corrective_time


class RepairCostLimit(_ByChance):
    """Replace when a repair is quoted above a limit (Cléroux, Dubuc and Tilquin 1979).

    Quotes are exponential, with the mean `repair_cost`.
    """

    name = "repair_cost_limit"
    chooses = "cost_limit"

    def _failure(self) -> tuple[float, float, float]:
        terms = self.terms
        limit = terms.cost_limit / terms.repair_cost
        chance, repairs = np.exp(-limit), terms.repair_cost * special.gammainc(2, limit)
        return chance, chance * terms.corrective_cost + repairs, terms.corrective_time

    def choice_ceiling(self, law: Law) -> float:
        return 2 * self.terms.corrective_cost


class RepairTimeLimit(_ByChance):
    """Give up a repair that outlasts a limit, and replace (after Nakagawa and Osaki 1974).

    Repair times are exponential with the mean tc, and a repair costs in proportion to its time.
    The replacement then adds Cc, and takes as long as a planned one.
    """

    name = "repair_time_limit"
    needs = (*_Mixed.needs, "corrective_time", "time_limit")

    def _failure(self) -> tuple[float, float, float]:
        terms = self.terms
        chance = np.exp(-terms.time_limit / terms.corrective_time)
        cost = (1 - chance) * terms.repair_cost + chance * terms.corrective_cost
        return chance, cost, (1 - chance) * terms.corrective_time + chance * terms.preventive_time
