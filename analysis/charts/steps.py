"""Curves that move by steps, and the bands around curves."""

import numpy as np
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.laws import add_band
from analysis.charts.thinning import thinned
from analysis.stats.band import Band
from analysis.stats.kaplan_meier import KaplanMeier
from analysis.stats.lives import Floats
from analysis.stats.repairable.recurrences import Recurrences
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import unit_symbol


def line(x: Floats, y: Floats, name: str, colour: str, dash: str = "solid") -> go.Scatter:
    style = {"color": colour, "dash": dash, "width": 2}
    hover = "%{x:,.5~r} · %{y:,.3~r}"
    return go.Scatter(x=x, y=y, name=name, mode="lines", line=style, hovertemplate=hover)


def stairs(at: Floats, values: Floats, first: float, end: float) -> tuple[Floats, Floats]:
    """The corners of a curve that starts at `first`, steps to `values`, and stops at `end`."""
    drawn = thinned(at.size)
    at, values = at[drawn], values[drawn]
    return np.r_[0, np.repeat(at, 2), end], np.repeat(np.append(first, values), 2)


def add_stepped_band(figure: go.Figure, at: Floats, band: Band, first: float, end: float) -> None:
    x, lower = stairs(at, band.lower, first, end)
    add_band(figure, x, lower, stairs(at, band.upper, first, end)[1], band.level)


def survivors(curve: KaplanMeier, unit: str, name: str, colour: str) -> go.Scatter:
    x, y = stairs(curve.time, curve.reliability.value, 1, curve.longest)
    return line(x / HOURS_PER_UNIT[unit], y, name, colour)


def failures_so_far(history: Recurrences, unit: str, name: str, colour: str) -> go.Scatter:
    """Of a single machine."""
    x, y = stairs(history.age, (history.rank + 1).astype(np.float64), 0, history.end[0])
    return line(x / HOURS_PER_UNIT[unit], y, name, colour)


def survival_figure(unit: str) -> go.Figure:
    figure = theme.figure(_("Age (%(unit)s)") % {"unit": unit_symbol(unit)}, "R(t)")
    return figure.update_yaxes(range=[0, 1.02], tickformat=".0%")


def running_figure(unit: str, y_title: str) -> go.Figure:
    x_title = _("Running time (%(unit)s)") % {"unit": unit_symbol(unit)}
    return theme.figure(x_title, y_title, showlegend=True).update_yaxes(rangemode="tozero")
