"""A machine's stops, along its dates."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.thinning import MOST_POINTS, noting_thinning, thinned
from analysis.studies.ledger import Machine
from equipment.columns import HOURS_PER_UNIT
from equipment.kinds import Kind
from equipment.models import Plant
from fmdsite.display import duration, moment, number, unit_symbol

_LONGEST = 100


def timeline_chart(machine: Machine, linked: bool = True) -> theme.Chart | None:
    """None for a machine with no stop. A list with no dates is drawn in its own order."""
    every = machine.ledger.stops
    if every.empty:
        return None
    if every["start"].isna().any():
        return _list_chart(machine)
    stops, timed = _drawn(every), every["length"].notna().any()
    figure = theme.figure("", _("Stop (h)") if timed else "", 260 if timed else 130)
    figure.update_yaxes(rangemode="tozero" if timed else "normal", visible=bool(timed))
    figure.update_xaxes(type="date").update_layout(showlegend=True)
    plant = machine.ledger.history.plant if linked else None
    for name, own, colour, symbol in (
        (_("Failure"), stops[stops["failed"]], theme.VERMILION, "circle"),
        (_("Renewal"), stops[stops["renewed"] & ~stops["failed"]], theme.GREEN, "diamond"),
        (_("Other stop"), stops[~stops["renewed"] & ~stops["failed"]], theme.BLUE, "square"),
    ):
        if not own.empty:
            marker = {"color": colour, "symbol": symbol, "size": 8 if len(stops) < 300 else 5}
            figure.add_trace(_markers(own, plant).update(name=name, marker=marker))
    notes = [_("Click a point to open its intervention.")] if plant else []
    if len(stops) < len(every):
        note = _("Of %(all)s stops, the longest and an even sample of the others are drawn.")
        notes.append(note % {"all": number(len(every))})
    return theme.Chart(_("Timeline"), figure, " ".join(notes))


def _drawn(stops: pd.DataFrame) -> pd.DataFrame:
    """An even sample alone would miss the rare long stops, which are what one looks for."""
    if len(stops) <= MOST_POINTS:
        return stops
    longest = np.argsort(stops["down"].fillna(0).to_numpy())[-_LONGEST:]
    return stops.iloc[np.union1d(longest, thinned(len(stops), MOST_POINTS - _LONGEST))]


def _markers(stops: pd.DataFrame, plant: Plant | None) -> go.Scatter:
    hours = stops["down"].where(stops["length"].notna())
    labels = zip(stops["start"], stops["start_timed"], stops["kind"], hours, strict=True)
    links = [reverse("intervention", args=[plant.pk, row]) for row in stops["row"]] if plant else []
    return go.Scatter(
        x=stops["start"],
        y=hours.fillna(0),
        mode="markers",
        cliponaxis=False,
        hoverinfo="text",
        hovertext=[
            f"{moment(start, has_time)}<br>{Kind(kind).label} · {duration(length)}"
            for start, has_time, kind, length in labels
        ],
        meta={"links": links},
    )


def _list_chart(machine: Machine) -> theme.Chart:
    every = machine.ledger.life_table.reset_index(drop=True)
    lives, unit = every.iloc[thinned(len(every))], unit_symbol(machine.unit)
    figure = theme.figure(_("Rank in the list"), _("TBF (%(unit)s)") % {"unit": unit}, 260)
    for name, own, colour in (
        (_("Failure"), lives[lives["failed"]], theme.VERMILION),
        (_("Suspension"), lives[~lives["failed"]], theme.BLUE),
    ):
        if not own.empty:
            time = own["time"] / HOURS_PER_UNIT[machine.unit]
            figure.add_bar(x=own.index + 1, y=time, name=name, marker_color=colour)
    figure.update_layout(barmode="overlay")
    caption = noting_thinning("", len(every))
    return theme.Chart(_("Times between failures, in the order of the list"), figure, caption)
