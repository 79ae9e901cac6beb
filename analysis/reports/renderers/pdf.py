"""A typeset PDF. `report.typ` lays out the data prepared here."""

import re
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from analysis.reports.renderers.paper import (
    column_widths,
    figures_across,
    logo_size,
    on_paper,
    reads_from_right,
)
from analysis.reports.renderers.stills import still
from analysis.reports.renderers.typesetting import FAMILIES, typeset
from analysis.reports.snapshot import (
    Block,
    Chart,
    Comment,
    Drawing,
    Figures,
    Snapshot,
    Table,
    to_json,
)

_LONG_WORD = re.compile(r"[!-~]{24}(?=[!-~])")


def render(snapshot: Snapshot) -> bytes:
    chapters = [
        {
            "slug": chapter.slug,
            "title": chapter.title,
            "groups": [list(map(_prepared, group)) for group in on_paper(chapter)],
        }
        for chapter in snapshot.printed
    ]
    report = vars(snapshot) | {
        "chapters": chapters,
        "logo": snapshot.logo and _logo_svg(snapshot.logo),
        "contents": _("Contents"),
        "fonts": FAMILIES,
    }
    source = Path(__file__).with_name("report.typ").read_text(encoding="utf-8")
    return typeset(source, "pdf", report=to_json(report))


def _prepared(block: Block) -> Any:
    match block:
        case Chart():
            return Drawing(block.title, still(block.figure, "svg").decode(), block.caption)
        case Figures():
            across = figures_across(
                len(block.figures), max(len(one.value) for one in block.figures)
            )
            return {"is": "figures", "figures": block.figures, "across": across}
        case Comment():
            lines = [(line, reads_from_right(line)) for line in block.text.splitlines() if line]
            return {"is": "comment", "lines": lines, "author": block.author}
        case Table():
            return {
                "is": "table",
                "title": block.title,
                "caption": block.caption,
                "labels": [column.label for column in block.columns],
                "numeric": [column.numeric for column in block.columns],
                "widths": column_widths(block),
                "rows": [list(map(_breakable, row)) for row in block.rows],
            }
    return block


def _breakable(text: str) -> str:
    """A very long code must wrap, not run into the next column."""
    return _LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", text)


def _logo_svg(logo: str) -> str:
    """Typst takes only text as input, and an SVG can carry a PNG."""
    size = 'width="{}" height="{}"'.format(*(points * 4 / 3 for points in logo_size(logo)))
    image = f'<image {size} href="data:image/png;base64,{logo}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'
