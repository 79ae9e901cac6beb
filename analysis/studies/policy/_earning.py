"""An interval that the model finds worthwhile is advised only if the record can carry it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.stats._replay import MOST_RENEWED, replay_by_age
from analysis.stats.likelihood import subset
from analysis.stats.lives import Flags, Ints, Lives
from analysis.stats.policies import POLICIES, Rule
from analysis.stats.policies.base import COSTS
from analysis.studies.policy.case import WEARS, Case
from analysis.studies.policy.recommendation import Hold, Recommendation

# A date is a day either way, so it says nothing of the first two days of a life.
_SHORTEST_DAYS = 2
_FEWEST_REPLAYED = 10


def earned(found: Sequence[Recommendation], lives: Lives, groups: Ints) -> list[Recommendation]:
    """With no interval where there is a reason to hold it back. `groups` are theirs in `lives`."""
    holds = map(_hold, found, _loses_lately(found, lives, groups).tolist())
    return [
        replace(one, advice=one.without_job, held=hold) if hold else one
        for one, hold in zip(found, holds, strict=True)
    ]


def _hold(found: Recommendation, loses_lately: bool) -> Hold | None:
    case, advice = found.case, found.advice
    if advice is None or case.ageing is None or issubclass(POLICIES[case.policy], Rule):
        return None
    if case.ageing.repaired and not _overhaul_is_priced(case):
        return Hold.OVERHAUL_COST
    if advice.period is None or advice.chance is None or case.record is None:
        return None
    if case.shows_no_wear and not case.ageing.repaired:
        return Hold.NO_WEAR
    if case.record.gone:
        return Hold.GONE
    if min(advice.chance, case.ageing.wear_chance) < WEARS:
        return Hold.UNPROVEN
    if case.record.burst:
        return Hold.ONE_BURST
    if case.record.by_day and advice.period < _SHORTEST_DAYS * case.hours_a_day:
        return Hold.DATED_BY_DAY
    if any(case.rests_on_one(cost) for cost in COSTS if cost in POLICIES[case.policy].needs):
        return Hold.ONE_INVOICE
    return Hold.NOT_BORNE_OUT if loses_lately else None


def _overhaul_is_priced(case: Case) -> bool:
    """A cost typed for planned jobs at large is an overhaul's only if that policy was chosen."""
    needs = POLICIES[case.policy].needs
    if "preventive_cost" not in needs:
        return True
    if "overhaul_cost" in needs or case.chosen is None:
        return case.entered("overhaul_cost")
    return case.entered("preventive_cost")


def _loses_lately(found: Sequence[Recommendation], lives: Lives, groups: Ints) -> Flags:
    """Whether replacing by age would have lost money on the later half of the lives, or ten."""
    terms = np.full((3, lives.groups), np.nan)
    for one, group in zip(found, groups.tolist(), strict=True):
        if one.period and one.case.policy == "age":
            costs = one.case.terms
            terms[:, group] = one.period, costs.corrective_cost, costs.preventive_cost
    period, corrective, preventive = terms
    count = np.bincount(lives.group, minlength=lives.groups)
    rank = np.arange(lives.group.size) - np.searchsorted(lives.group, lives.group)
    kept = np.maximum(count // 2, _FEWEST_REPLAYED)
    later = subset(lives, (rank >= (count - kept)[lives.group]) & (period[lives.group] > 0))
    replayed = replay_by_age(later, period, later.entry)
    loss = replayed.cost(corrective, preventive) - corrective * replayed.failures
    # A few lives make a noisy judge: the loss must exceed its standard error.
    error = corrective * replayed.failures_left / np.sqrt(np.maximum(replayed.early, 1))
    renewed = later.sum(~later.failed) - 1 > MOST_RENEWED * later.sum(1)
    return ((loss > error) & ~renewed)[groups]
