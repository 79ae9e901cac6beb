"""Rolling-origin evaluation: forecasts from several past dates, with only what was known then."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.stats.forecasting.holt_winters import periods_needed
from analysis.stats.forecasting.prediction import Prediction
from analysis.stats.lives import Floats

# From how many periods are known and how many are wanted.
Forecaster = Callable[[int, int], Prediction]

MOST_ORIGINS, _FEWEST_ORIGINS = 6, 3
SHORTEST_TESTED = 2 * _FEWEST_ORIGINS


@dataclass(frozen=True)
class Score:
    """Errors for a period; `bias` is positive where the forecasts were too high.

    `widening`, at least 1, is how much larger the errors were than the model had announced.
    """

    rmse: float
    mae: float
    bias: float
    widening: float


def origins_of(periods: int, season: int, horizon: int) -> list[int]:
    """How many periods each trial knows: at least half, and enough for a season if possible."""
    if periods < SHORTEST_TESTED:
        return []
    first = periods // 2
    if periods >= periods_needed(season) + _FEWEST_ORIGINS:
        first = max(first, periods_needed(season))
    last = periods - max(1, min(horizon, (periods - first) // 3))
    return sorted({round(origin) for origin in np.linspace(first, last, MOST_ORIGINS)})


def back_test(
    forecaster: Forecaster,
    values: Floats,
    origins: list[int],
    horizon: int,
    final: Prediction | None = None,
) -> Score:
    """Each trial runs for `horizon` periods, or to the end of the series.

    The `final` forecast has seen the jumps that surprised the trials, and is not widened twice.
    """
    trials = [forecaster(known, min(horizon, values.size - known)) for known in origins]
    misses = [
        trial.mean - values[known : known + horizon]
        for known, trial in zip(origins, trials, strict=True)
    ]
    errors = np.concatenate(misses)
    made = np.array([np.sum(errors**2), sum(miss.sum() ** 2 for miss in misses)])
    announced = _variances([trial.covariance for trial in trials])
    if final:
        blocks = [final.covariance[: miss.size, : miss.size] for miss in misses]
        announced = np.maximum(announced, _variances(blocks))
    # Trials on a series that had not yet moved announce next to nothing, and measure nothing.
    telling = announced > 1e-3 * errors.size * values.var()
    excess = np.max(made[telling] / announced[telling], initial=1.0)
    rmse, mae = np.sqrt(np.mean(errors**2)), np.abs(errors).mean()
    return Score(float(rmse), float(mae), float(errors.mean()), float(np.sqrt(excess)))


def _variances(covariances: list[Floats]) -> Floats:
    """Added up over the trials: those of the periods, and those of the totals."""
    return np.sum([(one.trace(), one.sum()) for one in covariances], axis=0)
