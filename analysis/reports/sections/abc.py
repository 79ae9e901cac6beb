"""Where it hurts: the Pareto by equipment, then by the labels that the history holds."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.jack_knife import jack_knife_chart
from analysis.charts.pareto import abc_curve, bar_chart
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Heading, Sentence, Table
from analysis.reports.subject import Subject
from analysis.studies._zone_strategies import zone_strategies
from analysis.studies.pareto import GROUPINGS, Pareto, pareto

LABELS = ("cause", "component", "mode")
BARS = 12


def write(subject: Subject) -> Iterator[Block]:
    first = subject.pareto or subject.overview.worst
    if len(first.items) > 1:
        yield from _opening(first)
        yield from freezing.charts(abc_curve(first), jack_knife_chart(first))
        yield from _table(first, freezing.PRINTED_ROWS)
        if strategies := zone_strategies(first):
            yield Heading(_("A default strategy for each zone"))
            yield from (Sentence(f"{zone} · {text}") for zone, text in strategies)
    for label in (label for label in LABELS if label != first.by):
        ranking = pareto(subject.ledger, label, first.measure, first.all_work)
        if len(ranking.items) > 1:
            yield from _opening(ranking)
            bars = bar_chart(ranking, most=BARS)
            yield from freezing.charts(bars and replace(bars, title=ranking.measure_label))
            yield from _table(ranking, 0)


def _opening(ranking: Pareto) -> Iterator[Block]:
    yield Heading(str(GROUPINGS[ranking.by]))
    if ranking.sentence:
        yield Sentence(ranking.sentence, "answer")
    yield from freezing.findings(ranking.findings)


def _table(ranking: Pareto, printed: int) -> Iterator[Table]:
    items, unit = ranking.items, f" ({ranking.unit})" if ranking.unit else ""
    counts = [freezing.numbers(ranking.counted, items["count"])] * (ranking.measure != "count")
    return freezing.tables(
        f"ABC · {GROUPINGS[ranking.by]}",
        freezing.texts(str(GROUPINGS[ranking.by]), items["label"]),
        freezing.texts(_("Zone"), items["zone"], "zone" * (ranking.by == "equipment")),
        freezing.numbers(ranking.measure_label + unit, items["value"]),
        freezing.percents(_("Share"), items["share"]),
        freezing.percents(_("Cumulative share"), items["cumulative"]),
        *counts,
        printed=printed,
    )


def methods(subject: Subject) -> Iterator[Block]:
    yield Sentence(
        _(
            "Items are ranked from the largest loss to the smallest. An item is in zone A "
            "while those before it make less than 80 percent of the loss, in zone B below 95 "
            "percent, and otherwise in zone C."
        )
    )


SECTION = Section("abc", gettext_lazy("Pareto (ABC)"), 10, write, methods)
