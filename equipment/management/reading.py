"""Reads the file named on a command line, or says why it cannot."""

import dataclasses
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from django.core.management.base import CommandError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, npgettext

from equipment.importing import Options, Problem, Reading, UnreadableFile, read_history
from equipment.importing.errors import check_bytes
from equipment.management._questions import answers_taken, settle_with, unsettled_text, with_answers
from fmdsite.display import listed, number
from fmdsite.management._words import MOST_LINES, cannot_open, labelled

Reader = Callable[[bytes, str, Options], Reading]
SHOWN = 5


def file_bytes(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise CommandError(cannot_open(path, error)) from error
    except UnreadableFile as error:
        raise _unreadable(path.name, error) from error


def settled_reading(
    data: bytes, name: str, options: Options, read: Reader = read_history, accept: bool = False
) -> Reading:
    """A reading with no open question and at least one row. `accept` takes proposed answers."""
    try:
        reading, answered = with_answers(partial(read, data, name), options, accept)
    except UnreadableFile as error:
        raise _unreadable(name, error) from error
    if answered:
        reading = dataclasses.replace(reading, answered=answered)
    if reading.questions:
        raise CommandError(unsettled_text(name, reading.questions, reading))
    if reading.rows.empty:
        reasons = [problem_line(problem) for problem in reading.problems if problem.rejects]
        told = reasons[:SHOWN] or reading.assumptions
        refusal = _("%(file)s holds no row that can be used.") % {"file": name}
        raise CommandError("\n".join([refusal, *told]))
    return reading


def _unreadable(name: str, error: UnreadableFile) -> CommandError:
    cure = f" {settle_with(error.flag)}" if error.flag else ""
    return CommandError(labelled(name, f"{error}{cure}"))


def problem_line(problem: Problem) -> str:
    return _line_of([problem])


def _line_of(alike: Sequence[Problem]) -> str:
    """One line for the rows that have the same problem in the same column."""
    first, count = alike[0], len(alike)
    rows = ngettext("row %(rows)s", "rows %(rows)s", count)
    place = (first.sheet, rows % {"rows": listed(one.row for one in alike)}, first.column)
    text = labelled(", ".join(filter(None, place)), first.message)
    if first.rejects:
        text += " " + ngettext("The row is rejected.", "These rows are rejected.", count)
    return text


def _notes_on(reading: Reading, most: int = MOST_LINES) -> list[str]:
    """How a file was read, with `most` kinds of problem. Those that reject a row come first."""
    kinds: dict[tuple[str, str, str, bool], list[Problem]] = {}
    for one in sorted(reading.problems, key=lambda problem: not problem.rejects):
        kinds.setdefault((one.sheet, one.column, one.message, one.rejects), []).append(one)
    shown = list(kinds.values())[:most]
    notes = [*answers_taken(reading.answered), *reading.assumptions, *map(_line_of, shown)]
    if more := len(reading.problems) - sum(map(len, shown)):
        text = ngettext(
            "%(count)s more problem: “analyze --json” lists them all.",
            "%(count)s more problems: “analyze --json” lists them all.",
            more,
        )
        notes.append(text % {"count": number(more)})
    return notes


def _tally(reading: Reading) -> str:
    counts = reading.counts
    parts = (
        (ngettext("%(count)s row read", "%(count)s rows read", counts.read), counts.read),
        (ngettext("%(count)s accepted", "%(count)s accepted", counts.accepted), counts.accepted),
        (
            npgettext("tally", "%(count)s rejected", "%(count)s rejected", counts.rejected),
            counts.rejected,
        ),
    )
    return ", ".join(text % {"count": number(count)} for text, count in parts)


def _rejected_text(reading: Reading) -> str:
    return ngettext(
        "%(count)s row was rejected. The analyze command says why.",
        "%(count)s rows were rejected. The analyze command says why.",
        reading.counts.rejected,
    ) % {"count": number(reading.counts.rejected)}
