"""A series with its forecast, and correlograms."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.stats.forecasting.diagnostics import correlogram
from analysis.stats.lives import Floats
from analysis.studies.forecast import Forecast
from analysis.studies.forecast.series import period_name
from analysis.studies.forecast.wording import amount, chance, labelled

_MOST_TICKS = 8


def forecast_chart(forecast: Forecast) -> theme.Chart:
    series, known = forecast.series, forecast.series.values.size
    periods = series.periods(len(forecast.periods))
    expected, lower, upper = map(list, zip(*forecast.estimates, strict=True))
    ahead = list(range(known, len(periods)))

    def hover(shown: pd.PeriodIndex, texts: list[str]) -> dict[str, object]:
        lines = [f"{period_name(a)}<br>{theme.plain(b)}" for a, b in zip(shown, texts, strict=True)]
        return {"hovertext": lines, "hoverinfo": "text"}

    figure = theme.figure(y_title=theme.plain(labelled(series), 40), yaxis_rangemode="tozero")
    figure.add_bar(
        x=list(range(known)),
        y=series.values.tolist(),
        name=_("Recorded"),
        marker_color=theme.GREY,
        **hover(periods[:known], [amount(series, value, 15) for value in series.values]),
    )
    edges = [at + side for at in ahead for side in (-0.5, 0.5)]
    theme._shade(
        figure,
        x=edges + edges[::-1],
        y=np.repeat(upper + lower[::-1], 2).tolist(),
        name=_("%(level)s prediction interval") % {"level": chance(forecast.settings.level)},
    )
    texts = [
        "{} ({} – {})".format(*(amount(series, at) for at in one)) for one in forecast.estimates
    ]
    line = {"mode": "lines+markers", "line_color": theme.BLUE, **hover(forecast.periods, texts)}
    figure.add_scatter(x=ahead, y=expected, name=_("Expected"), **line)
    ticks = _ticks(periods, series.step.season)
    figure.update_xaxes(
        tickvals=ticks, ticktext=list(map(period_name, periods[ticks])), showgrid=False
    )
    return theme.Chart(_("The record and the forecast"), figure)


def _ticks(periods: pd.PeriodIndex, season: int) -> list[int]:
    """Evenly spaced, and on the starts of years."""
    steps = [step for step in range(1, season) if season % step == 0]
    steps += [season * years for years in range(1, 8)]
    step = next(step for step in steps if len(periods) <= _MOST_TICKS * step)
    return np.flatnonzero(periods.asi8 % step == 0).tolist()


def correlation_charts(forecast: Forecast) -> list[theme.Chart]:
    season = forecast.series.step.season
    charts = (
        _correlations(
            forecast.series.values,
            season,
            _("Autocorrelation of the series"),
            _("A bar beyond the dashes links periods that far apart. Lag %(season)s is a year.")
            % {"season": season},
        ),
        _correlations(
            forecast.contest.prediction.residuals,
            season,
            _("Autocorrelation of the residuals"),
            _("What the model leaves unexplained. Nearly all bars should stay between the dashes."),
        ),
    )
    return [chart for chart in charts if chart]


def _correlations(values: Floats, season: int, title: str, caption: str) -> theme.Chart | None:
    found = correlogram(values, season)
    if found is None:
        return None
    figure = theme.figure(_("Lag (periods)"), _("Correlation"), height=260, yaxis_range=[-1, 1])
    lags = list(range(1, found.acf.size + 1))
    for name, bars, colour in (("ACF", found.acf, theme.BLUE), ("PACF", found.pacf, theme.ORANGE)):
        figure.add_bar(x=lags, y=bars.round(3).tolist(), name=name, marker_color=colour)
    for limit in (-found.limit, found.limit):
        figure.add_hline(limit, line={"dash": "dash", "width": 1, "color": theme.INK})
    figure.update_xaxes(tickvals=lags[1::2] if len(lags) > 12 else lags, showgrid=False)
    return theme.Chart(title, figure, caption)
