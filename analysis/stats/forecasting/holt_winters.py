"""Holt-Winters: a level, a slope and a season, each smoothed exponentially."""

import numpy as np

from analysis.stats.forecasting.prediction import (
    CannotForecast,
    Prediction,
    Reason,
    accumulated,
    looking_ahead,
    solving,
)
from analysis.stats.lives import Floats

_CONSTANTS = {"alpha": "smoothing_level", "beta": "smoothing_trend", "gamma": "smoothing_seasonal"}


def periods_needed(season: int) -> int:
    """To tell a season from chance."""
    return max(2 * season, 12)


def holt_winters(values: Floats, season: int, horizon: int, multiplicative: bool) -> Prediction:
    """The smoothing constants and the starting values minimise the squared one-step errors."""
    if multiplicative and values.min() <= 0:
        raise CannotForecast(Reason.ZEROS)
    if values.size < periods_needed(season):
        raise CannotForecast(Reason.TOO_SHORT)
    if not np.ptp(values):
        raise CannotForecast(Reason.CONSTANT)
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    unit, kind = values.mean(), "mul" if multiplicative else "add"
    with solving():
        model = ExponentialSmoothing(values / unit, "add", seasonal=kind, seasonal_periods=season)
        fit = model.fit(use_brute=False, minimize_kwargs={"options": {"maxfun": 600}})
        mean, fitted = fit.forecast(horizon) * unit, fit.fittedvalues * unit
        constants = {name: float(np.nan_to_num(fit.params[at])) for name, at in _CONSTANTS.items()}
        shape = _error_shape(values.size, season, horizon, **constants)
    degrees = values.size - season - 1 - len(constants)
    residuals = values - fitted
    # Multiplicative errors follow the level, but do not vanish with a forecast that nears zero.
    past, future = (
        np.maximum(level, values.min()) if multiplicative else np.ones(level.size)
        for level in (fitted, mean)
    )
    covariance = np.sum((residuals / past) ** 2) / degrees * shape * np.outer(future, future)
    return Prediction(mean, covariance, residuals, degrees, len(constants), constants)


def _error_shape(
    known: int, season: int, horizon: int, alpha: float, beta: float, gamma: float
) -> Floats:
    """The errors' covariance for shocks of variance 1, from the additive state-space form.

    To the future shocks it adds the error of the fitted starting values. That never fades where
    the constants are near zero, and is then most of the doubt on a total.
    """
    design, gain = np.zeros((2, season + 2))
    design[[0, 1, -1]] = 1
    gain[:3] = alpha, alpha * beta, gamma
    transition = np.zeros((season + 2, season + 2))
    transition[:2, :2] = [[1, 1], [0, 1]]
    transition[2:, 2:] = np.roll(np.eye(season), 1, axis=0)
    ahead = looking_ahead(design, transition, horizon)
    shocks = accumulated(np.append(1, ahead[:-1] @ gain))
    discount = transition - np.outer(gain, design)
    start = np.linalg.pinv(looking_ahead(design, discount, known), 1e-9)
    carried = ahead @ np.linalg.matrix_power(discount, known) @ start
    return np.asarray(shocks + carried @ carried.T)
