"""The one look of every chart, and the rule that users' text stays text in it."""

import html
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
from numpy.typing import ArrayLike

from fmdsite._text import clean_line

# Okabe and Ito's palette, which stays distinct with any colour blindness.
BLUE, VERMILION, GREEN, ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
SKY, PURPLE, GREY, INK = "#56b4e9", "#cc79a7", "#6b7280", "#1f2937"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, SKY, PURPLE, GREY, INK)
BAND = "rgba(0,114,178,0.15)"
GRID = "#e5e7eb"
# A second axis, for the cumulative share of a Pareto.
SHARE_AXIS = {
    **{"overlaying": "y", "side": "right", "range": [0, 1.05], "showgrid": False},
    **{"tickmode": "linear", "dtick": 0.2, "tickformat": ".0%"},
}

_AXIS = {"gridcolor": GRID, "linecolor": GREY, "zeroline": False, "automargin": True}
_LEGEND = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"}


@dataclass(frozen=True)
class Chart:
    """`title` and `caption` (how to read it) are plain text, set around the figure."""

    title: str
    figure: go.Figure
    caption: str = ""


def figure(x_title: str = "", y_title: str = "", height: int = 340, **layout: Any) -> go.Figure:
    """An empty figure in the product's theme.

    A trace with `meta={"links": [...]}` opens the link of the point that is clicked.
    """
    titles = {"xaxis": {"title": {"text": x_title}}, "yaxis": {"title": {"text": y_title}}}
    themed = go.Figure(layout=_layout(height) | titles)
    return themed.update_layout(layout) if layout else themed


def _shade(figure: go.Figure, x: ArrayLike, y: ArrayLike, **trace: object) -> None:
    """A band, from the points around it."""
    look = {"mode": "lines", "line_width": 0, "fill": "toself", "fillcolor": BAND}
    figure.add_scatter(x=x, y=y, hoverinfo="skip", **look, **trace)


def _layout(height: int) -> dict[str, Any]:
    axis = {**_AXIS, "exponentformat": "none", "separatethousands": True, "ticklabelstandoff": 4}
    return {
        "template": {"layout": {"xaxis": axis, "yaxis": axis}},
        "height": height,
        "colorway": PALETTE,
        "font": {"family": "system-ui, 'Segoe UI', sans-serif", "size": 13, "color": INK},
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": _LEGEND,
        "hovermode": "closest",
    }


def _unchecked(traces: list[dict[str, Any]], height: int, layout: dict[str, Any]) -> go.Figure:
    """From Plotly's own nested names. Its checks of them take 20 ms a figure."""
    return go.Figure({"data": traces, "layout": _layout(height) | layout}, _validate=False)


def plain(text: object, longest: int | None = None) -> str:
    """Users' text, safe in a label or a hover box: Plotly would read its tags and its %{fields}."""
    words = clean_line(str(text))
    if longest and len(words) > longest:
        words = words[: longest - 1] + "…"
    return html.escape(words, quote=False).replace("%{", "&#37;{")
