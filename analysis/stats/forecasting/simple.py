"""The mean and naive forecasts, which any model must beat."""

import numpy as np

from analysis.stats.forecasting.prediction import Prediction, accumulated
from analysis.stats.lives import Floats

FEWEST_PERIODS = 2


def mean_forecast(values: Floats, horizon: int) -> Prediction:
    """The error of the mean itself is shared by all future periods."""
    covariance = values.var(ddof=1) * (np.eye(horizon) + 1 / values.size)
    mean = values.mean()
    return Prediction(np.full(horizon, mean), covariance, values - mean, values.size - 1)


def naive_forecast(values: Floats, horizon: int) -> Prediction:
    """The last value again, as in a random walk."""
    steps = np.diff(values)
    covariance = np.mean(steps**2) * accumulated(np.ones(horizon))
    return Prediction(np.full(horizon, values[-1]), covariance, steps, steps.size)
