"""A review's two pages: its figures, then its machines and what comes next."""

import base64
import datetime
from collections.abc import Iterator

from django.conf import settings
from django.utils.text import capfirst
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.charts._course import courses
from analysis.reports import freezing
from analysis.reports.building import Cover
from analysis.reports.snapshot import (
    Block,
    Chapter,
    Column,
    Comment,
    Drawing,
    Heading,
    Sentence,
    Snapshot,
    Table,
)
from analysis.reports.subject import joined
from analysis.studies.review import Review
from analysis.studies.review._indicators import SHARE
from analysis.studies.review._listing import Listing
from analysis.studies.review._readings import Point, Reading
from fmdsite._naming import cut
from fmdsite.display import day, known

_LONGEST_NAME = 80
_PARAGRAPHS = 8  # of a comment; further ones run on in the last


def review_snapshot(
    review: Review, source: str, cover: Cover, author: str = "", today: datetime.date | None = None
) -> Snapshot:
    """In the language that is active. `source` names the plant or the file."""
    title = _("Maintenance review: %(period)s") % {"period": review.span.label}
    chapters = [
        Chapter("figures", _("The figures"), list(_figures(review))),
        Chapter("machines", _("The machines, and what comes next"), list(_machines(review))),
    ]
    return Snapshot(
        language=get_language() or settings.LANGUAGE_CODE,
        title=title,
        subtitle=joined(cut(source, _LONGEST_NAME), cut(review.part, _LONGEST_NAME), review.dates),
        details=joined(
            _("Version %(number)s") % {"number": cover.version} if cover.version else "",
            _("Written on %(day)s") % {"day": day(today or datetime.date.today())},
            cut(author, _LONGEST_NAME),
        ),
        chapters=chapters,
        company=cut(cover.company, _LONGEST_NAME),
        logo=base64.b64encode(cover.logo).decode(),
        brief=True,
    )


def _figures(review: Review) -> Iterator[Block]:
    yield Sentence(" ".join([review.headline, *review.verdict[:1]]), "answer")
    warnings = [one for one in review.findings if one.warning]
    yield from freezing.findings(warnings[:1])
    if told := [*review.verdict[1:], *review.remarks]:
        yield Sentence(" ".join(told))
    yield from _comparison(review)
    if drawn := courses(review.readings, review.course_title):
        yield Drawing(drawn.title, str(drawn.svg), drawn.caption)
    yield from _course_table(review)
    if others := [one for one in review.findings if one not in warnings[:1]]:
        yield Sentence(" ".join(f"{one.message} {one.remedy}" for one in others), "note")


def _names(review: Review) -> Column:
    """The unit stands in the name, since a workbook's cells hold bare numbers."""
    names = []
    for indicator in (one.indicator for one in review.readings):
        symbol = indicator.symbol(review.currency)
        names.append(f"{indicator.label} ({symbol})" if symbol else indicator.label)
    return freezing.texts(
        _("Indicator"), names, codes=(one.indicator.key for one in review.readings)
    )


def _numbers(review: Review, label: str, cells: list[tuple[float, str]], key: str = "") -> Column:
    values, texts = [], []
    for reading, (value, text) in zip(review.readings, cells, strict=True):
        values.append(known(100 * value if reading.indicator.unit == SHARE else value))
        texts.append(text.removesuffix(reading.indicator.symbol(review.currency)).strip())
    return Column(label, "number", values, texts, key)


def _of_period(review: Review, points: list[Point], key: str = "") -> Column:
    cells = [(point.value, point.text) for point in points]
    return _numbers(review, capfirst(points[0].span.short_label), cells, key)


def _comparison(review: Review) -> Iterator[Table]:
    readings = review.readings
    columns = [_names(review), _of_period(review, [one.now for one in readings], "value")]
    for points in zip(*(one.against for one in readings), strict=True):
        columns.append(_of_period(review, list(points)))
        columns.append(freezing.texts(_("Difference"), (point.change for point in points)))
    targets = [(one.target, one.target_text) for one in readings]
    columns.append(_numbers(review, _("Target"), targets))
    columns.append(freezing.texts(_("Remark"), (one.remark for one in readings)))
    yield from freezing.tables(_("The figures"), *columns, caption=_definitions(readings))


def _definitions(readings: list[Reading]) -> str:
    plain = {
        "cost": _("Costs are as recorded on the jobs."),
        "mtbf": _("MTBF: one machine's mean running time between failures."),
        "mttr": _("MTTR: the mean time to repair."),
        "availability": _("The availability leaves out planned stops."),
        "maintenance_ratio": _("Maintenance ratio: MTTR ÷ MTBF."),
    }
    for reading in readings:
        if reading.indicator.key in ("on_time_share", "repeat_share"):
            plain[reading.indicator.key] = reading.meaning
    return " ".join(plain[one.indicator.key] for one in readings if one.indicator.key in plain)


def _course_table(review: Review) -> Iterator[Table]:
    by_period = zip(*(one.course for one in review.readings), strict=True)
    columns = [_of_period(review, list(points)) for points in by_period if points[0].complete]
    yield from freezing.tables(review.course_title, _names(review), *columns, printed=0)


def _machines(review: Review) -> Iterator[Block]:
    if review.worst:
        yield from _listed(_("Worst machines"), review.worst)
    if review.zone:
        yield Sentence(" ".join(review.zone))
    if review.actions:
        yield from _listed(_("Actions"), review.actions)
    if review.jobs:
        yield from _listed(review.jobs_title, review.jobs)
    if review.risks:
        yield from _listed(review.risks_title, review.risks)
    if review.comment:
        lines = [line for line in review.comment.splitlines() if line.strip()]
        lines[_PARAGRAPHS - 1 :] = [" ".join(lines[_PARAGRAPHS - 1 :])]
        yield Heading(_("The engineer's comment"))
        yield Comment("\n".join(lines).strip(), cut(review.comment_author, _LONGEST_NAME))


def _listed(title: str, listing: Listing) -> Iterator[Block]:
    if not listing.lines:
        yield Heading(title)
        yield Sentence(listing.sentence)
        return
    lines = listing.lines
    columns = [freezing.texts(listing.headings[0], (line.name for line in lines))]
    for place, label in enumerate(listing.headings[1:]):
        values, texts = zip(
            *((line.values[place], line.cells[place]) for line in lines), strict=True
        )
        columns.append(Column(label, listing.kinds[place], list(values), list(texts)))
    yield Heading(title)
    yield Sentence(listing.sentence)
    yield Table(title, columns, len(lines))
