"""The criticality of each mode of an FMECA sheet. It stores nothing."""

import json
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management.tabulate import tabulate
from equipment.columns import label_key
from equipment.importing import Question, UnreadableFile, options_from
from equipment.importing.arguments import add_table_options
from equipment.importing.worksheets import FIELDS, ROLES, ModeRow, SheetReading, read_worksheet
from equipment.management._questions import (
    answers_json,
    answers_taken,
    unsettled_text,
    with_answers,
)
from equipment.management.reading import _unreadable, file_bytes, problem_line
from fmdsite.display import number
from fmdsite.management._base import TranslatedCommand


class Command(TranslatedCommand):
    help = gettext_lazy("Give the criticality F·G·D of each mode of an FMECA sheet.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="an Excel or CSV file")
        parser.add_argument("--json", action="store_true", help="print JSON, not a table")
        add_table_options(parser, ROLES)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        reading, answered = _reading(file, options)
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(reading) | {"questions": answers_json(answered)}))
        else:
            self.stdout.write("\n".join([_as_text(reading), *answers_taken(answered)]))


def _reading(file: Path, given: dict[str, Any]) -> tuple[SheetReading, tuple[Question, ...]]:
    options = options_from(given)
    chosen = {heading: role for role, heading in options.columns.items()}
    read = partial(read_worksheet, file_bytes(file), chosen=chosen)
    try:
        reading, answered = with_answers(read, options, given["accept_guesses"])
    except UnreadableFile as error:
        raise _unreadable(file.name, error) from error
    headings = [column.heading for column in reading.columns]
    listed = _("Its columns are: %(headings)s.") % {"headings": ", ".join(headings)}
    if absent := [
        name for name in chosen if name and label_key(name) not in map(label_key, headings)
    ]:
        text = _("--column: %(file)s has no column “%(heading)s”.")
        text %= {"file": file.name, "heading": absent[0]}
        raise CommandError(f"{text} {listed}")
    # No criticality depends on the order of day and month.
    if asked := [question for question in reading.questions if question.option != "dates"]:
        raise CommandError(f"{unsettled_text(file.name, asked)}\n{listed}")
    if not reading.rows:
        text = _("%(file)s lists no failure mode. Choose another sheet with --sheet NAME.")
        raise CommandError(text % {"file": file.name})
    return reading, answered


def _notes(reading: SheetReading) -> list[str]:
    undated = _("No due date is given without %(flag)s.")
    asked = (f"{one.text} {undated % {'flag': one.flag}}" for one in reading.questions)
    read = {column.role for column in reading.columns}
    scores = {
        "frequency": _("No column gives the frequency, which C needs."),
        "severity": _("No column gives the severity, which C needs."),
        "detection": _("No column gives the detection, which C needs."),
    }
    cure = _("Name it with --column %(role)s=HEADING.")
    lacking = (
        f"{text} {cure % {'role': role}}" for role, text in scores.items() if role not in read
    )
    return [*reading.assumptions, *asked, *lacking]


def _as_json(reading: SheetReading) -> dict[str, Any]:
    def mode(row: ModeRow) -> dict[str, Any]:
        values = {name: row.values.get(name) or None for name in FIELDS}
        return values | {
            "due": str(values["due"]) if values["due"] and not reading.questions else None,
            "criticality": row.criticality,
            "criticality_after": row.criticality_after,
            "stated_criticality": row.values.get("criticality"),
            "sheet": row.sheet,
            "row": row.row,
        }

    return {
        "modes": list(map(mode, reading.rows)),
        "assumptions": _notes(reading),
        "problems": [asdict(problem) for problem in reading.problems],
    }


def _as_text(reading: SheetReading) -> str:
    def line(row: ModeRow) -> list[str]:
        names = (row.values.get(name) for name in ("subassembly", "mode"))
        scores = [row.values.get(name) for name in ("frequency", "severity", "detection")]
        figures = (*scores, row.criticality, row.criticality_after)
        return [" · ".join(filter(None, names)), *map(number, figures)]

    rows = sorted(reading.rows, key=lambda row: -(row.criticality or 0))
    table = tabulate((_("Failure mode"), "F", "G", "D", "C", _("C after")), map(line, rows))
    held = _("The sheet has “%(value)s”.")
    problems = (f"{problem_line(one)} {held % {'value': one.value}}" for one in reading.problems)
    return "\n".join([table, "", *_notes(reading), *problems]).strip()
