"""What the overview takes from the review: its periods, and a few comparisons."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from analysis.studies._book.book import Book
from analysis.studies.ledger import Period
from analysis.studies.review import _words
from analysis.studies.review._coverage import coverage_of
from analysis.studies.review._readings import readings_of
from analysis.studies.review._spans import IN_A_YEAR, MONTH, WEEK, Span
from analysis.studies.review._study import NothingToReviewError, comparison_of


@dataclass(frozen=True)
class Glance:
    """`compared` holds, by indicator, a line for each period that it is held against."""

    span: Span
    headline: str
    verdict: list[str]
    compared: dict[str, list[str]] = field(repr=False)


def latest_spans(whole: Book) -> list[Span]:
    """The last complete week, month, quarter and year, as far as the history has them."""
    coverage = coverage_of(whole)
    if coverage is None:
        return []
    spans = [coverage.latest(kind) for kind in IN_A_YEAR if kind != WEEK or not coverage.by_month]
    return [span for span in spans if coverage.holds_all(span)]


def span_of(period: Period) -> Span | None:
    """The calendar period that these dates are, if they are one."""
    if period.start is None:
        return None
    spans = (Span.around(kind, period.start) for kind in IN_A_YEAR)
    return next((one for one in spans if (one.start, one.end) == (period.start, period.end)), None)


def glance_at(whole: Book, period: Period) -> Glance | None:
    """Of that calendar period; or, for the whole history, of its last complete month."""
    span = span_of(period)
    if period == Period():
        span = next((one for one in latest_spans(whole) if one.kind == MONTH), None)
    if span is None:
        return None
    try:
        comparison = comparison_of(whole, span, with_plan=False)
    except NothingToReviewError:
        return None
    compared = {
        reading.indicator.key: [
            _("%(change)s on %(period)s")
            % {"change": point.change, "period": point.span.short_label}
            for point in reading.against
            if point.change
        ]
        for reading in readings_of(comparison, {})
    }
    doubts = [finding.message for finding in _words.findings(comparison) if finding.warning]
    verdict = _words.verdict(comparison) or doubts
    return Glance(span, _words.headline(comparison), verdict[:1], compared)
