"""A review, worded once for its page, its report and its command."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from analysis.studies._book.book import Book, book_of
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Period
from analysis.studies.review import _ahead, _words
from analysis.studies.review._comparison import Comparison
from analysis.studies.review._coverage import coverage_of
from analysis.studies.review._indicators import INDICATORS
from analysis.studies.review._listing import Kind, Line, Listing
from analysis.studies.review._machines import (
    Worst,
    measure_of,
    outsize_jobs,
    worst_machines,
    zone_moves,
)
from analysis.studies.review._readings import Reading, readings_of
from analysis.studies.review._scripting import Json, as_json
from analysis.studies.review._spans import MONTH, QUARTER, WEEK, YEAR, Span
from fmdsite._naming import cut
from fmdsite.display import SPACE, day, percent

_LONGEST_FAULT = 42


class NothingToReviewError(ValueError):
    """Its message says why, in the reader's language."""


@dataclass(frozen=True)
class Part:
    """A line, a site or a family: its name, and the ids of its machines. By default, all."""

    name: str = ""
    machines: Collection[int] | None = None


@dataclass(frozen=True)
class Review:
    """`period` holds the dates that were counted. `verdict` says what is more than chance.

    `risks` and `jobs` are those of the next period, once this one `is_over` and was logged to its
    end. `data` holds its figures for a program.
    """

    span: Span
    part: str
    currency: str
    period: Period
    dates: str
    headline: str
    verdict: list[str]
    remarks: list[str]
    findings: list[Finding]
    readings: list[Reading]
    worst: Listing | None
    zone: list[str]
    data: Json = field(repr=False)
    is_over: bool = False
    risks: Listing | None = None
    jobs: Listing | None = None
    actions: Listing | None = None
    comment: str = ""
    comment_author: str = ""

    def as_json(self) -> Json:
        listings = {"risks": self.risks, "jobs": self.jobs, "actions": self.actions}
        return {
            **self.data,
            **{name: listing.records if listing else [] for name, listing in listings.items()},
            "findings": [finding.code for finding in self.findings],
            "comment": self.comment,
        }

    @property
    def course_title(self) -> str:
        return {
            WEEK: _("Week by week"),
            MONTH: _("Month by month"),
            QUARTER: _("Quarter by quarter"),
            YEAR: _("Year by year"),
        }[self.span.kind]

    @property
    def jobs_title(self) -> str:
        return _("Jobs ahead: %(period)s") % {"period": self.span.shifted(1).label}

    @property
    def risks_title(self) -> str:
        return _("Risks ahead: %(period)s") % {"period": self.span.shifted(1).label}


WHOLE = Part()


def review_of(
    ledger: Ledger,
    span: Span | str = MONTH,
    part: Part = WHOLE,
    targets: Mapping[str, float] | None = None,
) -> Review:
    """`ledger` is a whole history's. A `span` that is only a kind is the last complete one."""
    comparison = comparison_of(book_of(ledger), span, part)
    review = looking_back(comparison, part, targets or {})
    if not review.is_over:
        return review
    risks, jobs = looking_ahead(ledger, review.span, part)
    return replace(review, risks=risks, jobs=jobs)


def comparison_of(
    book: Book, span: Span | str, part: Part = WHOLE, with_plan: bool = True
) -> Comparison:
    coverage = coverage_of(book)
    if coverage is None:
        raise NothingToReviewError(_("A review needs dated rows, and this history has none."))
    if isinstance(span, str):
        span = coverage.latest(span)
    if coverage.by_month and span.kind == WEEK:
        raise NothingToReviewError(_("This history is dated by month, so it has no weeks."))
    if not coverage.holds(span):
        message = _("The history runs from %(first)s to %(last)s, and does not reach %(period)s.")
        ends = {"first": day(coverage.start), "last": day(coverage.last_day)}
        raise NothingToReviewError(message % {"period": span.label, **ends})
    comparison = Comparison(book, coverage, span, part.machines, with_plan)
    if not comparison.indicators:
        message = _("None of these machines was in service, or was being logged, in %(period)s.")
        raise NothingToReviewError(message % {"period": span.label})
    return comparison


def looking_back(comparison: Comparison, part: Part, targets: Mapping[str, float]) -> Review:
    book, moves = comparison.book, zone_moves(comparison)
    readings, worst = readings_of(comparison, targets), worst_machines(comparison)
    outsize = [_words.outsize(book, job) for job in outsize_jobs(comparison)]
    return Review(
        span=comparison.span,
        part=part.name,
        currency=book.history.currency,
        period=comparison.period(),
        dates=_words.dates(comparison),
        headline=_words.headline(comparison),
        verdict=_words.verdict(comparison),
        remarks=[*outsize, *_words.overhang(comparison)],
        findings=list(_words.findings(comparison)),
        readings=readings,
        worst=_worst(comparison, worst) if worst else None,
        zone=_words.zone(book, moves) if moves else [],
        data=as_json(comparison, readings, worst, moves),
        is_over=comparison.period().end >= comparison.span.end and not comparison.silent[-1],
    )


def looking_ahead(whole: Ledger, span: Span, part: Part) -> tuple[Listing | None, Listing | None]:
    """The `risks` and `jobs` of a review whose period `is_over`."""
    known, chosen = _ahead.known_at_end(whole, span), part.machines
    return _ahead.risks(known, span, chosen), _ahead.jobs(known, span, chosen, known is whole)


def _worst(comparison: Comparison, worst: list[Worst]) -> Listing:
    book, currency = comparison.book, comparison.book.history.currency
    columns = {name: str(INDICATORS[name].label) for name in ("failures", "downtime")}
    columns["cost"] = _("Cost of failures")
    shown = [
        name for name in columns if name == "failures" or any(getattr(one, name) for one in worst)
    ]
    told = any(one.faults for one in worst)
    lines = []
    for one in worst:
        values = [getattr(one, name) for name in shown]
        cells = [INDICATORS[name].shown(getattr(one, name), currency) for name in shown]
        if told:
            cells.append(", ".join(_fault(*fault) for fault in one.faults))
            values.append(cells[-1])
        lines.append(Line.of(book, one.machine, cells, values))
    sentence = {
        "downtime": _("Ranked by the downtime due to failures, of which they make %(share)s."),
        "cost": _("Ranked by the cost of failures, of which they make %(share)s."),
        "count": _("Ranked by the number of failures, of which they make %(share)s."),
    }[measure_of(comparison.sums)] % {"share": percent(sum(one.share for one in worst), 0)}
    headings = [_("Equipment"), *(columns[name] for name in shown)]
    kinds: list[Kind] = ["number"] * len(shown)
    if told:
        return Listing(sentence, [*headings, _("What failed")], lines, [*kinds, "text"])
    return Listing(sentence, headings, lines, kinds)


def _fault(label: str, failures: int) -> str:
    name = cut(label, _LONGEST_FAULT)
    return f"{name}{SPACE}×{failures}" if failures > 1 else name
