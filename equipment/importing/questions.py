"""The questions of a reading as a person meets them, and taking the answers that they propose."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from django.utils.translation import gettext as _

from equipment.importing.options import Options
from equipment.importing.reading import Question, Reading, Totals

_CODES = ("kinds", "statuses")
_ROUNDS = 8  # an answer may raise another question


@dataclass(frozen=True)
class CodeTable:
    """A site's type and status codes, asked together. Each line is the question of one code."""

    lines: tuple[Question, ...]

    @property
    def text(self) -> str:
        headings = dict.fromkeys(_("“%(text)s”") % {"text": line.heading} for line in self.lines)
        return _("What do the codes of %(columns)s mean?") % {"columns": ", ".join(headings)}


@dataclass(frozen=True)
class Candidate:
    """One answer to a question about a column. `value` is the heading, or "" for none."""

    value: str
    label: str
    samples: tuple[str, ...]
    totals: Totals | None  # with the other questions as proposed; None for a very long file
    proposed: bool


def grouped(questions: Sequence[Question]) -> list[Question | CodeTable]:
    """In the order in which to ask: sheets and columns first, the one table of codes last."""
    lines = tuple(question for question in questions if question.option in _CODES)
    others = [question for question in questions if question.option not in _CODES]
    others.sort(key=lambda question: (question.option != "sheets", question.option != "columns"))
    return [*others, CodeTable(lines)] if lines else [*others]


def candidates(reading: Reading, question: Question) -> list[Candidate]:
    """The answers to one of a reading's questions. The table is read again for each of them."""
    samples = {column.heading: column.samples for column in reading.columns}
    return [
        Candidate(
            value,
            label,
            samples.get(value, ()) if question.option == "columns" else (),
            reading.trial(question, value) if reading.trial else None,
            question.has_proposal and value == question.suggested,
        )
        for value, label in question.choices
    ]


def with_proposals(options: Options, questions: Iterable[Question]) -> Options:
    """`options`, with the proposed answer of each question that has one."""
    for question in questions:
        if question.has_proposal:
            options = question.answer(options, question.suggested)
    return options


def _without_outdated_codes(questions: list[Question]) -> list[Question]:
    """Once another column gives the type of work, the codes of the former one matter no more."""
    column = next((each.suggested for each in questions if each.key == "columns:kind"), "")
    if not column:
        return questions
    return [each for each in questions if each.option != "kinds" or each.heading == column]


class _Asks(Protocol):
    @property
    def questions(self) -> tuple[Question, ...]: ...


_Result = TypeVar("_Result", bound=_Asks)


def accept_guesses(
    read: Callable[[Options], _Result], options: Options
) -> tuple[_Result, Options, tuple[Question, ...]]:
    """Take every proposed answer. Gives the reading, its options, and the questions so answered.

    A question that proposes nothing is still open in that reading.
    """
    answered: dict[str, Question] = {}
    reading = read(options)
    for _round in range(_ROUNDS):
        new = [each for each in reading.questions if each.has_proposal and each.key not in answered]
        new = _without_outdated_codes(new)
        if not new:
            break
        answered |= {question.key: question for question in new}
        options = with_proposals(options, new)
        reading = read(options)
    return reading, options, tuple(answered.values())
