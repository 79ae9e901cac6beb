"""What a search found. It is stored as JSON, so it holds numbers and codes and no sentence."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self


class Outcome(StrEnum):
    FOUND = "found"
    OVER_BUDGET = "over_budget"
    BUDGET_PAYS_FOR_NOTHING = "budget_pays_for_nothing"
    RELIABILITY_OUT_OF_REACH = "reliability_out_of_reach"
    DATA_CHANGED = "data_changed"


@dataclass(frozen=True)
class Member:
    """A machine as it stood at the search. `own_period` is its best one by itself, in hours.

    If the job does not pay by itself, that period only gives the search its scale.
    """

    id: int
    code: str
    name: str
    own_period: float
    own_days: float
    pays_alone: bool
    policy: str
    advised: float | None


@dataclass(frozen=True)
class Arrangement:
    """One way to do the jobs, with amounts for a year. The lists follow `Result.members`.

    A job with a multiple of 0 keeps its own interval, unless it is `dropped`.
    """

    base_days: float
    multiples: list[int]
    offsets: list[int]
    dropped: list[bool]
    cost: float
    planned: float
    stops: float  # shared ones
    crew_hours: float | None
    availability: float | None
    keeps_limits: bool
    at_edge: bool


@dataclass(frozen=True)
class Result:
    """`choices` go from the cheapest along the front to the most available."""

    outcome: str
    members: list[Member] = field(default_factory=list)
    choices: list[Arrangement] = field(default_factory=list)
    separate: Arrangement | None = None
    shortest: Arrangement | None = None
    best_costs: list[float | None] = field(default_factory=list)  # for each generation
    median_costs: list[float | None] = field(default_factory=list)
    failures_cost: float | None = None  # on record for a year, which no gain may exceed

    @classmethod
    def read(cls, stored: dict[str, Any]) -> Self:
        parts: dict[str, Any] = {
            "members": [Member(**member) for member in stored["members"]],
            "choices": [Arrangement(**choice) for choice in stored["choices"]],
            **{key: stored[key] and Arrangement(**stored[key]) for key in ("separate", "shortest")},
        }
        return cls(**stored | parts)
