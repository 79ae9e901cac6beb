"""A stored plant's overview for some dates, from its kept book, with its comparisons."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.studies._book.book import Book
from analysis.studies._book.excerpt import Excerpt, can_excerpt
from analysis.studies._book.of_plant import plant_book
from analysis.studies._book.sums import Sums
from analysis.studies._logging_change import LoggingChange
from analysis.studies._record_checks import Found
from analysis.studies.counts import Counts
from analysis.studies.figures import KeyFigure
from analysis.studies.ledger import Period, plant_ledger
from analysis.studies.overview import NAMED, Overview, _Figures
from analysis.studies.pareto import Pareto, _ranked
from analysis.studies.record import _first_warnings
from analysis.studies.review._comparison import COURSE
from analysis.studies.review._coverage import coverage_of
from analysis.studies.review._glance import Glance, glance_at, span_of
from analysis.studies.review._indicators import main_values_of
from analysis.studies.review._spans import MONTH
from equipment.models import Plant

# The indicators of `Overview.figures`, in their order.
_KEYS = ("failures", "downtime", "cost", "mtbf", "mttr", "availability")


@dataclass(frozen=True)
class BookOverview(_Figures):
    """What an `Overview` of a ledger for these dates says, at a small part of its cost."""

    excerpt: Excerpt

    @property
    def _source(self) -> Excerpt:
        return self.excerpt

    @property
    def _latest_stop(self) -> pd.Timestamp:
        return self.excerpt.latest_stop

    @cached_property
    def course(self) -> pd.DataFrame:
        """Over the period; but a week, a month or a quarter stands at the end of its year."""
        book, span = self.excerpt.book, span_of(self.excerpt.period)
        coverage = coverage_of(book)
        if not (span and coverage and coverage.holds(span)):
            return self.excerpt.course()
        last = (span.end - pd.Timedelta(days=1)).to_period("M")
        first, final = coverage.bounds(MONTH)
        start, end = max((last - COURSE + 1).start_time, first), min((last + 1).start_time, final)
        months = pd.period_range(start, end - pd.Timedelta(seconds=1), freq="M").to_timestamp()
        sums = Sums(book, pd.DatetimeIndex([start, *months[1:], end]))
        return main_values_of(sums).set_axis(months)

    @property
    def counts(self) -> Counts:
        return self.excerpt.counts

    @cached_property
    def worst(self) -> Pareto:
        machines = self.excerpt.machines
        measure, losses = self._first_loss()
        items = machines[["mttr"]].assign(
            name=machines["code"],
            value=np.round(losses, 7),
            count=machines["failures"].fillna(0).astype(int),
            proposed=0.0,
        )
        items = _ranked(items, "equipment", machines)
        return Pareto(self.excerpt.period, self.currency, "equipment", measure, False, items, ())

    def _first_loss(self) -> tuple[str, pd.Series]:
        """As the Pareto chooses its measure."""
        machines = self.excerpt.machines
        for measure, column in (("downtime", "lost_to_failures"), ("cost", "failure_cost")):
            if machines[column].any():
                return measure, machines[column]
        if (ttr := pd.Series(self.excerpt.sum("corrective_ttr"), machines.index)).any():
            return "ttr", ttr
        return "count", machines["failures"].where(machines["failures"] > 0)

    @property
    def _logging_change(self) -> LoggingChange | None:
        """It is told only if these dates reach it."""
        change, period = self.excerpt.book.logging_change, self.excerpt.period
        if change is None or period == Period():
            return change
        start, end = self.machines["start"].min(), min(self.excerpt.end, self.excerpt.history.last)
        if any(since <= start and end <= until for since, until in change.spells):
            return None
        return change

    def _warnings(self) -> Found:
        yield from _first_warnings(self.excerpt.checked, most=NAMED + 2)
        if self.excerpt.apart:
            yield from Overview(self.excerpt.apart)._warnings()


@dataclass(frozen=True)
class Compared:
    """An overview, and the whole history's book to hold it against."""

    overview: _Figures
    period: Period
    book: Book

    @cached_property
    def glance(self) -> Glance | None:
        return glance_at(self.book, self.period)

    @property
    def figures(self) -> list[KeyFigure]:
        if self.glance is None or self.period == Period():
            return self.overview.figures
        return [
            replace(figure, compared=tuple(self.glance.compared.get(key, ())))
            for key, figure in zip(_KEYS, self.overview.figures, strict=True)
        ]


def plant_overview(plant: Plant, period: Period) -> Compared:
    book = plant_book(plant)
    if can_excerpt(book):
        return Compared(BookOverview(Excerpt(book, period)), period, book)
    return Compared(Overview(plant_ledger(plant, period)), period, book)
