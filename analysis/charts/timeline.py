"""A machine's stops, along its dates."""

import plotly.graph_objects as go
from django.urls import reverse
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.studies.ledger import Machine
from equipment.columns import HOURS_PER_UNIT
from equipment.kinds import Kind
from fmdsite.display import duration, moment, unit_symbol

MOST_LINKED = 2000


def timeline_chart(machine: Machine, linked: bool = True) -> theme.Chart | None:
    """None for a machine with no stop. A list with no dates is drawn in its own order."""
    stops = machine.ledger.stops
    if stops.empty:
        return None
    if stops["start"].isna().any():
        return _list_chart(machine)
    timed = stops["length"].notna().any()
    figure = theme.figure("", _("Stop (h)") if timed else "", 260, showlegend=True)
    figure.update_yaxes(rangemode="tozero", visible=bool(timed))
    figure.update_xaxes(type="date")
    plant = machine.ledger.history.plant
    for name, own, colour, symbol in (
        (_("Failure"), stops[stops["failed"]], theme.VERMILION, "circle"),
        (_("Renewal"), stops[stops["renewed"] & ~stops["failed"]], theme.GREEN, "diamond"),
        (_("Other stop"), stops[~stops["renewed"] & ~stops["failed"]], theme.BLUE, "square"),
    ):
        if own.empty:
            continue
        hours = own["down"].where(own["length"].notna())
        labels = zip(own["start"], own["start_timed"], own["kind"], hours, strict=True)
        links = []
        if linked and plant and len(stops) <= MOST_LINKED:
            links = [reverse("intervention", args=[plant.pk, row]) for row in own["row"]]
        trace = go.Scatter(
            x=own["start"],
            y=hours.fillna(0),
            name=name,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 8},
            cliponaxis=False,
            hoverinfo="text",
            hovertext=[
                f"{moment(start, has_time)}<br>{Kind(kind).label} · {duration(length)}"
                for start, has_time, kind, length in labels
            ],
            meta={"links": links},
        )
        figure.add_trace(trace)
    return theme.Chart(_("Timeline"), figure)


def _list_chart(machine: Machine) -> theme.Chart:
    lives = machine.ledger.life_table.reset_index(drop=True)
    unit = unit_symbol(machine.unit)
    figure = theme.figure(_("Rank in the list"), _("Life (%(unit)s)") % {"unit": unit}, 260)
    for name, own, colour in (
        (_("Failure"), lives[lives["failed"]], theme.VERMILION),
        (_("Suspension"), lives[~lives["failed"]], theme.BLUE),
    ):
        if not own.empty:
            time = own["time"] / HOURS_PER_UNIT[machine.unit]
            figure.add_bar(x=own.index + 1, y=time, name=name, marker_color=colour)
    figure.update_layout(barmode="overlay")
    return theme.Chart(_("Lives, in the order of the list"), figure)
