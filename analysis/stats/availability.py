"""Confidence bounds on MTBF, MTTR and availability, and the point availability D(t)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.lives import Floats

Bounds = tuple[float, float]


def constant_rate_bounds(up_time: float, failures: float, level: float) -> Bounds:
    """The chi-square bounds on the MTBF of a machine that is still running.

    With no failure there is only a lower bound, which is one-sided at `level`.
    """
    if not failures:
        return float(-up_time / np.log1p(-level)), np.inf
    most = special.gammaincinv(failures + 1, (1 + level) / 2)
    return float(up_time / most), float(up_time / special.gammaincinv(failures, (1 - level) / 2))


def mean_bounds(mean: float, count: float, variation: float, level: float) -> Bounds:
    """On the mean of `count` durations whose coefficient of variation is itself an estimate.

    These are the chi-square bounds with 2·count/variation² degrees of freedom, widened as
    Student's are. Unlike those of a constant rate, they hold for lives of any spread.
    """
    shape = count / variation**2
    tail = max(special.ndtr(special.stdtrit(count - 1, (1 - level) / 2)), 1e-12)
    most, least = special.gammainccinv(shape, tail), special.gammaincinv(shape, tail)
    return float(mean * shape / most), float(mean * shape / least)


def mttr_bounds(times: Floats, level: float, counts: Floats | None = None) -> Bounds | None:
    """None for under three times: nothing is then known of their spread."""
    n = times.size if counts is None else counts.sum()
    if n < 3:
        return None
    mean = float(np.average(times, weights=counts))
    spread = np.sqrt(np.average((times - mean) ** 2, weights=counts) * n / (n - 1))
    return mean_bounds(mean, n, spread / mean, level) if spread > 1e-9 * mean else (mean, mean)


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
