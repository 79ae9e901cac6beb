"""A Pareto as bars, and as the cumulative ABC curve."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts._names import name_bars
from analysis.charts.thinning import noting_first, noting_thinning, thinned
from analysis.studies.pareto import Pareto
from fmdsite._naming import named
from fmdsite.display import duration, number, percent

ZONE_COLOURS = {"A": theme.VERMILION, "B": theme.ORANGE, "C": theme.SKY}
MOST_BARS, MOST_POINTS = 30, 500


def hover_texts(pareto: Pareto, items: pd.DataFrame) -> list[str]:
    return [
        f"<b>{theme.plain(named(item.label, item.machine_name, 56))}</b><br>"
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
            hovertext=hover_texts(pareto, own),
            meta={"links": [links[rank] for rank in own.index] if links else []},
        )
    add_cumulative(figure, items.index.tolist(), items["cumulative"].tolist())
    name_bars(figure, zip(items["label"], items["machine_name"], strict=True))
    hint = _("Click a bar to see its rows.") if links else ""
    return theme.Chart(_("Ranking"), figure, noting_first(hint, len(pareto.items), most))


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
        hovertext=["", *hover_texts(pareto, drawn)],
    )
    axis = {"range": [0, 1.02], "tickformat": ".0%"}
    figure.update_layout(xaxis=axis, yaxis=axis)
    caption = _(
        "Zone A makes the first 80 percent of the loss, and zone B the next 15. The further the "
        "curve rises above the diagonal, the more of the loss comes from a few failures."
    )
    return theme.Chart(_("ABC curve"), figure, noting_thinning(caption, len(items), MOST_POINTS))
