"""When each point of a file of readings reaches its limit, storing nothing."""

import dataclasses
import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management.arguments import _unlike
from analysis.studies.condition._columns import ROLES, name_and_unit
from analysis.studies.condition._reading import ReadingsFile, read_readings
from analysis.studies.condition._scripting import condition_json
from analysis.studies.condition._study import (
    Condition,
    Readings,
    are_in_order,
    condition_of,
    date_of,
)
from analysis.studies.condition._words import answer_of
from equipment.columns import label_key
from equipment.importing import Question, UnreadableFile, options_from
from equipment.importing.arguments import add_table_options
from equipment.importing.values.numbers import parse_number
from equipment.management._questions import (
    answers_json,
    answers_taken,
    unsettled_text,
    with_answers,
)
from equipment.management.reading import SHOWN, _unreadable, file_bytes, problem_line
from fmdsite._text import clean_text
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import labelled

_T = TypeVar("_T")


class Command(TranslatedCommand):
    help = gettext_lazy("Give the date at which each measuring point reaches its limit.")

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, help="a row for each reading, or a column for each parameter")
        add("--json", action="store_true", help="print JSON instead of sentences")
        for flag, parse, value, text in (
            ("--limit", _level, "X", "the admissible level"),
            ("--alarm", _level, "X", "the alarm level"),
            ("--direction", _direction, "rising|falling", "what wear does to the readings"),
        ):
            text += ", of every parameter or of one (may be repeated)"
            add(flag, type=parse, metavar=f"[PARAMETER=]{value}", action="append", help=text)
        add = add_table_options(parser, ROLES).add_argument
        add("--decimal", choices=("comma", "point"), help="the decimal mark")
        add("--default-equipment", metavar="CODE", help="the machine of rows that name none")
        add("--ignore-column", metavar="HEADING", action="append", help="a column not to use")
        add("--swapped-dates", choices=("swap", "keep"), help="dates that Excel swapped")
        add("--blank-equipment", choices=("above", "reject"), help="rows with no equipment")
        add("--blank-dates", choices=("above", "reject"), help="rows with no date")

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["file"])
        file, answered = _read(path, options)
        points = _with_levels(file.points, options, clean_text(path.stem))
        last_day = date_of(max(point.days[-1] for point in points))
        conditions = [condition_of(point, last_day) for point in points]
        notes = [*answers_taken(answered), *file.assumptions]
        if options["json"]:
            result = {
                "points": [condition_json(each) for each in conditions],
                "assumptions": file.assumptions,
                "problems": [dataclasses.asdict(problem) for problem in file.problems],
                "questions": answers_json(answered),
            }
            self.stdout.write(json.dumps(result, allow_nan=False))
            return
        for line in (*notes, *map(problem_line, file.problems[:SHOWN])):
            self.stderr.write(line)
        if len(file.problems) > SHOWN:
            self.stderr.write(_("--json lists every cell that could not be read."))
        self.stdout.write("\n\n".join("\n".join(_lines(each)) for each in conditions))


def _level(text: str) -> tuple[str, float]:
    name, _equals, written = text.rpartition("=")
    number = parse_number(written.strip().replace(",", "."))
    if not number.readable or written.count(",") + written.count(".") > 1:
        raise _unlike(text, "7.1", "vibration=7.1")
    return name.strip(), number.point


def _direction(text: str) -> tuple[str, str]:
    name, _equals, direction = text.rpartition("=")
    if direction not in ("rising", "falling"):
        raise _unlike(text, "rising", "thickness=falling")
    return name.strip(), direction


def _read(path: Path, options: dict[str, Any]) -> tuple[ReadingsFile, tuple[Question, ...]]:
    read, asked = partial(read_readings, file_bytes(path)), options_from(options)
    try:
        file, answered = with_answers(read, asked, options["accept_guesses"])
    except UnreadableFile as error:
        raise _unreadable(path.name, error) from error
    if file.questions:
        raise CommandError(unsettled_text(path.name, file.questions))
    if not file.points:
        reasons = map(problem_line, file.problems[:SHOWN])
        raise CommandError("\n".join([_("The file holds no reading that can be used."), *reasons]))
    return file, answered


def _with_levels(points: list[Readings], options: dict[str, Any], machine: str) -> list[Readings]:
    """What the command line gives wins over the file's own levels."""
    parameters = ", ".join(dict.fromkeys(point.parameter for point in points))
    for flag in ("limit", "alarm", "direction"):
        for name, _value in options[flag] or ():
            if name and not any(_is_named(point, name) for point in points):
                text = _("--%(flag)s: the file has no parameter “%(name)s”. It has: %(known)s.")
                raise CommandError(text % {"flag": flag, "name": name, "known": parameters})
    points = [
        dataclasses.replace(
            point,
            equipment=point.equipment or machine,
            limit=_given(point, options["limit"], point.limit),
            alarm=_given(point, options["alarm"], point.alarm),
            direction=_given(point, options["direction"], ""),
        )
        for point in points
    ]
    for point in points:
        if not are_in_order(point):
            text = _("The alarm level must be reached before the admissible level.")
            raise CommandError(labelled(point.name, f"{text} (--alarm, --limit, --direction)"))
    if all(point.limit is None for point in points):
        text = _("Give the admissible level with --limit X, or --limit PARAMETER=X for: %(known)s.")
        raise CommandError(text % {"known": parameters})
    return points


def _is_named(point: Readings, name: str) -> bool:
    own = label_key(point.parameter), label_key(point.name)
    return label_key(name) in own or name_and_unit(name) == (point.parameter, point.unit)


def _given(point: Readings, given: list[tuple[str, _T]] | None, default: _T) -> _T:
    own = [value for name, value in given or () if name and _is_named(point, name)]
    return [default, *(value for name, value in given or () if not name), *own][-1]


def _lines(condition: Condition) -> Iterator[str]:
    answer = answer_of(condition)
    yield f"{condition.readings.equipment} · {answer.text}"
    for figure in answer.figures:
        line = f"  {labelled(figure.label, figure.value)}"
        if figure.note:
            line += f" ({figure.note})"
        yield line
    for finding in answer.findings:
        yield f"  - {finding.message} {finding.remedy} [{finding.code}]"
