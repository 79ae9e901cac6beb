"""Plotly's ways of writing a label and a colour, in matplotlib's."""

import html
import re
from typing import Any


def label(text: Any) -> str:
    """Tags are the chart's own markup: users' text has its < escaped, and gets it back here."""
    if isinstance(text, dict):
        text = text.get("text", "")
    return html.unescape(re.sub(r"<[^<>]*>", "", re.sub(r"<br ?/?>", "\n", str(text))))


def colour(given: Any) -> Any:
    if isinstance(given, list):
        return [colour(one) for one in given]
    if given.startswith("rgb"):
        red, green, blue, *alpha = map(float, re.findall(r"[\d.]+", given))
        return (red / 255, green / 255, blue / 255, *(alpha or [1.0]))
    return given
