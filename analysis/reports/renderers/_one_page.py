"""How far a Word document must shrink for each of its chapters to keep to one page.

Word lays a page out only when it is opened, so heights are estimated, and on the generous side.
"""

import math
import re
import unicodedata
from collections.abc import Mapping

from analysis.reports import snapshot as blocks
from analysis.reports.renderers.paper import LOGO_POINTS, column_widths, on_paper

# By name: points, bold, colour, points before, points after.
Styles = Mapping[str, tuple[float, bool, str, float, float]]

_WIDTH, _HEIGHT = 481, 700  # points inside the margins, less two lines to spare
_LINE, _CELL_MARGINS = 1.2, 6


def zoom_to_fit(snapshot: blocks.Snapshot, styles: Styles) -> float:
    for percent in range(100, 50, -5):
        page = _Page(styles, percent / 100)
        heights = [
            sum(page.block(block) for group in on_paper(chapter) for block in group)
            for chapter in snapshot.printed
        ]
        heights[0] += page.cover(snapshot)
        if max(heights) <= _HEIGHT:
            return page.zoom
    return 0.5


class _Page:
    def __init__(self, styles: Styles, zoom: float) -> None:
        self.styles, self.zoom = styles, zoom

    def cover(self, snapshot: blocks.Snapshot) -> float:
        texts = {"Title": snapshot.title, "Subtitle": snapshot.subtitle, "Note": snapshot.details}
        texts["Company"] = snapshot.company
        logo = LOGO_POINTS[1] if snapshot.logo else 0
        return logo + sum(self.paragraph(text, style) for style, text in texts.items())

    def block(self, block: blocks.Block) -> float:
        match block:
            case blocks.Heading():
                return self.paragraph(block.text, "Heading 2")
            case blocks.Sentence():
                style = "Normal" if block.style == "plain" else block.style.title()
                return self.paragraph(block.text, style)
            case blocks.Finding():
                return self.paragraph(f"{block.message} {block.remedy}", "Warning")
            case blocks.Comment():
                lines = sum(self.paragraph(line, "Normal") for line in block.text.splitlines())
                return lines + self.paragraph(block.author, "Note")
            case blocks.Table():
                return self.titled(block) + self.table(block)
            case blocks.Drawing():
                pixels = re.search(r'viewBox="0 0 \d+ (\d+)"', block.svg)
                return self.titled(block) + self.zoom * (
                    0.75 * int(pixels[1] if pixels else 0) + 18
                )
        raise ValueError(f"a brief report cannot hold a {blocks.kind_of(block)}")

    def titled(self, block: blocks.Table | blocks.Drawing) -> float:
        title = self.paragraph(block.title, "Caption") if block.title else 0
        return title + self.paragraph(block.caption, "Note")

    def table(self, table: blocks.Table) -> float:
        widths = [share * _WIDTH - _CELL_MARGINS for share in column_widths(table)]
        rows = [tuple(column.label for column in table.columns), *table.rows]
        return sum(1 + max(map(self.paragraph, row, ["Cell"] * len(row), widths)) for row in rows)

    def paragraph(self, text: str, style: str, width: float = _WIDTH) -> float:
        size, _bold, _colour, before, after = self.styles[style]
        room, lines, used = width / (size * self.zoom), 1, 0.0
        for word in text.split(" "):
            length = sum(map(_letter, word))
            if used and used + length > room:
                lines, used = lines + 1, 0.0
            lines += math.floor(length / room)
            used += length % room + _letter(" ")
        return self.zoom * (before + after + lines * size * _LINE)


def _letter(letter: str) -> float:
    """Its width in Arial, as a share of the font's size."""
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in " \u00a0\u202fijlt.,:;'’()":
        return 0.32
    return 0.74 if letter.isupper() else 0.57
