"""One search, from the candidates to the result that is stored."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.models.plan import GroupingRun
from analysis.stats.grouping.line import (
    ALONE,
    DROPPED,
    MULTIPLES,
    Groupings,
    Job,
    Limits,
    Line,
)
from analysis.stats.grouping.search import cheapest, front
from analysis.stats.lives import Floats, Ints
from analysis.studies.grouping.jobs import Candidate, job_of, longest_period
from analysis.studies.grouping.results import Arrangement, Member, Outcome, Result
from analysis.studies.plan.sharing import running_hours_a_day
from analysis.studies.policy.case import DAYS_A_YEAR
from fmdsite.display import known

_BASES = 160
_WHOLE_DAYS_FROM = 7


def search(
    candidates: Sequence[Candidate], run: GroupingRun, watch: Callable[[float], None]
) -> Result:
    """`watch` is told the share that is done, and stops the search by raising."""
    jobs, members = [], []
    for done, candidate in enumerate(candidates):
        watch(0.2 * done / len(candidates))
        longest = longest_period(candidate.line, run.reliability)
        if longest is None:
            return Result(Outcome.RELIABILITY_OUT_OF_REACH)
        job, period = job_of(candidate, run, longest)
        jobs.append(job)
        members.append(_member(candidate, job, period))
    own_days = [member.own_days for member in members]
    limits = Limits((run.budget or math.inf) / DAYS_A_YEAR, run.crew_hours or math.inf)
    line = Line(jobs, _bases(min(own_days), max(own_days)), run.setup_cost, limits)
    reader = _Reader(line, candidates)
    found = cheapest(line, run.seed, lambda share: watch(0.2 + 0.5 * share))
    choices = reader.read(found.grouping)
    outcome = _outcome(choices[0], jobs, run)
    if outcome == Outcome.FOUND and choices[0].availability is not None:
        others = front(line, found.grouping, run.seed, lambda share: watch(0.7 + 0.3 * share))
        choices = reader.read(others)
    shortest = min([member.own_days for member in members if member.pays_alone] or own_days)
    together = replace(reader, line=replace(line, bases=np.array([shortest])))
    return Result(
        outcome,
        members,
        choices,
        separate=reader.read(_unstaggered([_best_alone(job) for job in jobs]))[0],
        shortest=together.read(_unstaggered([ALONE + 1] * len(jobs)))[0],
        best_costs=[known(DAYS_A_YEAR * cost) for cost in found.convergence.best],
        median_costs=[known(DAYS_A_YEAR * cost) for cost in found.convergence.median],
        failures_cost=known(sum(candidate.line.case.failures_cost for candidate in candidates)),
    )


def _member(candidate: Candidate, job: Job, period: float) -> Member:
    line = candidate.line
    own = period, period / running_hours_a_day(line.case), _best_alone(job) == ALONE
    return Member(line.id, line.code, line.name, *own, line.advised_policy, line.found.period)


def _bases(shortest: float, longest: float) -> Floats:
    """Periods that a planner can write down: whole days, unless some job is more frequent."""
    days = np.geomspace(shortest / 4, 3 * longest, _BASES)
    if shortest >= _WHOLE_DAYS_FROM:
        return np.unique(np.append(np.rint(days), math.floor(shortest)))
    return np.unique([float(f"{value:.2g}") for value in days])


def _best_alone(job: Job) -> int:
    return ALONE if job.alone.cost <= job.dropped.cost else DROPPED


def _unstaggered(options: list[int]) -> Groupings:
    return Groupings(np.array([0]), np.array([options]), np.zeros((1, len(options)), np.int64))


def _outcome(best: Arrangement, jobs: Sequence[Job], run: GroupingRun) -> Outcome:
    if not best.keeps_limits:
        return Outcome.OVER_BUDGET
    if run.budget and all(best.dropped) and any(_best_alone(job) == ALONE for job in jobs):
        return Outcome.BUDGET_PAYS_FOR_NOTHING
    return Outcome.FOUND


@dataclass(frozen=True)
class _Reader:
    """Puts groupings into days and yearly amounts."""

    line: Line
    candidates: Sequence[Candidate]

    def read(self, groupings: Groupings) -> list[Arrangement]:
        totals = self.line.totals(groupings)
        running = max(running_hours_a_day(one.line.case) for one in self.candidates)
        timed = all(
            one.duration and one.line.case.terms.knows("corrective_time") for one in self.candidates
        )
        lost = self.line.downtime(groupings) if timed else np.full_like(totals.cost, np.nan)
        crewed = all(one.crew_hours for one in self.candidates)
        return [
            Arrangement(
                *self._rhythm(groupings.base[row], multiples, groupings.offsets[row]),
                dropped=(groupings.options[row] == DROPPED).tolist(),
                cost=float(DAYS_A_YEAR * totals.cost[row]),
                planned=float(DAYS_A_YEAR * totals.planned[row]),
                stops=float(DAYS_A_YEAR * totals.stops[row]),
                crew_hours=float(totals.crew_hours[row]) if crewed else None,
                availability=known(running / (running + lost[row])),
                keeps_limits=bool(totals.excess[row] == 0),
                at_edge=self._at_edge(groupings.base[row], multiples),
            )
            for row, multiples in enumerate(groupings.multiples)
        ]

    def _rhythm(
        self, base: int, multiples: Ints, offsets: Ints
    ) -> tuple[float, list[int], list[int]]:
        """In lowest terms: stops every 10 days with multiples of 2 and 4 are stops every 20."""
        shared = multiples > 0
        offsets = (offsets - offsets[shared].min(initial=MULTIPLES[-1])) * shared
        common = max(1, math.gcd(*multiples, *offsets))
        days = float(self.line.bases[base] * common)
        return days, (multiples // common).tolist(), (offsets // common).tolist()

    def _at_edge(self, base: int, multiples: Ints) -> bool:
        """Whether the search could not have gone further, and might have gained by it."""
        if not multiples.any():
            return False
        lowest_terms = math.gcd(*multiples) == 1
        longest = base == self.line.bases.size - 1 or multiples.max() == MULTIPLES[-1]
        return bool(lowest_terms and (base == 0 or longest))
