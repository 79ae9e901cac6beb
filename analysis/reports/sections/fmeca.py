"""The FMECA: the worksheets of the report's machines, and their open actions."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts import fmeca as charts
from analysis.charts.functions import functions_diagram
from analysis.models.fmeca import SCORES
from analysis.reports import freezing
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Drawing, Heading, Sentence
from analysis.reports.subject import Subject
from analysis.studies.fmeca import Line, Sheet, exchange
from analysis.studies.fmeca.functions import functions_of
from analysis.studies.fmeca.scales import LETTERS
from analysis.studies.fmeca.wording import answer_of, tie_text
from analysis.studies.fmeca.worksheet import open_actions, ranked
from equipment.importing.worksheets import OWN_HEADING, ROLES
from equipment.importing.worksheets.columns import TEXTS

_PRINTED = ("cause", "effect", *SCORES, "criticality", "criticality_after")
_SHORT = LETTERS | {"criticality": "C", "criticality_after": "C′"}


def write(subject: Subject) -> Iterator[Block]:
    sheets = [sheet for sheet in subject.worksheets if sheet.lines]
    if not sheets:
        return
    answer = answer_of(sheets)
    yield Sentence(answer.text, "answer")
    yield from doubts(answer.findings)
    yield Sentence(_("Worksheets rest on the whole history, whatever the report's period."), "note")
    actions = open_actions(sheets)
    yield from freezing.tables(
        _("Open actions"),
        freezing.texts(exchange.label_of("mode"), (line.row for line in actions)),
        *(_column(actions, name) for name in ("criticality", "action", "owner", "due", "status")),
        printed=2 * freezing.PRINTED_ROWS,
    )
    for sheet in sheets[: max(subject.most_detailed, 1)]:
        yield from _worksheet(sheet)
    for sheet in sheets[max(subject.most_detailed, 1) :]:
        if sheet.note:
            yield Sentence(f"{sheet.equipment} · {sheet.note}", "note")
    lines = [line for sheet in sheets for line in sheet.lines]
    yield from freezing.tables(
        _("FMECA"),
        freezing.texts(_("Equipment"), (line.row.equipment.code for line in lines)),
        freezing.texts(_("Name"), (line.row.equipment.name for line in lines)),
        *(_column(lines, name) for name in ROLES),
        freezing.texts(str(OWN_HEADING), map(tie_text, lines)),
        printed=0,
    )


def _worksheet(sheet: Sheet) -> Iterator[Block]:
    yield Heading(str(sheet.equipment))
    if sheet.note:
        yield Sentence(sheet.note, "note")
    lines = ranked(sheet.lines)
    yield from freezing.tables(
        _("Failure modes of %(machine)s") % {"machine": sheet.equipment.code},
        freezing.texts(exchange.label_of("mode"), (line.row.label for line in lines)),
        *(_column(lines, name, _SHORT.get(name)) for name in _PRINTED),
        freezing.texts(str(OWN_HEADING), map(tie_text, lines)),
        printed=2 * freezing.PRINTED_ROWS,
        caption=_("F: frequency. G: severity. D: non-detection. C = F·G·D."),
    )
    functions = functions_diagram(sheet.equipment, functions_of(sheet.equipment))
    for drawn in filter(None, (functions, charts.matrix(sheet))):
        yield Drawing(drawn.title, drawn.svg, drawn.caption)
    yield from freezing.charts(charts.criticality_pareto(sheet), charts.before_and_after(sheet))


def _column(lines: list[Line], name: str, label: str | None = None) -> Column:
    column: Any = freezing.texts if name in (*TEXTS, "status") else freezing.numbers
    values = [exchange.shown(line.row, name) for line in lines]
    return (freezing.dates if name == "due" else column)(label or exchange.label_of(name), values)


def methods(subject: Subject) -> Iterator[Block]:
    if sheets := [sheet for sheet in subject.worksheets if sheet.lines]:
        scales = sheets[0].scales
        yield from freezing.tables(
            _("FMECA scales"),
            freezing.numbers(_("Score"), range(1, scales.size + 1)),
            *(freezing.texts(exchange.label_of(name), scales.labels(name)) for name in SCORES),
            caption=_("A proposed F comes from the failures a year, and G from the mean stop."),
        )


SECTION = Section(
    "fmeca", gettext_lazy("FMECA"), 74, write, methods, stored=True, needs_history=False
)
