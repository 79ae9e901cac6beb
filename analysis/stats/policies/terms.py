"""What a policy is told: costs, durations and its own settings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from math import isnan, nan
from typing import Any, Self

import numpy as np

MOST_CYCLES = 100
_MAY_BE_ZERO = (
    *("alpha", "gamma", "renewal_probability", "repairs", "cost_limit", "time_limit"),
    *("repair_until", "keep_until", "used_from", "repaired_age"),
)


class Fault(StrEnum):
    MISSING = "missing"
    NOT_POSITIVE = "not_positive"
    NEGATIVE = "negative"
    NOT_A_SHARE = "not_a_share"
    NOT_A_COUNT = "not_a_count"
    TOO_LARGE = "too_large"
    # The cost still falls at the largest value tried, so the value has to be given.
    NO_BEST = "no_best"


class TermError(ValueError):
    def __init__(self, term: str, fault: Fault) -> None:
        super().__init__(f"{term}: {fault}")
        self.term, self.fault = term, fault


@dataclass(frozen=True)
class Terms:
    """NaN is unknown. Times are in the law's unit. A term may be an array, one entry a machine."""

    corrective_cost: float = nan  # Cc: a failure, lost production included
    preventive_cost: float = nan  # Cp: the planned job
    corrective_time: float = nan  # tc: the stop that a failure causes
    preventive_time: float = nan  # tp: the stop for the planned job
    overhaul_cost: float = nan  # Cov: the renewal that ends a run of imperfect jobs
    alpha: float = nan  # each imperfect job multiplies the failure rate by e^α
    cycles: float = nan  # K: intervals from one overhaul to the next
    target: float = nan  # the reliability to keep
    revenue: float = nan  # for each unit of running time
    rate_limit: float = nan  # the highest failure rate allowed
    repair_cost: float = nan  # a failure that is patched, where the others are replaced at Cc
    failure_limit: float = nan  # N: the failure at which to replace
    repair_until: float = nan  # t0: the age after which a failure is no longer patched
    renewal_probability: float = nan  # p: the share of failures that renew
    cost_limit: float = nan  # the dearest repair worth doing
    time_limit: float = nan  # the longest repair worth waiting for
    keep_until: float = nan  # t0: a part younger than this is kept at the planned date
    used_from: float = nan  # r: the time in the period after which a failure gets a used part
    used_cost: float = nan  # a failure that gets a used part
    downtime_cost: float = nan  # for each unit of time spent waiting for the planned date
    repaired_age: float = nan  # a repair leaves the machine as one of this age
    life_factor: float = nan  # an imperfect repair multiplies the next life by this
    repairs: float = nan  # N: how many failures get an imperfect repair

    def having(self, **values: Any) -> Self:
        """These terms with `values` in place of theirs. None leaves a term as it is."""
        return replace(self, **{name: v for name, v in values.items() if v is not None})

    def map(self, change: Callable[[Any], Any]) -> Self:
        """These terms with `change` applied to those that are arrays."""
        arrays = {name: v for name, v in vars(self).items() if isinstance(v, np.ndarray) and v.ndim}
        return self.having(**{name: change(v) for name, v in arrays.items()})

    def knows(self, name: str) -> bool:
        value = getattr(self, name)
        return not (np.isnan(value).any() if isinstance(value, np.ndarray) else isnan(value))

    def check(self) -> None:
        """Raise TermError for the first known term that is out of its range."""
        for name in vars(self):
            if self.knows(name) and (fault := term_fault(name, getattr(self, name))):
                raise TermError(name, fault)


def term_fault(name: str, value: Any) -> Fault | None:
    """What is wrong with this value of a term, if anything."""
    low, high = (value.min(), value.max()) if isinstance(value, np.ndarray) else (value, value)
    above_floor = low >= 0 if name in _MAY_BE_ZERO else low > 0
    if name in ("cycles", "failure_limit", "repairs"):
        whole = above_floor and high <= MOST_CYCLES and np.all(np.round(value) == value)
        return None if whole else Fault.NOT_A_COUNT
    if name in ("target", "renewal_probability", "life_factor"):
        inside = above_floor and (high < 1 if name == "target" else high <= 1)
        return None if inside else Fault.NOT_A_SHARE
    if high > (5 if name == "alpha" else 1e18):
        return Fault.TOO_LARGE
    if above_floor:
        return None
    if name in _MAY_BE_ZERO:
        return Fault.NEGATIVE
    return Fault.NOT_POSITIVE
