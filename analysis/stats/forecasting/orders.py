"""The choice of SARIMA orders among at most 18, by Fisher's test, the KPSS test and AICc."""

from itertools import product

import numpy as np
from scipy import special

from analysis.stats.forecasting.holt_winters import periods_needed
from analysis.stats.forecasting.prediction import CannotForecast, Orders, Reason, solving
from analysis.stats.lives import Floats

_FEWEST_PERIODS = 12
_PLAIN_TERMS = ((0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0))
_SEASONAL_TERMS = ((0, 0), (0, 1), (1, 0))


def choose_orders(values: Floats, season: int) -> Orders:
    """D by a test of the season, d by the KPSS test, and the other orders by the least AICc."""
    if values.size < _FEWEST_PERIODS:
        raise CannotForecast(Reason.TOO_SHORT)
    from statsmodels.tsa.stattools import kpss

    seasonal = [(0, 0, 0, 0)]
    with solving():
        if values.size >= periods_needed(season) and _has_season(values, season):
            seasonal = [(p, 1, q, season) for p, q in _SEASONAL_TERMS]
        rest = differenced(values, Orders(seasonal=seasonal[0]))
        lags = int(3 * rest.size**0.5 / 13)
        d = int(np.ptp(rest) > 0 and kpss(rest, nlags=lags)[1] < 0.05)
        tried = [Orders((p, d, q), own) for (p, q), own in product(_PLAIN_TERMS, seasonal)]
        return min(tried, key=lambda orders: _aicc(values, orders))


def differenced(values: Floats, orders: Orders) -> Floats:
    (_p, d, _q), (_big_p, big_d, _big_q, season) = orders
    for lag in [1] * d + [season] * big_d:
        values = values[lag:] - values[:-lag]
    return values


def _has_season(values: Floats, season: int) -> bool:
    """Fisher's test, at 1%, of a level for each part of the year, beside a straight line."""
    time = np.arange(values.size)
    levels = np.column_stack([time, np.eye(season)[time % season]])
    without, within = (
        np.sum((values - design @ np.linalg.lstsq(design, values)[0]) ** 2)
        for design in (np.vander(time, 2), levels)
    )
    spare = values.size - season - 1
    ratio = (without - within) / (season - 1) / (within / spare)
    return bool(special.fdtrc(season - 1, spare, ratio) < 0.01)


def _aicc(values: Floats, orders: Orders) -> float:
    """By conditional least squares, fifty times quicker than the likelihood. A term costs 3."""
    from scipy import optimize, signal

    (p, _d, q), (big_p, _big_d, big_q, season) = orders
    steady = differenced(values / values.std(), orders)
    steady = steady - steady.mean() * (steady.size == values.size)
    terms, size = p + q + big_p + big_q, steady.size

    def polynomial(plain: Floats, yearly: Floats) -> Floats:
        spaced = np.zeros(yearly.size * season + 1)
        spaced[0], spaced[season :: season or 1][: yearly.size] = 1, yearly
        return np.convolve(np.append(1, plain), spaced)

    def shocks(free: Floats) -> Floats:
        ar, ma, big_ar, big_ma = np.split(np.tanh(free), np.cumsum([p, q, big_p]))
        sides = polynomial(_stable(ar), big_ar), polynomial(_stable(ma), big_ma)
        return np.asarray(signal.lfilter(*sides, steady))

    if size < 2 * terms + 4:
        return np.inf
    best = optimize.leastsq(shocks, np.zeros(terms), ftol=1e-3, maxfev=40)[0] if terms else None
    errors = steady if best is None else shocks(best)
    return float(size * np.log(np.mean(errors**2)) + 3 * (terms + 1) * size / (size - terms - 2))


def _stable(partial: Floats) -> Floats:
    """The coefficients of up to two partial autocorrelations: no root is inside the unit circle."""
    return partial if partial.size < 2 else np.array([partial[0] * (1 + partial[1]), partial[1]])
