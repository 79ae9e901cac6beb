"""T* and the advice for each case. Like cases are worked out together, as arrays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from analysis.stats.advice import Advice, advise, appraise, mean_rates
from analysis.stats.laws import Law, Weibull, is_plain_weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies import POLICIES, Policy, Rates, Solution, TermError, Terms, solve
from analysis.studies.policy._planner import Interval, rounded
from analysis.studies.policy.case import Ageing, Case
from analysis.studies.policy.yearly import Yearly, baselines_of, yearly_of
from fmdsite.display import known

# What a machine lacks, beside the names of terms.
FAILURES = "failures"

_BATCH = 250


class Hold(StrEnum):
    """Why no interval is advised, though the model may find one."""

    OVERHAUL_COST = "overhaul_cost"
    NO_WEAR = "no_wear"
    GONE = "gone"
    UNPROVEN = "unproven"
    ONE_BURST = "one_burst"
    DATED_BY_DAY = "dated_by_day"
    ONE_INVOICE = "one_invoice"
    NOT_BORNE_OUT = "not_borne_out"


@dataclass(frozen=True)
class Recommendation:
    """`t_star` and `cost_rate` are the textbook's, at the fitted parameters.

    `advice` is None if the machine `lacks` something. Its period is None if no fixed replacement
    would pay, or if one is `held` back; `best` is then the period that came closest, if any.
    """

    case: Case
    lacks: tuple[str, ...] = ()
    error: TermError | None = None
    t_star: float | None = None
    cost_rate: float | None = None
    advice: Yearly | None = None
    best: Yearly | None = None
    run_to_failure: Yearly | None = None
    _solution: Solution | None = None
    held: Hold | None = None

    @property
    def solution(self) -> Solution:
        """The textbook's, with any second decision made. Needs a law and every term."""
        return self._solution or textbook(self.case)

    @property
    def period(self) -> float | None:
        return self.advice.period if self.advice else None

    @property
    def planned(self) -> Interval | None:
        """`period`, as a planner would write it."""
        return rounded(self.period, self.case) if self.period else None

    @property
    def planned_period(self) -> float | None:
        if not self.period:
            return None
        return rounded(self.period, self.case).hours

    @property
    def unsettled(self) -> bool:
        """Whether the lack of an interval is no verdict: something must be found out first."""
        return self.period is None and (
            self.case.worsening or self.held not in (None, Hold.NO_WEAR)
        )

    @property
    def without_job(self) -> Yearly | None:
        return self.run_to_failure and _without_job(self.run_to_failure, self.case)

    def rates_at(self, periods: Floats) -> Rates:
        """For each running hour, on average over the plausible laws. Needs `advice`."""
        policy, laws, _life = self._basis()
        return mean_rates(policy, laws, periods[None]).map(lambda amount: amount[0])

    def yearly_at(self, period: float) -> Yearly:
        """What another period would give, such as a rounded one or today's. Needs `advice`."""
        policy, laws, life = self._basis()
        return yearly_of(appraise(policy, laws, np.array([period]), life), [self.case])[0]

    def _basis(self) -> tuple[Policy, Law, Any]:
        case = self.case
        policy = POLICIES[case.policy](case.terms) if _decided(case) else self.solution.policy
        return _priceable(policy, _ageing(case).law), *_plausible([_ageing(case)])


def textbook(case: Case) -> Solution:
    """T* on the case's own law. Raises TermError."""
    return solve(POLICIES[case.policy](case.terms), _ageing(case).law)


@quiet()
def recommend(cases: Sequence[Case]) -> list[Recommendation]:
    found: dict[int, Recommendation] = {}
    for batch in _batches(cases):
        found.update(zip(batch, _together([cases[index] for index in batch]), strict=True))
    return [found.get(index) or _alone(case) for index, case in enumerate(cases)]


@quiet()
def yearly_at_each(asked: Sequence[tuple[Recommendation, float]]) -> list[Yearly]:
    """`Recommendation.yearly_at` for many machines, each with its period."""
    found: dict[int, Yearly] = {}
    for batch in _batches([one.case for one, _ in asked]):
        cases = [asked[index][0].case for index in batch]
        laws, lives = _plausible([_ageing(case) for case in cases])
        periods = np.array([asked[index][1] for index in batch], dtype=np.float64)
        appraisal = appraise(_common_policy(cases), laws, periods, lives)
        found.update(zip(batch, yearly_of(appraisal, cases), strict=True))
    return [found.get(index) or one.yearly_at(period) for index, (one, period) in enumerate(asked)]


def _batches(cases: Sequence[Case]) -> Iterator[list[int]]:
    """The positions of cases that can be worked out together. The others are in no batch."""
    alike = defaultdict(list)
    for index, case in enumerate(cases):
        if _joins_a_batch(case):
            alike[case.policy].append(index)
    for indices in alike.values():
        for start in range(0, len(indices), _BATCH):
            yield indices[start : start + _BATCH]


def _ageing(case: Case) -> Ageing:
    if case.ageing is None:
        raise ValueError("this machine has no law")
    return case.ageing


def _decided(case: Case) -> bool:
    chooses = POLICIES[case.policy].chooses
    return chooses is None or case.terms.knows(chooses)


def _joins_a_batch(case: Case) -> bool:
    ageing = case.ageing
    if ageing is None or ageing.plausible is None or case.missing:
        return False
    plain = is_plain_weibull(ageing.law) and is_plain_weibull(ageing.plausible)
    return plain and POLICIES[case.policy].broadcasts and _decided(case)


def _plausible(ageings: Sequence[Ageing]) -> tuple[Law, Floats]:
    """Machines × draws: the laws, and the time between failures with no planned job."""
    rows = [ageing.plausible or ageing.law for ageing in ageings]
    columns = zip(*(row.parameters.values() for row in rows), strict=True)
    tables = (np.array(column, dtype=np.float64).reshape(len(rows), -1) for column in columns)
    laws = type(rows[0])(*np.broadcast_arrays(*tables))
    lives = np.array(laws.mean)
    for index, ageing in enumerate(ageings):
        if ageing.repaired:
            lives[index] = ageing.mean_life(rows[index])
    return laws, lives


def _alone(case: Case) -> Recommendation:
    ageing = case.ageing
    if ageing is None or case.missing:
        return Recommendation(case, (FAILURES,) * (ageing is None) + case.missing)
    try:
        solution = textbook(case)
    except TermError as error:
        return Recommendation(case, (error.term,), error)
    optimum = _optimum(ageing, known(solution.period), known(float(solution.rates.cost)))
    if ageing.plausible is None and not ageing.typed:
        return Recommendation(case, (FAILURES,), **optimum, _solution=solution)
    policy = _priceable(solution.policy, ageing.law)
    searched = not ageing.typed and policy is solution.policy
    given = None if searched else np.array([solution.period], dtype=np.float64)
    (advised,) = _advised(advise(policy, *_plausible([ageing]), given), [case])
    return Recommendation(case, **optimum, **advised, _solution=solution)


def _priceable(policy: Policy, law: Law) -> Policy:
    """With no wear, no second decision was made: the plainest one stands in."""
    if policy.chooses is None or policy.terms.knows(policy.chooses):
        return policy
    return policy.having(**{policy.chooses: 0 if policy.choice_ceiling(law) else 1})


def _together(cases: Sequence[Case]) -> Iterator[Recommendation]:
    policy, ageings = _common_policy(cases), [_ageing(case) for case in cases]
    fitted = Weibull(*np.array([list(a.law.parameters.values()) for a in ageings]).T[..., None])
    periods = policy.weibull_period(fitted)
    if periods is None:
        periods = np.array([[textbook(case).period] for case in cases], dtype=np.float64)
    with_job, without = policy.rates(fitted, periods), policy.without_period(fitted)
    costs = np.where(np.isnan(periods), without.cost, with_job.cost)
    advice = _advised(advise(policy, *_plausible(ageings)), cases)
    optima = map(
        _optimum, ageings, map(known, periods[:, 0].tolist()), map(known, costs[:, 0].tolist())
    )
    for case, optimum, advised in zip(cases, optima, advice, strict=True):
        yield Recommendation(case, **optimum, **advised)


def _common_policy(cases: Sequence[Case]) -> Policy:
    """Each term is a column with a row a machine, unless no machine has it."""
    columns = np.array([list(vars(case.terms).values()) for case in cases], dtype=np.float64).T
    terms = (np.nan if np.isnan(column).all() else column[:, None] for column in columns)
    return POLICIES[cases[0].policy](Terms(*terms))


def _optimum(ageing: Ageing, period: float | None, cost: float | None) -> dict[str, Any]:
    """The textbook's fields of a recommendation. A law that is only the family's has none."""
    return {"t_star": period, "cost_rate": cost} if ageing.fitted else {}


def _advised(advice: Advice, cases: Sequence[Case]) -> Iterator[dict[str, Any]]:
    """For each case, the fields of its recommendation that rest on the plausible laws."""
    each = yearly_of(advice.best, cases), baselines_of(advice.best, cases), advice.worthwhile
    for case, best, baseline, worthwhile in zip(cases, *each, strict=True):
        yield {
            "advice": best if worthwhile else _without_job(baseline, case),
            "best": best if best.period else None,
            "run_to_failure": baseline,
        }


def _without_job(baseline: Yearly, case: Case) -> Yearly:
    if baseline.cost is None:
        return baseline
    return replace(baseline, cost=min(baseline.cost, case.failures_cost), saving=0.0)
