"""A Pareto as bars, as the cumulative ABC curve, and as a jack-knife plot."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.thinning import noting_first, noting_thinning, thinned
from analysis.studies.pareto import Pareto
from fmdsite.display import duration, number, percent

ZONE_COLOURS = {"A": theme.VERMILION, "B": theme.ORANGE, "C": theme.SKY}
MOST_BARS, MOST_POINTS, MOST_NAMES = 30, 500, 12


def _hover(pareto: Pareto, items: pd.DataFrame) -> list[str]:
    return [
        f"<b>{theme.plain(item.label, 80)}</b><br>"
        f"{theme.plain(pareto.shown(item.value))} · {percent(item.share, 1)}<br>"
        f"{pareto.counted} {number(item.count)} · MTTR {duration(item.mttr)}"
        for item in items.itertuples()
    ]


def _zone_name(zone: str) -> str:
    return _("Zone %(zone)s") % {"zone": zone}


def bar_chart(
    pareto: Pareto, links: Sequence[str] = (), most: int = MOST_BARS
) -> theme.Chart | None:
    """`links` are opened by a click on the bar of the same rank."""
    items = pareto.items.head(most)
    if items.empty:
        return None
    unit = f" ({theme.plain(pareto.unit)})" if pareto.unit else ""
    figure = theme.figure("", pareto.measure_label + unit, 400, showlegend=True, barmode="overlay")
    for zone, own in items.groupby("zone"):
        figure.add_bar(
            x=own.index.tolist(),
            y=own["value"].tolist(),
            name=_zone_name(zone),
            marker_color=ZONE_COLOURS[zone],
            hoverinfo="text",
            hovertext=_hover(pareto, own),
            meta={"links": [links[rank] for rank in own.index] if links else []},
        )
    add_cumulative(figure, items.index.tolist(), items["cumulative"].tolist())
    # Bars stand at their ranks, so that a code such as 0107 is not read as a number or a date.
    ticks = [theme.plain(label, 26) for label in items["label"]]
    figure.update_layout(
        xaxis={"tickvals": items.index.tolist(), "ticktext": ticks, "showgrid": False},
    )
    notes = [_("Click a bar to see its rows.")] if links else []
    if len(pareto.items) > most:
        notes.append(_("Only the first %(count)s are drawn.") % {"count": most})
    return theme.Chart(_("Ranking"), figure, " ".join(notes))


def add_cumulative(figure: go.Figure, ranks: list[int], shares: list[float]) -> None:
    """The line of a Pareto, on an axis of its own."""
    figure.add_scatter(
        x=ranks,
        y=shares,
        yaxis="y2",
        name=_("Cumulative share"),
        mode="lines+markers",
        line_color=theme.INK,
        hoverinfo="skip",
    )
    figure.update_layout(yaxis2=theme.SHARE_AXIS)


def abc_curve(pareto: Pareto) -> theme.Chart | None:
    items = pareto.items
    if not items["share"].any():
        return None
    x_title = _("Share of the interventions") if pareto.all_work else _("Share of the failures")
    figure = theme.figure(x_title, _("Share of the loss"), 380, showlegend=False)
    since = 0.0
    for zone, until in items.groupby("zone")["cumulative_count"].max().items():
        band = {"x0": since, "x1": until, "y0": 0, "y1": 1, "line_width": 0, "layer": "below"}
        figure.add_shape(type="rect", fillcolor=ZONE_COLOURS[zone], opacity=0.2, **band)
        middle = (since + until) / 2
        figure.add_annotation(x=middle, y=0.06, text=zone, showarrow=False, font_size=18)
        since = until
    drawn = items.iloc[thinned(len(items), MOST_POINTS)]
    figure.add_scatter(
        x=[0, 1],
        y=[0, 1],
        mode="lines",
        line={"color": theme.GREY, "dash": "dot"},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=[0, *drawn["cumulative_count"]],
        y=[0, *drawn["cumulative"]],
        mode="lines+markers",
        line_color=theme.INK,
        hoverinfo="text",
        hovertext=["", *_hover(pareto, drawn)],
    )
    axis = {"range": [0, 1.02], "tickformat": ".0%"}
    figure.update_layout(xaxis=axis, yaxis=axis)
    caption = _(
        "Zone A makes the first 80 percent of the loss, and zone B the next 15. "
        "The further the curve rises above the diagonal, the more a few failures weigh."
    )
    return theme.Chart(_("ABC curve"), figure, noting_thinning(caption, len(items), MOST_POINTS))


def jack_knife_chart(pareto: Pareto, links: Sequence[str] = ()) -> theme.Chart | None:
    """Knights' plot (2001): how often against how long, split at the two means."""
    known = pareto.items[(pareto.items["mttr"] > 0) & (pareto.items["count"] > 0)]
    if known.empty or pareto.all_work:
        return None
    items = known.head(MOST_POINTS)
    figure = theme.figure(_("Failures"), _("MTTR (h)"), 380, showlegend=False)
    xs = [items["count"].min() / 1.6, items["count"].max() * 1.6]
    ys = [items["mttr"].min() / 1.6, items["mttr"].max() * 1.6]
    often, long = known["count"].mean(), np.average(known["mttr"], weights=known["count"])
    for x, y in (([often, often], ys), (xs, [long, long])):
        line = {"color": theme.GREY, "dash": "dash", "width": 1}
        figure.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip")
    named = _with_room(np.log(items[["count", "mttr"]].to_numpy(float)), np.log([xs, ys]))
    points = go.Scatter(
        x=items["count"].tolist(),
        y=items["mttr"].tolist(),
        mode="markers+text",
        text=[theme.plain(label, 20) for label in items["label"].where(named, "")],
        textposition="top center",
        marker={"color": items["zone"].map(ZONE_COLOURS).tolist(), "size": 10},
        hoverinfo="text",
        hovertext=_hover(pareto, items),
        meta={"links": [links[rank] for rank in items.index if rank < len(links)]},
    )
    figure.add_trace(points)
    figure.update_layout(xaxis=_log_axis(*xs), yaxis=_log_axis(*ys))
    caption = _(
        "The dashed lines are the means. Right: fails often, so work on reliability. "
        "Top: long to repair, so work on spares and methods. Top right: both."
    )
    caption = noting_first(caption, len(known), MOST_POINTS)
    return theme.Chart(_("Frequency against repair time (jack-knife)"), figure, caption)


def _with_room(points: np.ndarray, ranges: np.ndarray) -> list[bool]:
    """Which points to name: the worst first, and none whose label would cover another."""
    room = np.diff(ranges).ravel() * [0.16, 0.07]
    named: list[int] = []
    for rank, point in enumerate(points[:MOST_NAMES]):
        if not (np.abs(points[named] - point) < room).all(axis=1).any():
            named.append(rank)
    return [rank in named for rank in range(len(points))]


def _log_axis(low: float, high: float) -> dict[str, object]:
    decades = range(int(np.floor(np.log10(low))), int(np.ceil(np.log10(high))) + 1)
    ticks = [step * 10.0**power for power in decades for step in (1, 2, 5)]
    return {
        "type": "log",
        "range": np.log10([low, high]).tolist(),
        "tickvals": ticks,
        "ticktext": [number(tick) for tick in ticks],
    }
