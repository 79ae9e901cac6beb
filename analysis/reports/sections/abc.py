"""Where it hurts: the Pareto by equipment, then by the labels that the history holds."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.charts._ranking import ranking_chart
from analysis.charts.jack_knife import jack_knife_chart
from analysis.charts.pareto import abc_curve
from analysis.reports import freezing
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Heading, Sentence, Table
from analysis.reports.subject import Subject
from analysis.studies._zone_strategies import zone_strategies
from analysis.studies.pareto import GROUPINGS, NAMED, Pareto, pareto
from fmdsite.display import isolated, percent

LABELS = ("cause", "component", "mode")
BARS = 8
_MOSTLY = 0.5  # of the loss: where more bears no label, its ranking is left to the workbook


def write(subject: Subject) -> Iterator[Block]:
    first = subject.pareto or subject.overview.worst
    if len(first.items) > 1:
        yield from _in_full(first)
    for label in (label for label in LABELS if label != first.by):
        ranking = pareto(subject.ledger, label, first.measure, first.all_work)
        items = ranking.items
        if len(items) <= 1:
            continue
        if items.loc[items["name"] == "", "share"].sum() <= _MOSTLY:
            own = tuple(one for one in ranking.findings if one not in first.findings)
            yield from _opening(replace(ranking, findings=own) if len(first.items) > 1 else ranking)
            named = replace(ranking, items=items[items["name"] != ""])
            yield from freezing.charts(ranking_chart(named, _("The largest losses"), BARS))
        yield from _table(ranking, 0)


def _in_full(ranking: Pareto) -> Iterator[Block]:
    yield from _opening(ranking)
    yield from _table(ranking, freezing.WORST_ROWS)
    yield from freezing.charts(abc_curve(ranking), jack_knife_chart(ranking))
    if strategies := zone_strategies(ranking):
        yield Heading(_("A default strategy for each zone"))
        yield from (Sentence(f"{zone} · {text}") for zone, text in strategies)


def _opening(ranking: Pareto) -> Iterator[Block]:
    yield Heading(str(GROUPINGS[ranking.by]))
    if sentence := _sentence(ranking):
        yield Sentence(sentence, "answer")
    # What these codes mean elsewhere, for one machine, does not hold for a ranking.
    yield from doubts(
        replace(one, code="unranked") if one.code in ("no_downtime", "no_costs") else one
        for one in ranking.findings
    )


def _sentence(ranking: Pareto) -> str:
    """Rows with no label are no culprit to name."""
    items = ranking.items
    if not ranking.sentence or (items["name"].head(NAMED) != "").all():
        return ranking.sentence
    named = items[items["name"] != ""].head(NAMED)
    return ngettext(
        "%(names)s accounts for %(share)s of %(loss)s.",
        "%(names)s account for %(share)s of %(loss)s.",
        len(named),
    ) % {
        "names": get_text_list([isolated(label) for label in named["label"]], _("and")),
        "share": percent(named["share"].sum(), 0),
        "loss": ranking._loss(),
    }


def _table(ranking: Pareto, printed: int) -> Iterator[Table]:
    items, unit = ranking.items, f" ({ranking.unit})" if ranking.unit else ""
    counts = [freezing.numbers(ranking.counted, items["count"])] * (ranking.measure != "count")
    return freezing.tables(
        f"ABC · {GROUPINGS[ranking.by]}",
        freezing.texts(str(GROUPINGS[ranking.by]), items["label"]),
        freezing.texts(_("Name"), items["machine_name"]),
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
