"""A stored plant's overview for some dates, from its one kept ledger, with its comparisons."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.studies._logging_change import logging_change
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Period, plant_ledger
from analysis.studies.ledger._around import around
from analysis.studies.overview import Overview
from analysis.studies.review._comparison import COURSE
from analysis.studies.review._coverage import coverage_of
from analysis.studies.review._excerpt import excerpt
from analysis.studies.review._glance import Glance, glance_at, span_of
from analysis.studies.review._indicators import values_of
from analysis.studies.review._spans import MONTH
from analysis.studies.review._sums import Sums
from equipment.models import Plant

# The indicators of `Overview.figures`, in their order.
_KEYS = ("failures", "downtime", "cost", "mtbf", "mttr", "availability")


@dataclass(frozen=True)
class ComparedOverview(Overview):
    """`whole` is the ledger of the whole history."""

    whole: Ledger

    @cached_property
    def glance(self) -> Glance | None:
        return glance_at(self.whole, self.ledger.period)

    @property
    def compared_figures(self) -> list[KeyFigure]:
        if self.glance is None or self.ledger.period == Period():
            return self.figures
        return [
            replace(figure, compared=tuple(self.glance.compared.get(key, ())))
            for key, figure in zip(_KEYS, self.figures, strict=True)
        ]


@dataclass(frozen=True)
class _OfExcerpt(ComparedOverview):
    @cached_property
    def course(self) -> pd.DataFrame:
        """Over the period; but a week, a month or a quarter stands at the end of its year."""
        start, end = pd.Timestamp(self.ledger.period.start), pd.Timestamp(self.ledger.period.end)
        coverage = coverage_of(self.whole)
        if coverage and span_of(self.ledger.period):
            last = (end - pd.Timedelta(days=1)).to_period("M")
            first, final = coverage.bounds(MONTH)
            start, end = (
                max((last - COURSE + 1).start_time, first),
                min((last + 1).start_time, final),
            )
        months = pd.period_range(start, end - pd.Timedelta(seconds=1), freq="M").to_timestamp()
        edges = pd.DatetimeIndex([start, *months[1:], end])
        everyone = np.ones(len(self.whole.machines), dtype=bool)
        return values_of(Sums(self.whole, edges, everyone)).set_axis(months)

    @cached_property
    def findings(self) -> list[Finding]:
        """A change of logging is told only if these dates reach it."""
        found, period = super().findings, self.ledger.period
        change = around(self.ledger, logging_change)
        if change and any(
            since <= period.start and period.end <= until for since, until in change.spells
        ):
            return [finding for finding in found if finding != change.finding]
        return found


def plant_overview(plant: Plant, period: Period) -> ComparedOverview:
    whole = plant_ledger(plant)
    if part := excerpt(whole, period):
        return _OfExcerpt(part, whole)
    return ComparedOverview(plant_ledger(plant, period), whole)
