"""Reads the file named on a command line, or says why it cannot."""

import dataclasses
from collections.abc import Callable
from functools import partial
from pathlib import Path

from django.core.management.base import CommandError

from equipment.importing import Options, Problem, Reading, UnreadableFile, read_history
from equipment.importing.errors import check_bytes
from equipment.importing.questions import accept_guesses
from equipment.management._questions import open_questions

Reader = Callable[[bytes, str, Options], Reading]
SHOWN = 5


def file_bytes(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise CommandError(f"{path} cannot be opened: {error.strerror}.") from error
    except UnreadableFile as error:
        raise CommandError(f"{path.name}: {error}") from error


def settled_reading(
    data: bytes, name: str, options: Options, read: Reader = read_history, accept: bool = False
) -> Reading:
    """A reading with no open question and at least one row. `accept` takes proposed answers."""
    try:
        if accept:
            reading, _options, answered = accept_guesses(partial(read, data, name), options)
            reading = dataclasses.replace(reading, answered=answered)
        else:
            reading = read(data, name, options)
    except UnreadableFile as error:
        cure = f" Settle it with {error.flag}" if error.flag else ""
        raise CommandError(f"{name}: {error}{cure}") from error
    if reading.questions:
        lines = open_questions(reading.questions, reading)
        raise CommandError("\n".join([f"{name} cannot be read as it stands.", *lines]))
    if reading.rows.empty:
        reasons = [problem_line(problem) for problem in reading.problems if problem.rejects]
        told = reasons[:SHOWN] or reading.assumptions
        raise CommandError("\n".join([f"{name} holds no row that can be used.", *told]))
    return reading


def problem_line(problem: Problem) -> str:
    place = (problem.sheet, f"row {problem.row}", problem.column)
    outcome = " The row is rejected." if problem.rejects else ""
    return f"{', '.join(filter(None, place))}: {problem.message}{outcome}"
