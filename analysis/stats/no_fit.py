"""Why a set of lives has no fit."""

from enum import StrEnum


class NoFit(StrEnum):
    NO_FAILURES = "no_failures"
    FEW_FAILURES = "few_failures"
    # The likelihood grows without end, as when the only failure is later than every suspension.
    NO_MAXIMUM = "no_maximum"
    # The three-parameter likelihood rises all the way to the first failure, or is best at γ = 0.
    NO_THRESHOLD = "no_threshold"
    # A mixture finds no two populations that each hold a few failures.
    ONE_POPULATION = "one_population"
    # With late entry, ranks need some life under watch at every age up to the last failure.
    NO_RANKS = "no_ranks"
    # Dates that stand for whole months give no lives at all.
    BY_MONTH = "by_month"


class NoFitError(ValueError):
    def __init__(self, reason: NoFit) -> None:
        super().__init__(reason)
        self.reason = reason
