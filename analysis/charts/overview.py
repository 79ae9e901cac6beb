"""A plant's indicators, month by month."""

import pandas as pd
from django.utils import formats
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.studies.overview import _Figures
from fmdsite.display import duration, money, number, percent


def course_charts(overview: _Figures) -> list[theme.Chart]:
    """One chart for each indicator that the history can give. Sums are bars; ratios are lines."""
    course, currency = overview.course, overview.currency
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
    trace = {"x": values.index.to_numpy(), "y": values.to_numpy()}
    trace |= {"hovertext": hover, "hoverinfo": "text"}
    if summed:
        trace |= {"type": "bar", "marker": {"color": theme.BLUE}}
    else:
        trace |= {"type": "scatter", "mode": "lines+markers"}
        trace |= {"line": {"color": theme.BLUE}, "marker": {"size": 4}}
    x_axis = {"type": "date", "showgrid": False}
    if len(values) < 7:
        x_axis["dtick"] = "M1"
    y_axis = {"tickformat": ".2~%"} if values.name == "availability" else {"rangemode": "tozero"}
    layout = {"showlegend": False, "margin": dict.fromkeys("lrtb", 10)}
    figure = theme._unchecked([trace], 190, layout | {"xaxis": x_axis, "yaxis": y_axis})
    return theme.Chart(title, figure)
