"""Which days a history speaks for, and so which periods it covers whole."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.studies._book.book import Book
from analysis.studies.review._spans import MONTH, Span
from analysis.studies.risk._records import tomorrow

_DAY = pd.Timedelta(days=1)
_LATEST_GAPS = 250
_USUAL_GAP = 0.9  # this share of the plant's own quiet spells are no sign that its log has ended
_BREAK, _STRAYS = 10, 0.005  # after ten times such a spell, this share of the rows are strays
_MOST_UNSEEN = 0.3  # of a period, which allows a week its weekend


@dataclass(frozen=True)
class Coverage:
    """From the midnight `start` to the midnight `end`.

    A log seldom has a row on the very last day of a month: `quiet_days` with none are usual in it.
    Regular records stop at `active_end`, after which there may be a few strays.
    """

    start: pd.Timestamp
    end: pd.Timestamp
    quiet_days: int
    active_end: pd.Timestamp
    by_month: bool

    @property
    def last_day(self) -> pd.Timestamp:
        return self.end - _DAY

    def bounds(self, kind: str) -> tuple[pd.Timestamp, pd.Timestamp]:
        """`start` and `end`, each moved out to the edge of a period that it nearly reaches."""
        opening = Span.around(kind, self.start)
        if self.start - opening.start <= self._allowance(opening):
            return opening.start, self.closed(kind, self.end)
        return self.start, self.closed(kind, self.end)

    def holds(self, span: Span) -> bool:
        """Whether any of its days are covered."""
        return span.start < self.end and self.start < span.end

    def holds_all(self, span: Span) -> bool:
        start, end = self.bounds(span.kind)
        return start <= span.start and span.end <= end

    def latest(self, kind: str) -> Span:
        """The last complete period or, where there is none, the last one begun."""
        end = self.closed(kind, self.active_end)
        complete = Span.around(kind, end).shifted(-1)
        if complete.start >= self.bounds(kind)[0]:
            return complete
        return Span.around(kind, end - _DAY)

    def closed(self, kind: str, end: pd.Timestamp) -> pd.Timestamp:
        """`end`, or that of its period if only a usual quiet spell lies between them."""
        closing = Span.around(kind, end - _DAY)
        return closing.end if closing.end - end <= self._allowance(closing) else end

    def _allowance(self, span: Span) -> pd.Timedelta:
        return min(self.quiet_days, math.floor(_MOST_UNSEEN * span.days)) * _DAY


def coverage_of(book: Book) -> Coverage | None:
    """None if no row has a date. Planned work that is dated ahead does not lengthen a history."""
    history, (days, stops) = book.history, book.days("stops")
    failure_days, failures = book.days("stops", "failed")
    past = days < tomorrow(history).to_datetime64()
    later = failure_days >= tomorrow(history).to_datetime64()
    days, counts = (
        np.append(days[past], failure_days[later]),
        np.append(stops[past], failures[later]),
    )
    if not days.size:
        return None
    last = pd.Timestamp(days[-1])
    if counts.sum() == stops.sum():
        last = max(history.last, last)
    start, end = pd.Timestamp(days[0]), last.normalize() + _DAY
    if book.days("stops", "by_month")[1].sum() > stops.sum() / 2:
        end = Span.around(MONTH, end - _DAY).end
        return Coverage(Span.around(MONTH, start).start, end, 0, end, by_month=True)
    gaps = np.diff(days).astype(np.int64)
    quiet = gaps[gaps > 0][-_LATEST_GAPS:] - 1
    quiet_days = int(np.quantile(quiet, _USUAL_GAP, method="higher")) if quiet.size else 0
    breaks = np.flatnonzero(gaps > _BREAK * (quiet_days + 1))
    breaks = breaks[counts.sum() - counts.cumsum()[breaks] <= _STRAYS * counts.sum()]
    active_end = pd.Timestamp(days[breaks[0]]) + _DAY if breaks.size else end
    return Coverage(start, end, quiet_days, active_end, by_month=False)
