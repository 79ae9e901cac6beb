"""The instantaneous availability D(t)."""

import numpy as np
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.laws import add_band
from analysis.stats.availability import instantaneous_availability
from analysis.stats.lives import Floats
from analysis.studies.availability import Availability
from fmdsite.display import number


def availability_chart(availability: Availability) -> theme.Chart | None:
    if availability.mean_times is None:
        return None
    mtbf, mttr = availability.mean_times
    hours = np.linspace(0, 7 / (1 / mtbf + 1 / mttr), 141)
    figure = theme.figure(_("Time since a start (h)"), "D(t)", showlegend=True)
    if availability.bounds:
        lower, upper = (
            instantaneous_availability(hours, mttr * bound / (1 - bound), mttr)
            for bound in availability.bounds
        )
        add_band(figure, hours, lower, upper, availability.level)
    course = instantaneous_availability(hours, mtbf, mttr)
    add_course(figure, hours, course, mttr / (mtbf + mttr), _("Intrinsic availability"))
    caption = _(
        "The chance of running at each time after a start, for constant rates: "
        "D(t) = μ/(λ+μ) + λ/(λ+μ) × exp(−(λ+μ)t), with λ = 1/MTBF = %(failure)s /h and "
        "μ = 1/MTTR = %(repair)s /h."
    ) % {"failure": number(1 / mtbf), "repair": number(1 / mttr)}
    return theme.Chart(_("Instantaneous availability D(t)"), figure, caption)


def add_course(figure: go.Figure, hours: Floats, course: Floats, down: float, limit: str) -> None:
    """D(t), and the level 1 − `down` that it tends to, which the legend names `limit`."""
    places = 1 + int(np.clip(-np.log10(down), 0, 11))
    figure.add_scatter(
        x=hours,
        y=course,
        name="D(t)",
        mode="lines",
        line={"color": theme.BLUE},
        hovertemplate=f"%{{x:,.3~r}} h<br>%{{y:.{places}%}}<extra></extra>",
    )
    figure.add_scatter(
        x=hours[[0, -1]],
        y=[1 - down, 1 - down],
        name=limit,
        mode="lines",
        line={"color": theme.GREY, "dash": "dash", "width": 1.5},
        hoverinfo="skip",
    )
    figure.update_yaxes(tickformat=f".{places}~%")
