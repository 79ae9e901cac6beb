"""From rates for each running hour to what a year holds, for many machines at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.stats.advice import Appraisal
from analysis.stats.laws import quiet
from analysis.stats.lives import Floats
from analysis.stats.policies import Rates
from analysis.studies.policy.case import Case


@dataclass(frozen=True)
class Yearly:
    """What a period is expected to give in a year, over the laws that the machine could have.

    `saving` is against running to failure, `gain` is its share, and `chance` the probability that
    it is positive. Money is None where the costs are unknown. For a machine seen for under a
    year, all but `jobs` is for the time that it was seen.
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
    jobs: float | None = None


@quiet()
def yearly_of(found: Appraisal, cases: Sequence[Case]) -> list[Yearly]:
    year, seen = _hours(cases), _hours_seen(cases)
    # A typed law is taken as sure, so nothing about it has a range or a chance.
    if_unsure = np.array([np.nan if case.ageing and case.ageing.typed else 1 for case in cases])
    ceiling = np.array([case.failures_cost for case in cases])
    # The share that the job saves is taken of what failures have cost, where the law expects more.
    kept = np.fmin(ceiling / (found.baseline.cost * seen), 1)

    def saved(hourly: Floats) -> Floats:
        return np.minimum(hourly * seen * np.where(hourly > 0, kept, 1), ceiling)

    return _lines(
        found.period,
        *_amounts(found.rates, seen),
        saved(found.saving),
        saved(found.saving_low) * if_unsure,
        saved(found.saving_high) * if_unsure,
        found.gain,
        found.chance * if_unsure,
        found.rates.jobs * year,
    )


def baselines_of(found: Appraisal, cases: Sequence[Case]) -> list[Yearly]:
    """Running to failure."""
    return _lines(np.full(len(cases), np.nan), *_amounts(found.baseline, _hours_seen(cases)))


def _hours_seen(cases: Sequence[Case]) -> Floats:
    return np.array([case.hours_a_year * case.share_of_year for case in cases])


def _hours(cases: Sequence[Case]) -> Floats:
    return np.array([case.hours_a_year for case in cases])


def _amounts(rates: Rates, year: Floats) -> tuple[Floats, Floats, Floats]:
    return rates.cost * year, rates.failures * year, rates.availability


def _lines(*columns: Floats) -> list[Yearly]:
    table = np.column_stack(columns)
    return [Yearly(*line) for line in np.where(np.isfinite(table), table, np.array(None)).tolist()]
