"""The failures that an action is about, month by month."""

import datetime

import pandas as pd
from django.utils import formats
from django.utils.translation import gettext as _

from analysis.charts import theme


def course_chart(failures: pd.Series, done: datetime.date | None) -> theme.Chart | None:
    if len(failures) < 2:
        return None
    months = failures.index
    hover = [f"{formats.date_format(month, 'F Y')}<br>{count}" for month, count in failures.items()]
    figure = theme.figure(height=220, showlegend=False)
    # A bar stands in the middle of its month, so that the day of the work falls on the right one.
    figure.add_bar(
        x=months + pd.Timedelta(days=14),
        y=failures.to_numpy(),
        hovertext=hover,
        hoverinfo="text",
        marker_color=theme.BLUE,
    )
    figure.update_xaxes(type="date", showgrid=False, ticklabelmode="period")
    figure.update_yaxes(rangemode="tozero", dtick=1 if failures.max() < 6 else None)
    if done:
        day = done.isoformat()
        figure.add_vline(day, line={"color": theme.VERMILION, "dash": "dash"})
        figure.add_annotation(
            x=day, y=1, yref="paper", yanchor="bottom", text=_("Work done"), showarrow=False
        )
    return theme.Chart(_("Days with this failure, by month"), figure)
