"""A short list of machines, already worded."""

from dataclasses import dataclass, field
from typing import Literal, Self

from analysis.studies._book.book import Book
from analysis.studies.ledger import Ledger
from analysis.studies.review._words import machine_name

Kind = Literal["text", "number", "percent", "date"]


@dataclass(frozen=True)
class Line:
    """`values` are what its `cells` say, for a workbook or a program. A date is in ISO form."""

    machine: int
    code: str
    name: str
    cells: list[str]
    values: list[float | str]

    @classmethod
    def of(
        cls, ledger: Ledger | Book, machine: int, cells: list[str], values: list[float | str]
    ) -> Self:
        code = ledger.machines.at[machine, "code"]
        return cls(int(machine), code, machine_name(ledger, machine), cells, values)


@dataclass(frozen=True)
class Listing:
    """The first heading is that of the names, and `kinds` and `keys` are those of the others."""

    sentence: str
    headings: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    kinds: list[Kind] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)

    @property
    def records(self) -> list[dict[str, float | str]]:
        return [
            {"equipment": line.code, **dict(zip(self.keys, line.values, strict=True))}
            for line in self.lines
        ]

    @property
    def rows(self) -> list[tuple[Line, list[tuple[str, str, bool]]]]:
        """Each line, with the heading and text of each cell, and whether it is a figure."""
        figures = [kind != "text" for kind in self.kinds]
        return [
            (line, list(zip(self.headings[1:], line.cells, figures, strict=False)))
            for line in self.lines
        ]
