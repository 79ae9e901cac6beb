"""How many failures, hours or money to expect in the coming months or quarters."""

from analysis.studies.forecast.outlook import Forecast, Settings, forecast_of
from analysis.studies.forecast.series import MEASURES, NoSeries, Series, Step, series_of

__all__ = [
    "MEASURES",
    "Forecast",
    "NoSeries",
    "Series",
    "Settings",
    "Step",
    "forecast_of",
    "series_of",
]
