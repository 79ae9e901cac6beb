"""What was understood of a file."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import pandas as pd

from equipment.importing.options import Options

FIRST_ROWS = 8


class Choice(NamedTuple):
    value: str
    label: str


@dataclass(frozen=True)
class Question:
    """What the file cannot settle. `flag` is the command-line option that does."""

    text: str
    choices: tuple[Choice, ...]
    flag: str
    option: str  # the field of `Options` that takes the answer
    subject: str = ""  # the key, where that field is a mapping
    suggested: str = ""  # the likeliest choice, if there is one; never applied unasked
    reason: str = ""  # why it is the likeliest. With a reason, "" too is a proposed answer.
    # Of a question about a code: its column, its number of rows, and some of their texts.
    heading: str = ""
    rows: int = 0
    examples: tuple[str, ...] = ()

    @property
    def has_proposal(self) -> bool:
        return bool(self.suggested or self.reason)

    @property
    def proposed_label(self) -> str:
        if not self.has_proposal:
            return ""
        return dict(self.choices)[self.suggested]

    @property
    def key(self) -> str:
        return f"{self.option}:{self.subject}"

    def answer(self, options: Options, value: str) -> Options:
        """`options`, with the value of one of the choices."""
        if value not in {choice.value for choice in self.choices}:
            raise ValueError(f"{value!r} is not a choice of {self.key}")
        current = getattr(options, self.option)
        settled: Any = value
        if isinstance(current, tuple):
            settled = (value,)
        elif not isinstance(current, str):
            settled = {**current, self.subject: value}
        return dataclasses.replace(options, **{self.option: settled})


@dataclass(frozen=True, slots=True)
class Problem:
    """A cell that could not be used. Unless it `rejects` its row, the row is kept."""

    sheet: str
    row: int
    column: str
    value: str
    message: str
    rejects: bool


@dataclass(frozen=True)
class Column:
    heading: str  # unique in its table: a second "Text" is "Text (2)", a blank one "(C)"
    role: str  # "" if the column is not used
    unit: str  # of a duration's bare numbers
    samples: tuple[str, ...]


@dataclass(frozen=True)
class Code:
    """A type or status code of the file, and what it was taken for ("" while it is asked)."""

    option: str  # "kinds" or "statuses"
    code: str
    meaning: str
    rows: int


@dataclass(frozen=True)
class RejectedRow:
    sheet: str
    row: int
    cells: tuple[str, ...]  # in the order of `Reading.columns`
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class Counts:
    """Titles, headings, blank rows and totals are not rows, and are not counted."""

    kept: int  # the length of `Reading.rows`
    rejected: int
    skipped: int = 0  # cancelled, not begun, or of a code to skip
    folded: int = 0  # further rows of one intervention, for another technician or part
    duplicates: int = 0  # exact copies, if they were dropped

    @property
    def accepted(self) -> int:
        return self.kept + self.skipped + self.folded + self.duplicates

    @property
    def read(self) -> int:
        return self.accepted + self.rejected


@dataclass(frozen=True)
class Totals:
    """To hold against the CMMS. What is unknown is None."""

    rows: int
    equipment: int
    first: date | None = None
    last: date | None = None
    downtime: float | None = None  # hours
    cost: float | None = None
    failures: int | None = None  # corrective rows
    rejected: int = 0


@dataclass(frozen=True)
class SetAside:
    """The rows that were left out for one reason: rejected for a fault, or skipped by a code."""

    reason: str
    rejected: bool
    rows: int
    first_rows: tuple[int, ...]  # a few of them, as numbered in the file


@dataclass(frozen=True, eq=False)
class Reading:
    """While a question is open, `rows` is provisional: it must not be analysed or stored.

    A history's provisional rows and totals are those that the proposed answers give.
    """

    rows: pd.DataFrame
    columns: tuple[Column, ...]
    assumptions: tuple[str, ...]
    questions: tuple[Question, ...]
    problems: tuple[Problem, ...]
    rejected: tuple[RejectedRow, ...]
    counts: Counts
    totals: Totals
    signature: str  # equal for files with the same headings
    sheets: tuple[str, ...]  # those that were read; a text file has one, named ""
    all_sheets: tuple[str, ...]
    heading_row: int
    codes: tuple[Code, ...] = ()
    cancelled: tuple[str, ...] = ()  # the work orders that were skipped for their status
    exact_duplicates: int = 0  # found, whether or not they were dropped
    unit: str = "h"  # of a bare list of lives, for display; `rows` is always in hours
    skipped: tuple[SetAside, ...] = ()
    answered: tuple[Question, ...] = ()  # those whose proposed answers were taken
    # The totals that another answer to an open question would give. See `questions.candidates`.
    trial: Callable[[Question, str], Totals] | None = field(default=None, repr=False)

    @property
    def unused(self) -> tuple[Column, ...]:
        """The columns that hold something, and were not read."""
        return tuple(column for column in self.columns if column.samples and not column.role)

    @property
    def set_aside(self) -> tuple[SetAside, ...]:
        """The rejected rows by their reason, commonest first; then the skipped ones."""
        rows = defaultdict(list)
        for row in self.rejected:
            rows[row.reasons[0]].append(row.row)
        groups = [SetAside(why, True, len(own), (*own[:FIRST_ROWS],)) for why, own in rows.items()]
        return (*sorted(groups, key=lambda group: -group.rows), *self.skipped)


@dataclass
class Notes:
    """Gathers what the stages have to tell the user, each thing once."""

    assumptions: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)

    def assume(self, sentence: str) -> None:
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)

    def ask(self, question: Question) -> None:
        self.questions.setdefault(question.key, question)


def some(items: Sequence[object], limit: int = 8) -> str:
    """The first few, for a sentence."""
    return ", ".join(map(str, items[:limit])) + ("…" if len(items) > limit else "")
