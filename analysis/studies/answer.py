"""A question's answer as it is shown: the verdict first, and the depth last."""

from dataclasses import dataclass, field

from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding


@dataclass(frozen=True)
class TextTable:
    """The first cell of a row names it; the others are figures, already written out."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    caption: str = ""


@dataclass(frozen=True)
class Answer:
    """`verdict` can be said aloud. `detail` says what follows from it, or what is missing."""

    verdict: str
    detail: str = ""
    findings: list[Finding] = field(default_factory=list)
    figures: list[KeyFigure] = field(default_factory=list)
    table: TextTable | None = None

    @property
    def text(self) -> str:
        return f"{self.verdict} {self.detail}".strip()
