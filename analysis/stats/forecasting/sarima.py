"""Box and Jenkins's seasonal ARIMA, by exact maximum likelihood."""

from typing import Any

import numpy as np

from analysis.stats.forecasting.orders import choose_orders, differenced
from analysis.stats.forecasting.prediction import (
    CannotForecast,
    Orders,
    Prediction,
    Reason,
    accumulated,
    looking_ahead,
    solving,
)
from analysis.stats.lives import Floats

_SPARE_PERIODS = 4
_MOST_STEPS = 30


def sarima(values: Floats, season: int, horizon: int, orders: Orders | None = None) -> Prediction:
    """With no `orders`, they are chosen. A series that is not differenced keeps its mean."""
    if not np.ptp(values):
        raise CannotForecast(Reason.CONSTANT)
    orders = orders or choose_orders(values, season)
    (p, _d, q), (big_p, _big_d, big_q, cycle) = orders
    steady, terms = differenced(values, orders), p + q + big_p + big_q
    if steady.size < max(terms + _SPARE_PERIODS, max(big_p, big_q) * cycle):
        raise CannotForecast(Reason.TOO_SHORT)
    if not steady.any():
        raise CannotForecast(Reason.CONSTANT)
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    centred = steady.size == values.size
    centre, unit = values.mean() * centred, values.std()
    with solving():
        scaled = (values - centre) / unit
        model = SARIMAX(scaled, order=orders[0], seasonal_order=orders[1], concentrate_scale=True)
        found = model.fit(disp=False, maxiter=_MOST_STEPS, return_params=True) if terms else []
        fit = model.filter(found, cov_type="none")
        mean, covariance = _ahead(fit, horizon)
        if centred:
            covariance += _variance_of_mean(fit, values.size)
    degrees = steady.size - terms - centred
    return Prediction(
        mean * unit + centre,
        covariance * unit**2 * steady.size / degrees,
        fit.resid[-steady.size :] * unit,
        degrees,
        terms,
        dict(zip(model.param_names, map(float, found), strict=True)),
        orders,
    )


def _ahead(fit: Any, horizon: int) -> tuple[Floats, Floats]:
    """The forecast, and its errors' covariance: of the next state, and of the shocks after it."""
    state = fit.filter_results
    ahead = looking_ahead(state.design[0, :, 0], state.transition[:, :, 0], horizon)
    shocks = accumulated(np.append(0, ahead[:-1] @ state.selection[:, 0, 0]))
    doubt = ahead @ state.predicted_state_cov[:, :, -1] @ ahead.T
    return ahead @ state.predicted_state[:, -1], doubt + fit.scale * shocks


def _variance_of_mean(fit: Any, periods: int) -> float:
    """From the long-run variance; at most that of a single period, which is 1."""
    gain = fit.polynomial_reduced_ma.sum() / fit.polynomial_reduced_ar.sum()
    return float(min(fit.scale * gain**2 / periods, 1.0))
