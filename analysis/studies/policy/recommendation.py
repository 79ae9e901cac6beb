"""T* and the advice for each case. Like cases are worked out together, as arrays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.stats.advice import Advice, Appraisal, advise, appraise, mean_rates
from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies import POLICIES, Policy, Rates, Solution, TermError, Terms, solve
from analysis.studies.policy.case import Ageing, Case
from fmdsite.display import known

# What a machine lacks, beside the names of terms.
FAILURES = "failures"

_BATCH = 250


@dataclass(frozen=True)
class Yearly:
    """What a period is expected to give in a year, over the laws that the machine could have.

    `saving` is against running to failure, `gain` is its share, and `chance` the probability that
    it is positive. Money is None where the costs are unknown.
    """

    period: float | None
    cost: float | None
    failures: float | None
    availability: float | None
    saving: float | None = None
    saving_low: float | None = None
    saving_high: float | None = None
    gain: float | None = None
    chance: float | None = None


@dataclass(frozen=True)
class Recommendation:
    """`t_star` and `cost_rate` are the textbook's, at the fitted parameters.

    `advice` is None if the machine `lacks` something. Its period is None for "do no systematic
    maintenance"; `best` is then the period that came closest to paying, if any.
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

    @property
    def solution(self) -> Solution:
        """The textbook's, with any second decision made. Needs a law and every term."""
        return self._solution or textbook(self.case)

    @property
    def period(self) -> float | None:
        return self.advice.period if self.advice else None

    def rates_at(self, periods: Floats) -> Rates:
        """For each running hour, on average over the plausible laws. Needs `advice`."""
        policy, laws, _life = self._basis()
        return mean_rates(policy, laws, periods[None]).map(lambda amount: amount[0])

    def yearly_at(self, period: float) -> Yearly:
        """What another period would give, such as a rounded one or today's. Needs `advice`."""
        policy, laws, life = self._basis()
        return _yearly(appraise(policy, laws, np.array([period]), life), 0, self.case)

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
    alike = defaultdict(list)
    for index, case in enumerate(cases):
        ageing = case.ageing
        if ageing is None or case.missing:
            found[index] = Recommendation(case, (FAILURES,) * (ageing is None) + case.missing)
        elif _joins_a_batch(case, ageing):
            alike[case.policy].append(index)
        else:
            found[index] = _alone(case, ageing)
    for indices in alike.values():
        for start in range(0, len(indices), _BATCH):
            batch = indices[start : start + _BATCH]
            found.update(zip(batch, _together([cases[index] for index in batch]), strict=True))
    return [found[index] for index in range(len(cases))]


def _ageing(case: Case) -> Ageing:
    if case.ageing is None:
        raise ValueError("this machine has no law")
    return case.ageing


def _decided(case: Case) -> bool:
    chooses = POLICIES[case.policy].chooses
    return chooses is None or case.terms.knows(chooses)


def _joins_a_batch(case: Case, ageing: Ageing) -> bool:
    plain = ageing.plausible is not None and ageing.law.name == ageing.plausible.name == "weibull"
    return plain and POLICIES[case.policy].broadcasts and _decided(case)


def _plausible(ageings: Sequence[Ageing]) -> tuple[Law, Floats]:
    """Machines × draws: the laws, and the time between failures with no planned job."""
    rows = [ageing.plausible or ageing.law for ageing in ageings]
    lives = [np.atleast_1d(a.mean_life(row)) for a, row in zip(ageings, rows, strict=True)]
    columns = zip(*(np.broadcast_arrays(*row.parameters.values()) for row in rows), strict=True)
    return type(rows[0])(*(np.vstack(column) for column in columns)), np.vstack(lives)


def _alone(case: Case, ageing: Ageing) -> Recommendation:
    try:
        solution = textbook(case)
    except TermError as error:
        return Recommendation(case, (error.term,), error)
    found = replace(_with_textbook(case, solution.period, solution.rates.cost), _solution=solution)
    if ageing.plausible is None and not ageing.typed:
        return replace(found, lacks=(FAILURES,))
    policy = _priceable(solution.policy, ageing.law)
    searched = not ageing.typed and policy is solution.policy
    given = None if searched else np.array([solution.period], dtype=np.float64)
    return _with_advice(found, advise(policy, *_plausible([ageing]), given), 0)


def _priceable(policy: Policy, law: Law) -> Policy:
    """With no wear, no second decision was made: the plainest one stands in."""
    if policy.chooses is None or policy.terms.knows(policy.chooses):
        return policy
    return policy.having(**{policy.chooses: 0 if policy.choice_ceiling(law) else 1})


def _together(cases: Sequence[Case]) -> Iterator[Recommendation]:
    ageings = [_ageing(case) for case in cases]
    columns = np.array([list(vars(case.terms).values()) for case in cases], dtype=np.float64).T
    policy = POLICIES[cases[0].policy](Terms(*columns[..., None]))
    fitted = Weibull(*np.array([list(a.law.parameters.values()) for a in ageings]).T[..., None])
    periods = policy.weibull_period(fitted)
    if periods is None:
        periods = np.array([[textbook(case).period] for case in cases], dtype=np.float64)
    with_job, without = policy.rates(fitted, periods), policy.without_period(fitted)
    costs = np.where(np.isnan(periods), without.cost, with_job.cost)
    advice = advise(policy, *_plausible(ageings))
    for row, case in enumerate(cases):
        yield _with_advice(_with_textbook(case, periods[row, 0], costs[row, 0]), advice, row)


def _with_textbook(case: Case, period: Any, cost: Any) -> Recommendation:
    if not _ageing(case).fitted:
        return Recommendation(case)
    return Recommendation(case, t_star=known(period), cost_rate=known(float(cost)))


def _with_advice(found: Recommendation, advice: Advice, row: int) -> Recommendation:
    best = _yearly(advice.best, row, found.case)
    baseline = _amounts(None, advice.best.baseline, row, found.case)
    nothing = replace(baseline, saving=None if baseline.cost is None else 0.0)
    return replace(
        found,
        advice=best if advice.worthwhile[row] else nothing,
        best=best if best.period else None,
        run_to_failure=baseline,
    )


def _amounts(period: float | None, rates: Rates, row: int, case: Case) -> Yearly:
    cost, year = rates.corrective[row] + rates.preventive[row], case.hours_a_year
    availability = known(1 / (1 + rates.downtime[row]))
    return Yearly(period, known(cost * year), known(rates.failures[row] * year), availability)


def _yearly(found: Appraisal, row: int, case: Case) -> Yearly:
    year, sure = case.hours_a_year, _ageing(case).typed
    return replace(
        _amounts(known(found.period[row]), found.rates, row, case),
        saving=known(found.saving[row] * year),
        saving_low=None if sure else known(found.saving_low[row] * year),
        saving_high=None if sure else known(found.saving_high[row] * year),
        gain=known(found.gain[row]),
        chance=None if sure else known(found.chance[row]),
    )
