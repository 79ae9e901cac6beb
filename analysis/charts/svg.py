"""Writes diagrams as SVG: one document for the page, the download and the report."""

import re
import textwrap
from dataclasses import dataclass
from html import escape
from typing import Any

from django.utils.safestring import SafeString, mark_safe

from analysis.charts import theme
from fmdsite._text import clean_text

FONT = "'Segoe UI', 'Noto Sans', 'Noto Sans Arabic', sans-serif"
SIZE, LINE = 13, 16  # of the text, and from one of its lines to the next, in pixels
LETTER = 7.2  # a generous mean width of a letter
_BEFORE_A_MARK = re.compile(" (?=[:;?!»])")  # French sets a space there, where no line may break


@dataclass(frozen=True)
class Diagram:
    """`svg` is a whole document, safe to put in a page. `caption` says how to read it."""

    title: str
    svg: SafeString
    caption: str = ""


@dataclass(frozen=True)
class Block:
    """A part of a diagram, drawn from (0, 0)."""

    width: float
    height: float
    drawing: str

    def at(self, x: float, y: float) -> str:
        return element("g", self.drawing, transform=f"translate({x:.1f} {y:.1f})")


def element(tag: str, *children: str, **attributes: Any) -> str:
    """`children` are other elements. stroke_width becomes stroke-width, and None is left out."""
    written = "".join(
        f' {name.strip("_").replace("_", "-")}="{_escaped(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{''.join(children)}</{tag}>" if children else f"<{tag}{written}/>"


def line(x1: float, y1: float, x2: float, y2: float, **attributes: Any) -> str:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, **{"stroke": theme.INK} | attributes)


def text(x: float, y: float, lines: list[str], anchor: str = "middle", **attributes: Any) -> str:
    """Lines of anyone's text, whose middle is at the height `y`."""
    first = y - LINE * (len(lines) - 1) / 2 + SIZE * 0.35
    rows = (element("text", _escaped(row), x=x, y=first + LINE * n) for n, row in enumerate(lines))
    return element("g", *rows, **{"text_anchor": anchor, "fill": theme.INK} | attributes)


def tooltip(words: str) -> str:
    """The first child of an element, shown when the pointer rests on it."""
    return element("title", _escaped(words))


def wrapped(words: str, width: float, most: int = 3) -> list[str]:
    """At most `most` lines that fit in `width` pixels; an ellipsis stands for the rest."""
    joined = _BEFORE_A_MARK.sub("\u00a0", words)
    return textwrap.wrap(joined, max(2, int(width / LETTER)), max_lines=most, placeholder="…")


def diagram(title: str, width: float, height: float, *parts: str, caption: str = "") -> Diagram:
    svg = element(
        "svg",
        tooltip(title),
        element("rect", width=width, height=height, fill="#fff"),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        font_family=FONT,
        font_size=SIZE,
    )
    return Diagram(title, mark_safe(svg), caption)


def _escaped(value: Any) -> str:
    return escape(clean_text(str(round(value, 1) if isinstance(value, float) else value)))
