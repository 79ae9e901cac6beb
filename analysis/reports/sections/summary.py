"""One page for the manager."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy

from analysis.charts.pareto import bar_chart
from analysis.charts.timeline import timeline_chart
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject
from analysis.studies.life import fleet_lives

BARS = 10


def write(subject: Subject) -> Iterator[Block]:
    overview = subject.overview
    if machine := subject.alone:
        yield Sentence(subject.study(fleet_lives)[machine.id].verdict, "answer")
        yield freezing.figures(overview.figures)
        yield from freezing.charts(timeline_chart(machine, linked=False))
    else:
        yield Sentence(overview.sentence, "answer")
        yield freezing.figures(overview.figures)
        yield from freezing.charts(bar_chart(overview.worst, most=BARS))


SECTION = Section("summary", gettext_lazy("Summary"), 0, write, optional=False)
