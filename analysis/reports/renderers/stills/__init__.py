"""A Plotly figure redrawn by matplotlib, for paper.

It knows what the product's charts use: scatter and bar traces, line and rectangle shapes,
annotations, and a second y axis.
"""

import io
import threading
import warnings
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from analysis.charts import theme
from analysis.reports.renderers.stills.axes import Plot
from analysis.reports.renderers.stills.marks import draw_annotation, draw_shape, draw_traces
from analysis.reports.renderers.typesetting import FAMILIES, FONTS, PPI, Picture

WIDTH = 17 / 2.54  # inches
_TALLEST = 2.2  # so that two machines share a page
_PIXELS_AN_INCH = 140
_STYLE: Any = {
    "font.family": FAMILIES,
    "font.size": 7.5,
    "text.parse_math": False,  # a name may hold a $
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": theme.GREY,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "grid.color": theme.GRID,
    "grid.linewidth": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), theme.INK),
}
_drawing = threading.Lock()  # matplotlib's settings are global


def still(figure: dict[str, Any], form: Picture) -> bytes:
    saved = io.BytesIO()
    with _drawing, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _add_fonts()
        sheet = redrawn(figure)
        # Left to `savefig`, the layout would cost one more drawing of the whole chart.
        ConstrainedLayoutEngine().execute(sheet)
        sheet.set_layout_engine(None)
        sheet.savefig(saved, format=form, dpi=PPI)
    return saved.getvalue()


def redrawn(figure: dict[str, Any]) -> Figure:
    layout = figure["layout"]
    traces = [trace for trace in figure["data"] if trace.get("visible", True) is True]
    height = min(_TALLEST, layout.get("height", 340) / _PIXELS_AN_INCH)
    sheet = Figure((WIDTH, height), layout="constrained")
    plot = Plot(sheet.add_subplot(), layout, traces)
    legend = draw_traces(plot, traces)
    for shape in layout.get("shapes", []):
        draw_shape(plot, shape)
    plot.finish()
    for annotation in layout.get("annotations", []):
        draw_annotation(plot, annotation)
    if legend and layout.get("showlegend", len(traces) > 1):
        handles, names = zip(*legend, strict=True)
        columns = len(names) if sum(9 + len(name) for name in names) < 120 else 3
        sheet.legend(handles, names, loc="outside upper left", ncols=columns, frameon=False)
    return sheet


@cache
def _add_fonts() -> None:
    for path in FONTS.glob("*.ttf"):
        font_manager.fontManager.addfont(path)
