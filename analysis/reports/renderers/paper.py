"""What the PDF and the Word document share, since both are cut to fit a page."""

import base64
import io
import unicodedata
from dataclasses import replace
from itertools import compress

from PIL import Image

from analysis.reports.renderers.cutting import first_rows
from analysis.reports.snapshot import (
    Block,
    Chapter,
    Chart,
    Column,
    Figures,
    Finding,
    Formula,
    Heading,
    Sentence,
    Table,
)

LOGO_POINTS = (130, 52)
WIDEST_COLUMN = 90  # characters
LONGEST_GROUP = 9  # blocks
_NARROWEST_TEXT, _LONGEST_OF_FOUR = 8, 14  # characters


def on_paper(chapter: Chapter) -> list[list[Block]]:
    """The chapter's blocks, with their tables cut, in groups that a page break must not split."""
    groups: list[list[Block]] = []
    for block in chapter.printed:
        if isinstance(block, Table):
            title = "" if block.title in chapter.headings else block.title
            columns = [column for column in block.columns if column.on_paper]
            block = first_rows(replace(block, title=title, columns=columns), block.printed)
        if groups and _belongs(block, groups[-1]):
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups


def _belongs(block: Block, group: list[Block]) -> bool:
    """A formula stays with its sentence, and an answer with all up to its first chart."""
    if isinstance(block, Formula):
        return isinstance(group[-1], Sentence | Formula)
    opening = next((one for one in group if not isinstance(one, Heading)), block)
    answered = isinstance(opening, Sentence) and opening.style == "answer"
    room = len(group) < LONGEST_GROUP and not isinstance(group[-1], Chart)
    return answered and room and isinstance(block, Sentence | Finding | Figures | Chart)


def column_widths(table: Table) -> list[float]:
    """Each column's share of the page. Only sentences are squeezed, since only they can wrap."""

    def least(column: Column) -> int:
        words = (word for text in (column.label, *column.texts) for word in text.split(" "))
        return min(max(map(len, words)), 24) + (3 if column.numeric else 4)

    def wanted(column: Column) -> int:
        """One long cell among short ones had better wrap."""
        lengths = [len(text) for text in column.texts]
        longest = min(max(lengths), 2 * sum(lengths) // len(lengths), WIDEST_COLUMN)
        return max(least(column), longest + 3)

    floors, wishes = ([width(one) for one in table.columns] for width in (least, wanted))
    line = 112  # characters across the page
    if sum(floors) > line:
        floors = _squeezed(floors, [column.numeric for column in table.columns], line)
    given = min(1.0, max(0, line - sum(floors)) / max(1, sum(wishes) - sum(floors)))
    widths = [floor + given * (wish - floor) for floor, wish in zip(floors, wishes, strict=True)]
    return [width / sum(widths) for width in widths]


def _squeezed(floors: list[int], numeric: list[bool], line: int) -> list[int]:
    """Where not even the longest words fit, a word is broken rather than an amount."""
    of_numbers = sum(compress(floors, numeric))
    kept = (line - of_numbers) / max(1, sum(floors) - of_numbers)
    return [
        floor if is_number else max(_NARROWEST_TEXT, int(floor * kept))
        for floor, is_number in zip(floors, numeric, strict=True)
    ]


def figures_across(count: int, longest: int = 0) -> int:
    """How many key figures stand on a line, so that the last line is not left nearly empty.

    The `longest` value, in characters, must have room to stay on one line.
    """
    if count in (4, 7, 8) and longest <= _LONGEST_OF_FOUR:
        return 4
    return min(3, count)


def logo_size(logo: str) -> tuple[float, float]:
    """Width and height in points."""
    width, height = Image.open(io.BytesIO(base64.b64decode(logo))).size
    zoom = min(LOGO_POINTS[0] / width, LOGO_POINTS[1] / height)
    return width * zoom, height * zoom


def reads_from_right(text: str) -> bool:
    """Whether the first letter belongs to a script such as Arabic."""
    directions = (unicodedata.bidirectional(letter) for letter in text)
    return next((way for way in directions if way in ("L", "R", "AL")), "L") != "L"
