"""From the plan's lines to the jobs that a search can place. Time is in calendar days."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from django.utils.translation import gettext as _

from analysis.models.plan import DecisionKind, GroupingRun
from analysis.stats.grouping.line import FORBIDDEN, Amounts, Job
from analysis.stats.lives import Floats
from analysis.stats.policies import POLICIES, Rule
from analysis.studies.plan import Line, Plan
from analysis.studies.plan.sharing import (
    AT_FIXED_DATES,
    at_fixed_dates,
    cycles_of,
    repriced,
    running_hours_a_day,
)
from analysis.studies.policy import Recommendation
from analysis.studies.policy.case import DAYS_A_YEAR, FEWEST_DAYS
from analysis.studies.policy.recommendation import recommend
from equipment.kinds import Kind
from fmdsite._naming import named
from fmdsite.display import duration, known, money

_HAIR = 1 + 1e-9  # a period at its limit must survive the trip from hours to days and back


@dataclass(frozen=True)
class Candidate:
    """A planned job, with the hours of work that it takes and the hours that it stops the line."""

    line: Line
    crew_hours: float | None
    duration: float | None


def candidates_of(plan: Plan, most: int | None = None) -> list[Candidate]:
    """The `most` that save most, with the mean labour hours of their recorded planned renewals."""
    lines = list(islice((line for line in plan.jobs if not _why_left_out(line)), most))
    rows = plan.ledger.rows[["machine", "stop", "renewal", "kind", "labour_hours"]]
    rows = rows[rows["machine"].isin([line.id for line in lines])]
    rows = rows[rows["renewal"] & (rows["kind"] != Kind.CORRECTIVE) & (rows["labour_hours"] > 0)]
    labour = rows.groupby(["machine", "stop"])["labour_hours"].sum().groupby("machine").mean()
    return [
        Candidate(line, known(labour.get(line.id)), known(line.case.terms.preventive_time))
        for line in lines
    ]


def left_out(plan: Plan) -> Iterator[tuple[Line, str]]:
    """The planned jobs that cannot join a shared stop, and why."""
    return ((line, why) for line in plan.jobs if (why := _why_left_out(line)))


def _why_left_out(line: Line) -> str:
    if line.case.policy not in AT_FIXED_DATES:
        return _("Its policy has no fixed interval, or does not go by cost.")
    if not at_fixed_dates(line.found):
        return _("Its cost cannot be worked out yet.")
    if line.case.record and line.case.record.days < FEWEST_DAYS:
        return _("Its history is too short to give a yearly cost.")
    return ""


def objection(candidates: Sequence[Candidate], run: GroupingRun) -> str:
    """Why no search is needed to see that these terms cannot work; empty if they may."""
    if len(candidates) < 2:
        return _("Choose at least two jobs: one job has nothing to share a stop with.")
    return next(filter(None, (_objection(candidate, run) for candidate in candidates)), "")


def _objection(candidate: Candidate, run: GroupingRun) -> str:
    case = candidate.line.case
    values = {
        "code": named(candidate.line.code, candidate.line.name),
        "cost": money(case.terms.preventive_cost, case.currency),
        "hours": duration(candidate.crew_hours),
    }
    if run.setup_included and run.setup_cost >= case.terms.preventive_cost:
        message = _(
            "The job on %(code)s costs %(cost)s in all, so it cannot include this set-up cost. "
            "Lower the set-up cost, or say that it comes on top."
        )
    elif run.crew_hours and candidate.crew_hours is None:
        message = _("To limit crew hours, give those of the job on %(code)s.")
    elif run.crew_hours and (candidate.crew_hours or 0) > run.crew_hours:
        message = _(
            "No plan can meet this limit: the job on %(code)s alone takes %(hours)s of crew. "
            "Raise the limit, or leave that job out."
        )
    else:
        return ""
    return message % values


def longest_period(line: Line, reliability: float | None) -> float | None:
    """In hours: the least of the policy's own limit, an overridden interval, and the age at which
    the mean reliability falls to the one asked for. None if no interval keeps that reliability.
    """
    limits, case = [math.inf], line.case
    if issubclass(POLICIES[case.policy], Rule):
        limits.append(line.found.period or math.inf)
    if line.decision and line.decision.kind == DecisionKind.OVERRIDDEN:
        limits.append(line.period or math.inf)
    if reliability:
        if POLICIES[case.policy].chooses:  # the last interval before the overhaul is the worst
            reliability **= math.exp(-case.terms.alpha * (cycles_of(line.found) - 1))
        terms = case.terms.having(target=min(reliability, 1 - 1e-15))
        kept = replace(case, policy="reliability", terms=terms, lives=case.ageing, process=None)
        limits.append(recommend([kept])[0].period or 0)
    return min(limits) or None


def job_of(candidate: Candidate, run: GroupingRun, longest: float) -> tuple[Job, float]:
    """The job, and its best period by itself, in hours."""
    line, stop = candidate.line, candidate.duration or math.nan
    held, day = run.setup_cost * run.setup_included, running_hours_a_day(line.case)
    alone = recommend([repriced(line.found, held, run.setup_cost).case])[0]
    own_period = min((alone.best and alone.best.period) or line.period or longest, longest)
    shared = repriced(at_fixed_dates(line.found) or line.found, held, 0.0)

    def on_stops(days: Floats) -> Amounts:
        amounts = _amounts(shared, days * day, 0.0)
        return amounts._replace(cost=np.where(days * day <= longest * _HAIR, amounts.cost, np.inf))

    by_itself = Amounts(*(float(x[0]) for x in _amounts(alone, np.array([own_period]), stop)))
    dropped = _unplanned(line) if math.isinf(longest) else FORBIDDEN
    return Job(on_stops, by_itself, dropped, candidate.crew_hours or 0.0, stop), own_period


def _amounts(found: Recommendation, periods: Floats, job_duration: float) -> Amounts:
    rates, day = found.rates_at(periods), running_hours_a_day(found.case)
    downtime = rates.failures * found.case.terms.corrective_time + rates.jobs * job_duration
    return Amounts(day * rates.cost, day * rates.preventive, day * downtime)


def _unplanned(line: Line) -> Amounts:
    idle = line.found.run_to_failure
    if idle is None or idle.cost is None or idle.failures is None:
        return FORBIDDEN
    downtime = idle.failures * line.case.terms.corrective_time
    days = DAYS_A_YEAR * line.case.share_of_year
    return Amounts(idle.cost / days, 0.0, downtime / days)
