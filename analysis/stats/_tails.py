"""Binomial and Poisson upper tails, and Student's density.

They come from `scipy.special`: importing `scipy.stats` would slow the start of every process.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.lives import Floats


def binomial_tail(count: ArrayLike, trials: ArrayLike, chance: ArrayLike) -> Floats:
    """P(X ≥ count), for a whole count from 0 to `trials`."""
    count = np.asarray(count)
    tail = special.betainc(np.maximum(count, 1), np.subtract(trials, count) + 1, chance)
    return np.where(count > 0, tail, 1.0)


def poisson_tail(count: ArrayLike, mean: ArrayLike) -> Floats:
    """P(X ≥ count), for a count that is rounded down."""
    count = np.floor(count)
    return np.where(count > 0, special.gammainc(np.maximum(count, 1), mean), 1.0)


def student_density(value: Floats, freedom: float, centre: Floats, scale: Floats) -> Floats:
    kernel = (1 + ((value - centre) / scale) ** 2 / freedom) ** (-(freedom + 1) / 2)
    return kernel / (scale * np.sqrt(freedom) * special.beta(0.5, freedom / 2))
