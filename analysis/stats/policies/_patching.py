"""Further minimal-repair and imperfect-repair policies, on the running times of `running`."""

from dataclasses import replace

import numpy as np
from scipy import special

from analysis.stats.laws import Law
from analysis.stats.lives import Floats
from analysis.stats.policies.base import Rates
from analysis.stats.policies.mixed import RepairThenReplace, _Mixed
from analysis.stats.policies.running import beyond_age, until_failure

_NEVER = 1e-100  # a chance of 0, which can still be divided by


class PatchThenWait(RepairThenReplace):
    """Patch until T0 and replace at T (Nakagawa 1981).

    A failure in between stays down until T, at `downtime_cost`. Without that cost it is replaced.
    The wait is paid for, so the cost is spread over the whole period, the wait included.
    """

    name = "patch_then_wait"
    optional = ("downtime_cost",)

    def without_period(self, law: Law) -> Rates:
        if self.terms.knows("downtime_cost"):  # with no planned date, it would wait for ever
            return self.run_to_failure(law.mean)
        return super().without_period(law)

    def _rates(self, law: Law, period: Floats) -> Rates:
        terms = self.terms
        if not terms.knows("downtime_cost"):
            return super()._rates(law, period)
        switch = np.minimum(terms.repair_until, period)
        patched = law.cumulative_hazard(switch)
        left_down = -np.expm1(patched - law.cumulative_hazard(period))
        running = switch + beyond_age(law, period, terms.repair_until)
        waiting = np.maximum(period - running, 0)
        corrective = terms.repair_cost * patched + terms.downtime_cost * waiting
        cycle = running + waiting
        rates = self._per_cycle(cycle, patched + left_down, 1.0, corrective=corrective)
        stopped = waiting + terms.corrective_time * patched + terms.preventive_time
        return replace(rates, downtime=stopped / running)


class TwoFailureTypes(RepairThenReplace):
    """A failure renews with probability p, and is patched otherwise. Replace too at the Nth of
    those minor failures, at the first failure after the age t0, or at T (Sheu and others 1995).
    """

    name = "two_failure_types"
    needs = (*_Mixed.needs, "renewal_probability")
    optional = ("failure_limit",)

    def _rates(self, law: Law, period: Floats) -> Rates:
        switch = self.terms.repair_until
        young = np.minimum(switch, period)
        running, patched, lasting = self._while_young(law, young)
        running = running + lasting * beyond_age(law, period, switch)
        planned = lasting * np.exp(law.cumulative_hazard(young) - law.cumulative_hazard(period))
        return self._patching(running, patched, 1 - planned)

    def _while_young(self, law: Law, age: Floats) -> tuple[Floats, Floats, Floats]:
        """Up to that age: the running time, the patches, and the chance of no replacement."""
        chance, hazard = max(self.terms.renewal_probability, _NEVER), law.cumulative_hazard(age)
        no_major = np.exp(-chance * hazard)
        if not self.terms.knows("failure_limit"):
            patched = -np.expm1(-chance * hazard) * (1 - chance) / chance
            return until_failure(law, age, chance=chance), patched, no_major
        limit, minor = int(self.terms.failure_limit), 1 - chance
        running = minor ** (limit - 1) * until_failure(law, age, count=limit)
        patched = np.zeros_like(running)
        for count in range(1, limit):
            running = running + chance * minor ** (count - 1) * until_failure(law, age, count)
            patched = patched + minor**count * special.gammainc(count, hazard)
        return running, patched, no_major * special.gammaincc(limit, minor * hazard)


class RepairReplace(_Mixed):
    """Repair every failure, and replace after T with no failure (Block, Langberg and Savits 1993).

    A repair leaves the machine as one of `repaired_age`. At 0, it is perfect.
    """

    name = "repair_replace"
    needs = (*_Mixed.needs, "repaired_age")

    def _rates(self, law: Law, period: Floats) -> Rates:
        age, failing = self.terms.repaired_age, law.failure_probability(period)
        lasting = np.exp(law.cumulative_hazard(age) - law.cumulative_hazard(age + period))
        # A cycle holds `failing` ÷ `lasting` repairs. Multiplying through avoids a division by 0.
        repaired = beyond_age(law, age + period, age)
        running = lasting * law.restricted_mean(period) + failing * repaired
        corrective = self.terms.repair_cost * failing
        return self._per_cycle(running, failing, lasting, corrective=corrective)


class ImperfectRepairs(_Mixed):
    """Each of the first N repairs shortens the next life by a factor (Wang and Pham 1999).

    Then a failure is major with probability p, and renews; the others are patched. The machine is
    renewed at the latest T after the Nth repair.
    """

    name = "imperfect_repairs"
    needs = (*_Mixed.needs, "life_factor", "renewal_probability")
    chooses = "repairs"
    fewest = 0

    def _rates(self, law: Law, period: Floats) -> Rates:
        repairs, factor = self.terms.repairs, self.terms.life_factor
        chance, scale = max(self.terms.renewal_probability, _NEVER), factor**repairs
        first_lives = law.mean * np.sum(factor ** np.arange(repairs))
        running = first_lives + scale * until_failure(law, period / scale, chance=chance)
        replaced = -np.expm1(-chance * law.cumulative_hazard(period / scale))
        return self._patching(running, repairs + replaced * (1 - chance) / chance, replaced)
