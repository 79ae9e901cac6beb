"""The ACF, the PACF and the Ljung–Box test: whether a series or its residuals have a memory."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.lives import Floats

_FEWEST_PERIODS = 10


@dataclass(frozen=True)
class Correlogram:
    """The ACF and the PACF from lag 1. Pure chance stays within ±`limit` 19 times in 20."""

    acf: Floats
    pacf: Floats
    limit: float


@dataclass(frozen=True)
class LjungBox:
    statistic: float
    lags: int
    p_value: float


def correlogram(values: Floats, season: int) -> Correlogram | None:
    if not _telling(values):
        return None
    from statsmodels.tsa.stattools import acf, pacf

    lags = min(max(2 * season, 12), values.size // 2 - 1)
    partial = pacf(values, nlags=lags, method="ldb")
    return Correlogram(acf(values, nlags=lags)[1:], partial[1:], 1.96 / values.size**0.5)


def ljung_box(residuals: Floats, season: int, fitted_terms: int = 0) -> LjungBox | None:
    """Over two seasons, or a third of the residuals if that is less."""
    size = residuals.size
    lags = max(min(2 * season, size // 3), fitted_terms + 1)
    if not _telling(residuals) or lags >= size:
        return None
    centred = residuals - residuals.mean()
    products = np.correlate(centred, centred, "full")[size - 1 : size + lags]
    squares = (products[1:] / products[0]) ** 2
    statistic = size * (size + 2) * np.sum(squares / (size - np.arange(1, lags + 1)))
    return LjungBox(float(statistic), lags, float(special.chdtrc(lags - fitted_terms, statistic)))


def _telling(values: Floats) -> bool:
    return bool(values.size >= _FEWEST_PERIODS and np.ptp(values) > 1e-6)
