"""A plant's indicators, month by month."""

import pandas as pd
from django.utils import formats
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.studies.overview import Overview
from fmdsite.display import duration, money, number, percent


def course_charts(overview: Overview) -> list[theme.Chart]:
    """One chart for each indicator that the history can give. Sums are bars; ratios are lines."""
    course, currency = overview.course, overview.ledger.history.currency
    if course.empty:
        return []
    cost = _("Cost") + (f" ({currency})" if currency else "")
    series = (
        ("failures", _("Failures"), number, True),
        ("downtime", _("Downtime (h)"), duration, True),
        ("cost", cost, lambda value: theme.plain(money(value, currency)), True),
        ("mtbf", _("MTBF (h)"), duration, False),
        ("mttr", _("MTTR (h)"), duration, False),
        ("availability", _("Intrinsic availability"), percent, False),
    )
    months = [formats.date_format(month, "F Y") for month in course.index]
    charts = []
    for column, title, show, summed in series:
        values = course[column]
        if values.notna().any():
            hover = [
                f"{month}<br>{show(value)}" for month, value in zip(months, values, strict=True)
            ]
            charts.append(_monthly(title, values, hover, summed))
    return charts


def _monthly(title: str, values: pd.Series, hover: list[str], summed: bool) -> theme.Chart:
    figure = theme.figure(height=190, showlegend=False, margin_t=10)
    trace = {"x": values.index, "y": values.to_numpy(), "hovertext": hover, "hoverinfo": "text"}
    if summed:
        figure.add_bar(**trace, marker_color=theme.BLUE)
    else:
        figure.add_scatter(**trace, mode="lines+markers", line_color=theme.BLUE, marker_size=4)
    if values.name == "availability":
        figure.update_yaxes(tickformat=".2~%")
    else:
        figure.update_yaxes(rangemode="tozero")
    figure.update_xaxes(type="date", showgrid=False, **({"dtick": "M1"} if len(values) < 7 else {}))
    return theme.Chart(title, figure)
