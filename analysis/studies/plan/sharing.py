"""What changes for a job when it is done at a stop that other jobs share."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from analysis.models.plan import Decision
from analysis.stats.grouping.line import share_of_stops_used
from analysis.stats.policies import POLICIES
from analysis.studies.policy import Recommendation
from analysis.studies.policy.case import DAYS_A_YEAR, Case
from analysis.studies.policy.recommendation import textbook

# A shared stop has a fixed date, so a failure no longer puts the job off: each policy that can
# be grouped, and the one that then gives its cost.
AT_FIXED_DATES = {
    **dict.fromkeys(("age", "block", "reliability"), "block"),
    **dict.fromkeys(("minimal", "availability", "failure_rate"), "minimal"),
    "imperfect": "imperfect",
}


def running_hours_a_day(case: Case) -> float:
    return case.hours_a_year / DAYS_A_YEAR


def at_fixed_dates(found: Recommendation) -> Recommendation | None:
    """The same machine with its job on set dates; None if its policy or its data forbid that."""
    policy = AT_FIXED_DATES.get(found.case.policy)
    if policy is None or found.advice is None:
        return None
    case = replace(found.case, policy=policy)
    if case.missing:
        return None
    if POLICIES[policy].chooses:
        case = replace(case, terms=case.terms.having(cycles=cycles_of(found)))
    return replace(found, case=case)


def cycles_of(found: Recommendation) -> int:
    """K of an imperfect policy: the one given, or the best."""
    return int(np.nan_to_num(textbook(found.case).policy.terms.cycles, nan=1))


def repriced(found: Recommendation, without: float, adding: float) -> Recommendation:
    """Each planned job `without` the set-up that its cost holds, and `adding` its share of one."""
    terms = found.case.terms
    names = [name for name in ("preventive_cost", "overhaul_cost") if terms.knows(name)]
    # No cost may be zero, so a job that is nothing but its set-up keeps a trace of one.
    costs = {name: max(getattr(terms, name) - without, 1e-9) + adding for name in names}
    return replace(found, case=replace(found.case, terms=terms.having(**costs)))


def setup_shares(decisions: Iterable[Decision]) -> dict[int, float]:
    """By machine, the share of one set-up that its job bears, among the jobs still grouped.

    A stop is charged to the most frequent jobs on it: the others do not cause it.
    """
    groups = defaultdict(list)
    for decision in decisions:
        if decision.multiple:
            groups[decision.grouping_id].append(decision)
    shares: dict[int, float] = {}
    for members in groups.values():
        multiples, offsets = np.array([(one.multiple, one.offset) for one in members]).T
        steps, rank, alike = np.unique(multiples, return_inverse=True, return_counts=True)
        so_far = multiples * (multiples <= steps[:, None])
        used = share_of_stops_used(so_far, np.broadcast_to(offsets, so_far.shape))
        each = np.diff(used, prepend=0) * steps / alike
        shares |= {one.equipment_id: float(each[at]) for one, at in zip(members, rank, strict=True)}
    return shares
