"""A report as plain data: every sentence, number and chart, already computed and worded.

Saved reports hold these classes as JSON, and must open in every later release. So a class or a
field is never renamed or removed, and a new field has a default.
"""

import json
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Literal

FORMAT = 1


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Sentence:
    """An `answer` stands out, and a `note` is small print."""

    text: str
    style: Literal["plain", "answer", "note"] = "plain"


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    note: str = ""
    formula: str = ""


@dataclass(frozen=True)
class Figures:
    figures: list[Figure]


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    remedy: str
    warning: bool


@dataclass(frozen=True)
class Column:
    """`texts` are what is printed. `values` are numbers, ISO dates or codes; None is unknown.

    A column with a `key` is compared from one version to the next. One that is not `on_paper`
    is left out of the PDF and the Word document, which have no room for it.
    """

    label: str
    kind: Literal["text", "number", "percent", "date"]
    values: list[Any]
    texts: list[str]
    key: str = ""
    on_paper: bool = True

    @property
    def numeric(self) -> bool:
        return self.kind != "text"


@dataclass(frozen=True)
class Table:
    """The first column names the rows. Pages show `printed` rows, and a workbook has them all."""

    title: str
    columns: list[Column]
    printed: int
    caption: str = ""

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.texts for column in self.columns), strict=True))


@dataclass(frozen=True)
class Chart:
    """`figure` is a Plotly figure, with plain lists for its data."""

    title: str
    figure: dict[str, Any]
    caption: str = ""


@dataclass(frozen=True)
class Drawing:
    """A diagram, as an SVG document."""

    title: str
    svg: str
    caption: str = ""


@dataclass(frozen=True)
class Formula:
    """`math` is in Typst's notation and never holds users' text. `text` is the same on one line."""

    math: str
    text: str


@dataclass(frozen=True)
class Comment:
    text: str
    author: str = ""


Block = Heading | Sentence | Figures | Finding | Table | Chart | Drawing | Formula | Comment


@dataclass(frozen=True)
class Chapter:
    """What one section wrote."""

    slug: str
    title: str
    blocks: list[Block]

    @property
    def printed(self) -> list[Block]:
        """Without the tables that are only for the workbook."""
        return [one for one in self.blocks if not isinstance(one, Table) or one.printed]

    @property
    def headings(self) -> set[str]:
        """A table that bears one of these as its title is shown without it."""
        return {self.title, *(one.text for one in self.blocks if isinstance(one, Heading))}


@dataclass(frozen=True)
class Snapshot:
    """`details` say who and when, `logo` is a PNG in base 64, and the first chapter is one page.

    In a `brief` one, each chapter is one page, with neither title nor table of contents.
    """

    language: str
    title: str
    subtitle: str
    details: str
    chapters: list[Chapter] = field(default_factory=list)
    company: str = ""
    logo: str = ""
    format: int = FORMAT
    brief: bool = False

    @property
    def printed(self) -> list[Chapter]:
        return [chapter for chapter in self.chapters if chapter.printed]

    @property
    def tables(self) -> list[Table]:
        return [
            one for chapter in self.chapters for one in chapter.blocks if isinstance(one, Table)
        ]


class NewerSnapshotError(ValueError):
    """The snapshot was written by a later release than this one."""


_TAG = "is"
_CLASSES = {
    kind.__name__.lower(): kind for kind in (*Block.__args__, Figure, Column, Chapter, Snapshot)
}


def kind_of(part: object) -> str:
    return type(part).__name__.lower()


def to_json(part: object) -> str:
    """A snapshot, or any structure that holds parts of one."""
    return json.dumps(
        part, default=_tagged, ensure_ascii=False, allow_nan=False, separators=(",", ":")
    )


def from_json(text: str) -> Snapshot:
    snapshot = json.loads(text, object_hook=_untagged)
    if snapshot.format > FORMAT:
        raise NewerSnapshotError(snapshot.format)
    return snapshot


def _tagged(part: Any) -> Any:
    if not is_dataclass(part):
        return str(part)  # a lazy translation
    return {_TAG: kind_of(part), **{one.name: getattr(part, one.name) for one in fields(part)}}


def _untagged(data: dict[str, Any]) -> Any:
    if _TAG not in data:
        return data
    try:
        return _CLASSES[data.pop(_TAG)](**data)
    except (KeyError, TypeError) as error:
        raise NewerSnapshotError(error) from error
