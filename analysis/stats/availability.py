"""Bounds on MTBF, MTTR and availability, and the availability D(t) after a start."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.lives import Floats

Bounds = tuple[float, float]


def mtbf_bounds(up_time: float, failures: float, level: float, *, still_running: bool) -> Bounds:
    """Chi-square bounds, exact for a constant failure rate and too wide for a part that wears out.

    With no failure there is only a lower bound, which is one-sided at `level`.
    """
    if not failures:
        return float(-up_time / np.log1p(-level)), np.inf
    most = special.gammaincinv(failures + still_running, (1 + level) / 2)
    return float(up_time / most), float(up_time / special.gammaincinv(failures, (1 - level) / 2))


def mttr_bounds(times: Floats, level: float) -> Bounds | None:
    """Student's bounds on the logarithm of the mean. None unless the times differ."""
    if times.size < 2 or np.ptp(times) == 0:
        return None
    mean = times.mean()
    error = times.std(ddof=1) / mean / np.sqrt(times.size)
    factor = np.exp(special.stdtrit(times.size - 1, (1 + level) / 2) * error)
    return float(mean / factor), float(mean * factor)


def availability_bounds(up: float, up_bounds: Bounds, down: float, down_bounds: Bounds) -> Bounds:
    """On up/(up + down), from the two means' own bounds.

    Their margins add in quadrature on a log scale (MOVER; Zou and Donner 2008).
    """
    margins = np.hypot(np.log(np.divide(up_bounds, up)), np.log(np.divide(down_bounds[::-1], down)))
    lower, upper = special.expit(np.log(up / down) + margins * [-1, 1])
    return float(lower), float(upper)


def instantaneous_availability(t: ArrayLike, mtbf: float, mttr: float) -> Floats:
    """D(t) = μ/(λ+μ) + λ/(λ+μ)·exp(−(λ+μ)t): the chance of running at t, if running at 0."""
    steady = mtbf / (mtbf + mttr)
    return steady + (1 - steady) * np.exp(-np.asarray(t) * (1 / mtbf + 1 / mttr))
