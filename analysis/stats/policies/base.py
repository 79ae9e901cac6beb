"""The renewal-reward theorem, as the interface of a maintenance policy.

A policy says what one cycle between renewals holds when the planned job comes every T. By the
renewal-reward theorem, that gives its long-run rates. Everything else (the best T, the flat
range, the advice) is worked out from those rates, in the same way for every policy.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies.terms import Fault, TermError, Terms

COSTS = ("corrective_cost", "preventive_cost")
DURATIONS = ("corrective_time", "preventive_time")


class Verdict(StrEnum):
    """Whether there is a T*, and if not, why."""

    PERIOD = "period"
    NO_WEAR_OUT = "no_wear_out"
    FAILURE_IS_NO_DEARER = "failure_is_no_dearer"
    NO_GAIN = "no_gain"
    UNPROFITABLE = "unprofitable"
    LIMIT_NEVER_REACHED = "limit_never_reached"
    LIMIT_CANNOT_BE_MET = "limit_cannot_be_met"
    OUT_OF_RANGE = "out_of_range"


@dataclass(frozen=True)
class Rates:
    """Long-run amounts for each unit of running time. NaN where a term is unknown."""

    failures: Floats
    jobs: Floats
    corrective: Floats
    preventive: Floats
    downtime: Floats

    @property
    def cost(self) -> Floats:
        return self.corrective + self.preventive

    @property
    def availability(self) -> Floats:
        return 1 / (1 + self.downtime)

    def map(self, change: Callable[[Floats], Floats]) -> Self:
        return type(self)(*(change(amount) for amount in vars(self).values()))

    @classmethod
    def stack(cls, parts: Sequence[Self], axis: int) -> Self:
        amounts = zip(*(vars(part).values() for part in parts), strict=True)
        return cls(*(np.stack(amount, axis=axis) for amount in amounts))


@dataclass(frozen=True)
class Policy(ABC):
    terms: Terms

    name: ClassVar[str]
    needs: ClassVar[tuple[str, ...]] = COSTS
    # Terms that change the rule if they are given.
    optional: ClassVar[tuple[str, ...]] = ()
    # A second decision beside T. `solve` chooses it unless the terms give it.
    chooses: ClassVar[str | None] = None
    # The least that this decision can be, if it is a count.
    fewest: ClassVar[int] = 1
    # Whether failures alone renew the machine, so that "no planned job" is one of its options.
    renews: ClassVar[bool] = True
    # Whether `rates` takes arrays for the terms, and for the parameters of any law. Every policy
    # takes them for the parameters of a two-parameter Weibull law.
    broadcasts: ClassVar[bool] = True
    # The terms that weigh a failure against the planned job.
    stakes: ClassVar[tuple[str, str]] = COSTS

    def __post_init__(self) -> None:
        for name in self.needs:
            if not self.terms.knows(name):
                raise TermError(name, Fault.MISSING)
        self.terms.check()

    def having(self, **values: Any) -> Self:
        return replace(self, terms=self.terms.having(**values))

    @quiet()
    def rates(self, law: Law, period: ArrayLike) -> Rates:
        return self._rates(law, np.asarray(period, dtype=np.float64))

    @abstractmethod
    def _rates(self, law: Law, period: Floats) -> Rates: ...

    def loss(self, rates: Rates) -> Floats:
        """What the best T makes least."""
        return rates.cost

    def run_to_failure(self, mean_life: ArrayLike) -> Rates:
        """No planned job, and a failure every `mean_life`."""
        failures = 1 / np.asarray(mean_life, dtype=np.float64)
        none = np.zeros_like(failures)
        cost, time = self.terms.corrective_cost, self.terms.corrective_time
        return Rates(failures, none, cost * failures, none, time * failures)

    def without_period(self, law: Law) -> Rates:
        """What is left of this policy when no job is planned."""
        return self.run_to_failure(law.mean)

    def weibull_period(self, law: Weibull) -> Floats | None:
        """T* for two-parameter laws (NaN where there is none), if it takes no search."""
        return None

    def choice_ceiling(self, law: Law) -> float | None:
        """A value of `chooses` that is above the best one. None if it is a count."""
        return None

    def _per_cycle(
        self,
        running: ArrayLike,
        failures: Floats,
        jobs: Floats | float,
        *,
        corrective: Floats | None = None,
        preventive: Floats | float | None = None,
        repairing: Floats | None = None,
    ) -> Rates:
        """Rates from what one cycle holds. By default each event has its plain cost and time."""
        terms, cycles = self.terms, 1 / np.asarray(running, dtype=np.float64)
        corrective = terms.corrective_cost * failures if corrective is None else corrective
        preventive = terms.preventive_cost * jobs if preventive is None else preventive
        repairing = terms.corrective_time * failures if repairing is None else repairing
        downtime = repairing + terms.preventive_time * jobs
        amounts = (failures, jobs, corrective, preventive, downtime)
        return Rates(*(amount * cycles for amount in amounts))


class Rule(Policy):
    """A policy whose T keeps a limit, whatever that costs."""

    @abstractmethod
    def excess(self, law: Law, period: ArrayLike) -> Floats:
        """Positive where the limit is broken."""
