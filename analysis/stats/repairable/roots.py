"""Bisection: the roots of many falling functions at once."""

from collections.abc import Callable

import numpy as np

from analysis.stats.lives import Floats

_LEAST_BETA, _GREATEST_BETA = 0.02, 50.0


def bisect(falling: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where each function crosses zero, searched on a log scale; `low` where it is NaN."""
    for _ in range(36):
        middle = np.sqrt(low * high)
        above = falling(middle) > 0
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return low


def solve_beta(score: Callable[[Floats], Floats], size: int) -> Floats:
    """The roots of likelihood equations in β; NaN where none has a believable size."""
    beta = bisect(score, np.full(size, _LEAST_BETA), np.full(size, _GREATEST_BETA))
    return np.where((beta > 1.001 * _LEAST_BETA) & (beta < 0.999 * _GREATEST_BETA), beta, np.nan)
