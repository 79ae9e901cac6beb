"""The criticality of each mode of an FMECA sheet. It stores nothing."""

import json
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from analysis.management.tabulate import tabulate
from equipment.columns import label_key
from equipment.importing import Question, UnreadableFile, options_from
from equipment.importing.arguments import add_table_options
from equipment.importing.questions import accept_guesses
from equipment.importing.worksheets import FIELDS, ROLES, ModeRow, SheetReading, read_worksheet
from equipment.management._questions import answers_json, answers_taken, open_questions
from equipment.management.reading import file_bytes, problem_line
from fmdsite.display import number


class Command(BaseCommand):
    help = "Read an FMECA sheet, and give each mode's criticality F·G·D before action."
    requires_system_checks = []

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
        if given["accept_guesses"]:
            reading, _options, answered = accept_guesses(read, options)
        else:
            reading, answered = read(options), ()
    except UnreadableFile as error:
        raise CommandError(f"{file.name}: {error}") from error
    headings = [column.heading for column in reading.columns]
    listed = f"Its columns are: {', '.join(headings)}."
    if absent := [
        name for name in chosen if name and label_key(name) not in map(label_key, headings)
    ]:
        raise CommandError(f"--column: {file.name} has no column “{absent[0]}”. {listed}")
    # No criticality depends on the order of day and month.
    if asked := [question for question in reading.questions if question.option != "dates"]:
        raise CommandError("\n".join([f"{file.name}:", *open_questions(asked), listed]))
    if not reading.rows:
        raise CommandError(f"{file.name} lists no failure mode. Choose another with --sheet NAME.")
    return reading, answered


def _notes(reading: SheetReading) -> list[str]:
    asked = (f"{one.text} No due date is given without {one.flag}." for one in reading.questions)
    read = {column.role for column in reading.columns}
    lacking = (
        f"No column gives the {role}, which C needs. Name it with --column {role}=HEADING."
        for role in ("frequency", "severity", "detection")
        if role not in read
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
    table = tabulate(("Failure mode", "F", "G", "D", "C", "C after"), map(line, rows))
    problems = (f"{problem_line(one)} The sheet has “{one.value}”." for one in reading.problems)
    return "\n".join([table, "", *_notes(reading), *problems]).strip()
