"""A bottom-up forecast: a fleet's, from the failure model of each of its machines."""

from dataclasses import dataclass

import numpy as np

from analysis.stats.forecasting.prediction import Prediction
from analysis.stats.laws import Weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.policies.renewal_function import renewal_function

_STEPS_A_PERIOD = 8


@dataclass(frozen=True)
class Fleet:
    """One line a machine, and one column a period: the known ones, then those to forecast.

    `failures` are expected by its model, and `exposure` is the share of its time of observation
    that the period stands for. `of_failures` and `planned` are what it has added to the series
    so far. `leverage` is its forecast's relative variance, times its number of failures.
    """

    failures: Floats
    exposure: Floats
    failures_seen: Floats
    of_failures: Floats
    planned: Floats
    leverage: Floats


def fleet_forecast(values: Floats, fleet: Fleet) -> Prediction:
    """Each failure adds its machine's mean, and planned work goes on at its past pace.

    A machine that has yet to fail takes the fleet's mean.
    The variance is taken to follow the mean, in the ratio that the past periods show.
    """
    known, each = values.size, fleet.of_failures / np.maximum(fleet.failures_seen, 1)
    usual = fleet.of_failures.sum() / max(fleet.failures_seen.sum(), 1)
    each = np.where(fleet.failures_seen > 0, each, usual)
    amounts = fleet.failures * each[:, None] + fleet.exposure * fleet.planned[:, None]
    fitted, future = amounts[:, :known].sum(axis=0), amounts[:, known:]
    residuals, seen = values - fitted, fleet.of_failures + fleet.planned
    dispersion = np.sum(residuals**2) / values.sum() * known / (known - 1)
    weight = np.divide(fleet.leverage, seen, out=np.zeros(seen.size), where=seen > 0)
    mean = future.sum(axis=0)
    covariance = dispersion * (np.diag(mean) + (future.T * weight) @ future)
    return Prediction(mean, covariance, residuals, known - 1)


@quiet()
def renewals_ahead(beta: Floats, eta: Floats, age: Floats, horizon: int) -> Floats:
    """Failures expected in each period, of Weibull machines of a given age, renewed by each one.

    Times are in periods. The first failure follows the remaining life, and the rest M(t).
    """
    law, steps = Weibull(beta[:, None], eta[:, None]), horizon * _STEPS_A_PERIOD
    time = np.arange(steps + 1) / _STEPS_A_PERIOD
    hazard = law.cumulative_hazard(age[:, None] + time)
    first = -np.diff(np.exp(hazard[:, :1] - hazard))
    with_later = 1 + renewal_function(law, time[1:] - 0.5 / _STEPS_A_PERIOD)
    spectrum = np.fft.rfft(first, 2 * steps) * np.fft.rfft(with_later, 2 * steps)
    by_end = np.fft.irfft(spectrum)[:, _STEPS_A_PERIOD - 1 : steps : _STEPS_A_PERIOD]
    return np.diff(by_end, prepend=0).clip(min=0)
