"""The bars, lines, points, shapes and notes of a redrawn chart."""

from collections import Counter
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import blended_transform_factory

from analysis.charts import theme
from analysis.reports.renderers.stills.axes import Plot, Scale
from analysis.reports.renderers.stills.words import colour, label
from analysis.stats.lives import Floats

Spec = dict[str, Any]

_POINT = 0.6  # of paper, for a pixel of screen
_DASHES = {"dot": ":", "dash": "--", "longdash": "--", "dashdot": "-."}
_STEPS = {"hv": "steps-post", "vh": "steps-pre", "hvh": "steps-mid"}
_SYMBOLS = {"square": "s", "diamond": "D", "x": "x", "cross": "P", "star": "*", "line-ns": "|"}
_SYMBOLS |= {"triangle-up": "^", "triangle-down": "v", "triangle-left": "<", "triangle-right": ">"}


def draw_traces(plot: Plot, traces: list[Spec]) -> list[tuple[Any, str]]:
    """Returns the legend: a sample and a name for each entry."""
    legend = []
    bars = _Bars(plot, [trace for trace in traces if trace.get("type") == "bar"])
    before = None
    for rank, (trace, usual) in enumerate(zip(traces, cycle(theme.PALETTE))):
        scale = plot.ys[trace.get("yaxis", "y")]
        x, y = plot.x.places(trace.get("x", [])), scale.places(trace.get("y", []))
        if trace.get("type") == "bar":
            sample = bars.draw(scale.axes, trace, x, y, usual)
        else:
            sample = _scatter(scale.axes, trace, (x, y), before, usual)
            before = x, y
        _error_bars(scale.axes, trace, x, y)
        if trace.get("name") and trace.get("showlegend", True) and x.size:
            legend.append((trace.get("legendrank", 1000), rank, sample, label(trace["name"])))
    return [entry[2:] for entry in sorted(legend)]


class _Bars:
    """Bars of several traces stand side by side, on top of each other, or one over the other."""

    def __init__(self, plot: Plot, traces: list[Spec]) -> None:
        self.mode = plot.layout.get("barmode", "group")
        self.abreast = len(traces) if self.mode == "group" else 1
        self.drawn = 0
        self.tops: Counter[float] = Counter()
        places = [
            plot.ys["y"].places(trace["y"]) if _lies(trace) else plot.x.places(trace["x"])
            for trace in traces
        ]
        gaps = np.diff(np.unique(np.concatenate([[], *places])))
        self.room = 0.8 * (gaps.min() if gaps.size else 1)

    def draw(self, axes: Axes, trace: Spec, x: Floats, y: Floats, usual: str) -> Any:
        places, sizes = (y, x) if _lies(trace) else (x, y)
        sizes = np.nan_to_num(sizes)
        width = self.room / self.abreast
        shift = width * (self.drawn % self.abreast - (self.abreast - 1) / 2)
        base = trace.get("base", [self.tops[place] for place in places])
        if self.mode in ("stack", "relative"):
            self.tops.update(dict(zip(places, sizes, strict=True)))
        self.drawn += 1
        fill = colour(trace.get("marker", {}).get("color", usual))
        draw = axes.barh if _lies(trace) else axes.bar
        bars = draw(places + shift, sizes, trace.get("width", width), base, color=fill)
        if isinstance(trace.get("text"), list) and trace.get("textposition") != "none":
            axes.bar_label(bars, [label(text) for text in trace["text"]], padding=2)
        return bars


def _lies(trace: Spec) -> bool:
    return trace.get("orientation") == "h"


def _scatter(axes: Axes, trace: Spec, points: Any, before: Any, usual: str) -> Any:
    """Returns the trace's sample for the legend."""
    x, y = points
    mode = trace.get("mode", "lines+markers" if x.size < 20 else "lines")
    line, marker = trace.get("line", {}), trace.get("marker", {})
    ink = colour(line.get("color", marker.get("color", usual) if "lines" not in mode else usual))
    samples = []
    if trace.get("fill", "none") != "none":
        samples.append(_area(axes, trace, points, before, ink))
    if "lines" in mode and line.get("width") != 0:
        steps = _STEPS.get(line.get("shape"), "default")
        samples += axes.plot(
            x, y, drawstyle=steps, alpha=trace.get("opacity"), **_stroke(line, ink)
        )
    if "markers" in mode:
        samples.append(
            _points(axes, trace, x, y, colour(marker["color"]) if "color" in marker else ink)
        )
    if "text" in mode:
        _texts(axes, trace, x, y)
    return tuple(samples)


def _area(axes: Axes, trace: Spec, points: Any, before: Any, ink: Any) -> Any:
    x, y = points
    fill = colour(trace["fillcolor"]) if "fillcolor" in trace else to_rgba(ink, 0.5)
    if trace["fill"] == "toself":
        return axes.fill(x, y, facecolor=fill, linewidth=0)[0]
    floor = np.interp(x, *before) if trace["fill"] == "tonexty" and before and x.size else 0
    step: Any = {"hv": "post", "vh": "pre"}.get(trace.get("line", {}).get("shape"))
    return axes.fill_between(x, floor, y, facecolor=fill, linewidth=0, step=step)


def _stroke(line: Spec, ink: Any) -> Spec:
    dashes = _DASHES.get(line.get("dash", ""), "-")
    return {"color": ink, "linewidth": line.get("width", 2) * _POINT, "linestyle": dashes}


def _points(axes: Axes, trace: Spec, x: Floats, y: Floats, ink: Any) -> Any:
    marker = trace.get("marker", {})
    symbol = str(marker.get("symbol", "circle"))
    shape = _SYMBOLS.get(symbol.removesuffix("-open"), "o")
    hollow = symbol.endswith("-open") and shape not in "x|"
    return axes.scatter(
        x,
        y,
        (np.array(marker.get("size", 6), dtype=float) * _POINT) ** 2,
        marker=shape,
        linewidths=0.7 if hollow or shape in "x|" else 0,
        alpha=marker.get("opacity"),
        clip_on=trace.get("cliponaxis", True),
        zorder=3,
        **({"facecolors": "none", "edgecolors": ink} if hollow else {"color": ink}),
    )


def _texts(axes: Axes, trace: Spec, x: Floats, y: Floats) -> None:
    texts, places = trace.get("text", ""), trace.get("textposition", "middle center")
    for at, text, place in zip(zip(x, y, strict=True), _each(texts), _each(places), strict=False):
        level, side = place.split()
        up, vertical = {"top": (4, "bottom"), "bottom": (-5, "top")}.get(level, (0, "center"))
        right, across = {"right": (4, "left"), "left": (-4, "right")}.get(side, (0, "center"))
        if text:
            offset: Spec = {"xytext": (right, up), "textcoords": "offset points"}
            axes.annotate(label(text), at, ha=across, va=vertical, **offset)


def _each(value: Any) -> Any:
    return value if isinstance(value, list) else cycle([value])


def _error_bars(axes: Axes, trace: Spec, x: Floats, y: Floats) -> None:
    for letter in "xy":
        if "array" in (bars := trace.get(f"error_{letter}", {})):
            reach = np.array([bars.get("arrayminus", bars["array"]), bars["array"]], dtype=float)
            spans: Spec = {f"{letter}err": np.nan_to_num(reach).clip(min=0)}
            ink = colour(bars.get("color", theme.INK))
            axes.errorbar(x, y, fmt="none", ecolor=ink, elinewidth=0.7, capsize=2, **spans)


def draw_shape(plot: Plot, shape: Spec) -> None:
    (x, y), transform = _position(plot, shape, "01")
    line = shape.get("line", {})
    style = _stroke(line, colour(line.get("color", theme.INK)))
    style |= {"transform": transform, "zorder": 0.8 if shape.get("layer") == "below" else 2.5}
    if shape.get("type") == "line":
        plot.axes.add_artist(Line2D(x, y, alpha=shape.get("opacity"), **style))
        return
    fill = to_rgba(colour(shape.get("fillcolor", "none")), shape.get("opacity"))
    style["edgecolor"] = style.pop("color")
    plot.axes.add_artist(Rectangle((x[0], y[0]), x[1] - x[0], y[1] - y[0], facecolor=fill, **style))


def draw_annotation(plot: Plot, note: Spec) -> None:
    (x, y), transform = _position(plot, note, [""], in_powers=True)
    across, vertical, font = note.get("xanchor"), note.get("yanchor"), note.get("font", {})
    plot.axes.annotate(
        label(note.get("text", "")),
        (x[0], y[0]),
        (note.get("xshift", 0) * _POINT, note.get("yshift", 0) * _POINT),
        xycoords=transform,
        textcoords="offset points",
        ha=across if across in ("left", "right") else "center",
        va=vertical if vertical in ("top", "bottom") else "center",
        size=font.get("size", 13) * _POINT,
        color=colour(font.get("color", theme.INK)),
    )


def _position(plot: Plot, part: Spec, ends: Any, in_powers: bool = False) -> tuple[Any, Any]:
    """Each coordinate is a value, or a share of the plot. Plotly gives a note's log as it is."""

    def along(scale: Scale) -> tuple[Any, Any]:
        values = [part.get(f"{scale.letter}{end}", 0.5) for end in ends]
        if part.get(f"{scale.letter}ref", "").endswith(("paper", "domain")):
            return values, plot.axes.transAxes
        places = scale.places(values)
        return 10**places if in_powers and scale.kind == "log" else places, scale.axes.transData

    places, transforms = zip(along(plot.x), along(plot.ys["y"]), strict=True)
    return places, blended_transform_factory(*transforms)
