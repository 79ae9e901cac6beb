"""A structural time-series model of what a fixed-level forecast risks if the level moves.

A drift too slow to win the back-test is still most of the error on a year's total. So the
forecast's past errors are read as noise around a level that may wander, slope and have a season
(Harvey's structural model), and its future errors are averaged over these readings by their
likelihood.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from analysis.stats.forecasting.prediction import Drift, Prediction
from analysis.stats.lives import Floats

# Each variance, in units of that of a year's mean by noise alone, with its prior chance.
_WALKS = {0: 0.7, **dict.fromkeys((1.5, 4, 15, 45, 150, 700), 0.05)}  # of a year's wandering
_SLOPES = {0: 0.8, 27: 0.2}  # of a year's steady rise or fall
_SEASONS = {0: 0.5, 3.6: 0.25, 36: 0.25}  # of a yearly wave, which must not pass for a drift
_VARIANCES = np.array(list(product(_WALKS, _SLOPES, _SEASONS)))
_PRIOR = np.prod(list(product(_WALKS.values(), _SLOPES.values(), _SEASONS.values())), axis=1)
_UNKNOWN_START = 1e4
_MOST_SIZE = 1.5


def with_drift(
    prediction: Prediction, values: Floats, season: int, moved: Floats | float = 0.0
) -> Prediction:
    """The same forecast of `values`, with the errors of a level that may move. Never narrower.

    `moved` is how far the forecast has already left the level that its residuals are taken from.
    """
    residuals, horizon = prediction.residuals, prediction.mean.size
    if not (np.ptp(residuals) and values.any()):
        return prediction
    weights, shifts, doubts = _readings(residuals, season, horizon)
    shifts = shifts - moved
    error = np.tensordot(weights, doubts + shifts[:, :, None] * shifts[:, None, :], 1)
    # The forecast already holds the error of a fixed level. A drift is in proportion to the level.
    size = np.minimum(prediction.mean / values.mean(), _MOST_SIZE)
    added = (error - residuals.var(ddof=1) / residuals.size) * np.outer(size, size)
    moving = _VARIANCES[:, :2].any(axis=1)
    drift = Drift(float(weights[moving].sum()), float(weights @ shifts @ size))
    covariance = prediction.covariance + added * (added.sum() > 0)
    return replace(prediction, covariance=covariance, drift=drift)


def _readings(errors: Floats, season: int, horizon: int) -> tuple[Floats, Floats, Floats]:
    """For each reading: its chance, and the mean and the covariance of the future levels."""
    known, years = errors.size, np.arange(1, errors.size + horizon + 1) / season
    walk, slope, wave = _VARIANCES.T[:, :, None, None] / season
    level = _UNKNOWN_START + walk * np.minimum.outer(years, years) + slope * np.outer(years, years)
    waves = np.cos(2 * np.pi * np.subtract.outer(years[:known], years[:known]))
    past, link = level[:, :known, :known] + wave * waves + np.eye(known), level[:, :known, known:]
    centred = errors - errors.mean()
    solved = np.linalg.solve(past, np.dstack([np.tile(centred, (len(past), 1)), link]))
    noise, gain = solved[:, :, 0] @ centred / (known - 1), solved[:, :, 1:]
    height = -(np.linalg.slogdet(past)[1] + (known - 1) * np.log(noise)) / 2
    weights = _PRIOR * np.exp(height - height.max())
    doubts = noise[:, None, None] * (level[:, known:, known:] - link.transpose(0, 2, 1) @ gain)
    return weights / weights.sum(), errors.mean() + centred @ gain, doubts
