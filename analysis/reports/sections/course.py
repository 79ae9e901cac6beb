"""The indicators, month by month."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.overview import course_charts
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.sections.equipment import indicators
from analysis.reports.snapshot import Block
from analysis.reports.subject import Subject

CHARTS = 3


def write(subject: Subject) -> Iterator[Block]:
    course = subject.overview.course
    if len(course) < 2:
        return
    if not subject.alone:  # one machine's timeline says it better
        yield from freezing.charts(*course_charts(subject.overview)[:CHARTS])
    months = freezing.dates(_("Month"), course.index)
    columns = [replace(column, key="") for column in indicators(subject, course)]
    yield from freezing.tables(_("Month by month"), months, *columns, printed=0)


SECTION = Section("course", gettext_lazy("Month by month"), 5, write)
