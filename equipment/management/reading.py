"""Reads the file named on a command line, or says why it cannot."""

from collections.abc import Callable
from pathlib import Path

from django.core.management.base import CommandError

from equipment.importing import Options, Problem, Reading, UnreadableFile, read_history
from equipment.importing.errors import check_bytes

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
    data: bytes, name: str, options: Options, read: Reader = read_history
) -> Reading:
    """A reading with no open question and at least one row."""
    try:
        reading = read(data, name, options)
    except UnreadableFile as error:
        cure = f" Settle it with {error.flag}" if error.flag else ""
        raise CommandError(f"{name}: {error}{cure}") from error
    if reading.questions:
        asked = (
            f"{question.text} Settle it with {question.flag}" for question in reading.questions
        )
        raise CommandError("\n".join([f"{name} cannot be read as it stands.", *asked]))
    if reading.rows.empty:
        reasons = [problem_line(problem) for problem in reading.problems if problem.rejects]
        lines = reasons[:SHOWN] or reading.assumptions
        raise CommandError("\n".join([f"{name} holds no row that can be used.", *lines]))
    return reading


def problem_line(problem: Problem) -> str:
    place = (problem.sheet, f"row {problem.row}", problem.column)
    outcome = " The row is rejected." if problem.rejects else ""
    return f"{', '.join(filter(None, place))}: {problem.message}{outcome}"
