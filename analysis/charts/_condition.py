"""A point's readings, with its levels, its trend and the machine's jobs."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.stats._condition.course import Drift, band_of
from analysis.stats.lives import Floats
from analysis.studies.condition._study import Condition, day_of, moment_of
from analysis.studies.condition._words import measured
from fmdsite import display

_MOST_READINGS, _MOST_JOBS = 2000, 200


def condition_chart(condition: Condition, jobs: pd.DataFrame) -> theme.Chart | None:
    readings = condition.readings
    if not len(readings.days):
        return None
    levels = [level for level in (readings.alarm, readings.limit) if level is not None]
    low, high = min(readings.values.min(), *levels, np.inf), max([readings.values.max(), *levels])
    margin = 0.12 * (high - low or abs(high) or 1)
    figure = theme.figure(y_title=theme.plain(readings.unit, 30), height=380)
    figure.update_yaxes(range=[low - margin, high + margin])
    caption = ""
    if condition.course.drift == Drift.TOWARD:
        _add_trend(figure, condition)
        caption = _("The band gives the trend's 90% bounds. They allow for the choice of curve.")
    _add_readings(figure, condition)
    _add_jobs(figure, jobs, readings.days[0], low - 0.7 * margin)
    for name, level, colour in (
        (_("Alarm"), readings.alarm, theme.ORANGE),
        (_("Admissible"), readings.limit, theme.VERMILION),
    ):
        if level is not None:
            label = {"text": name, "textposition": "start", "font": {"size": 12}}
            figure.add_hline(level, line={"color": colour, "dash": "dash", "width": 2}, label=label)
    return theme.Chart(readings.name, figure, caption)


def _dates(days: Floats) -> list[str]:
    return [moment_of(day).isoformat() for day in days]


def _add_trend(figure: go.Figure, condition: Condition) -> None:
    first, last = condition.days[condition.course.used[0]], condition.days[-1]
    reach = condition.reaches_limit or condition.reaches_alarm
    end = last + (last - first) / 5
    if reach:
        aimed = day_of(pd.Timestamp(reach.latest or reach.day))
        end = np.clip(aimed, end, last + 4 * (last - first))
    days = np.linspace(first, end, 60)
    lower, middle, upper = band_of(condition.days, condition.values, condition.course, days)
    dates = _dates(days)
    theme._shade(
        figure,
        x=dates + dates[::-1],
        y=[*upper.tolist(), *lower[::-1].tolist()],
        showlegend=False,
    )
    line = {"mode": "lines", "line_color": theme.BLUE, "hoverinfo": "skip"}
    figure.add_scatter(x=dates, y=middle.tolist(), name=_("Trend"), **line)


def _add_readings(figure: go.Figure, condition: Condition) -> None:
    readings, course = condition.readings, condition.course
    offset = len(readings.days) - len(condition.days)
    places = np.arange(len(readings.days)) - offset
    wild, earlier = np.isin(places, course.wild), places < course.start
    for name, kept, marker in (
        (_("Earlier readings"), earlier, {"color": theme.GREY, "symbol": "circle-open"}),
        (_("Readings"), ~earlier & ~wild, {"color": theme.INK}),
        (_("In doubt"), wild, {"color": theme.VERMILION, "symbol": "x", "size": 10}),
    ):
        shown = np.flatnonzero(kept)[:: -(kept.sum() // _MOST_READINGS + 1)]
        days, values = readings.days[shown], readings.values[shown]
        texts = [
            f"{display.day(moment_of(day))}<br>{theme.plain(measured(value, readings.unit))}"
            for day, value in zip(days, values, strict=True)
        ]
        if texts:
            dots = {"mode": "markers", "marker": marker, "hovertext": texts, "hoverinfo": "text"}
            figure.add_scatter(x=_dates(days), y=values.tolist(), name=name, **dots)


def _add_jobs(figure: go.Figure, jobs: pd.DataFrame, first_day: float, height: float) -> None:
    jobs = jobs[jobs["start"] >= moment_of(first_day - 7)].sort_values("start").tail(_MOST_JOBS)
    if jobs.empty:
        return
    figure.add_scatter(
        x=[start.isoformat() for start in jobs["start"]],
        y=[height] * len(jobs),
        name=_("Interventions"),
        mode="markers",
        marker={"color": theme.GREEN, "symbol": "triangle-up", "size": 10},
        hovertext=[
            f"{display.day(job.start)}<br>{theme.plain(job.description or job.component, 60)}"
            for job in jobs.itertuples()
        ],
        hoverinfo="text",
    )
