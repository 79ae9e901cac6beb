"""Maintenance policies: `solve(POLICIES["age"](Terms(corrective_cost=5, ...)), law)`."""

from analysis.stats.policies._blocks import ModifiedBlock, UsedSpares
from analysis.stats.policies._patching import (
    ImperfectRepairs,
    PatchThenWait,
    RepairReplace,
    TwoFailureTypes,
)
from analysis.stats.policies.base import Policy, Rates, Rule, Verdict
from analysis.stats.policies.mixed import (
    NthFailure,
    PartialRenewal,
    RepairCostLimit,
    RepairThenReplace,
    RepairTimeLimit,
)
from analysis.stats.policies.renewal_function import renewal_function
from analysis.stats.policies.renewing import Age, Block, Profit, Reliability
from analysis.stats.policies.repairing import (
    Availability,
    FailureRate,
    Imperfect,
    Minimal,
    Sequential,
)
from analysis.stats.policies.solving import Solution, flat_range, periods_by_ratio, solve
from analysis.stats.policies.terms import Fault, TermError, Terms

FIRST_RANK: tuple[type[Policy], ...] = (
    Age,
    Block,
    Minimal,
    Imperfect,
    Availability,
    Reliability,
    Profit,
)
SECOND_RANK: tuple[type[Policy], ...] = (
    FailureRate,
    Sequential,
    NthFailure,
    RepairThenReplace,
    PartialRenewal,
    RepairCostLimit,
    RepairTimeLimit,
    ModifiedBlock,
    UsedSpares,
    PatchThenWait,
    TwoFailureTypes,
    RepairReplace,
    ImperfectRepairs,
)
POLICIES = {policy.name: policy for policy in FIRST_RANK + SECOND_RANK}

__all__ = [
    "FIRST_RANK",
    "POLICIES",
    "SECOND_RANK",
    "Fault",
    "Policy",
    "Rates",
    "Rule",
    "Solution",
    "TermError",
    "Terms",
    "Verdict",
    "flat_range",
    "periods_by_ratio",
    "renewal_function",
    "solve",
]
