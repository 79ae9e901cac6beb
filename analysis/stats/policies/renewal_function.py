"""M(t), the mean number of failures by time t when each one is renewed at once."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.laws import Law, quiet
from analysis.stats.lives import Floats

_STEPS = 4096
_LIVES = 16


@quiet()
def renewal_function(law: Law, t: ArrayLike) -> Floats:
    """Solves M = F + M∗f over 16 mean lives, and follows its asymptote t/mean from there."""
    time = np.asarray(t, dtype=np.float64)
    step, later = _later_failures(law)
    position = np.minimum(time / step, _STEPS - 1)
    # A parabola through the three nearest points: a broken line would pull T* to its corners.
    near = np.clip(np.rint(position).astype(np.int64), 1, _STEPS - 2)
    x, (before, at, after) = position - near, (later[near + shift] for shift in (-1, 0, 1))
    inside = at + x * (after - before) / 2 + x**2 * (after - 2 * at + before) / 2
    first = law.failure_probability(time)
    total = first + inside + np.maximum(time - step * (_STEPS - 1), 0) / law.mean
    return np.clip(total, first, np.expm1(law.cumulative_hazard(time)))


@lru_cache(maxsize=256)
def _later_failures(law: Law) -> tuple[float, Floats]:
    """The step of a grid, and M − F on it.

    M is taken as linear between points and integrated exactly against f, which keeps the mean
    life. That makes the equation a convolution, solved by a damped Fourier transform.
    """
    step = _LIVES * law.mean / _STEPS
    grid = step * np.arange(_STEPS + 1)
    surviving = np.diff(law.restricted_mean(grid)) / step
    weights = -np.diff(surviving, prepend=1.0)
    first = law.failure_probability(grid[:-1])
    damping = 1e-6 ** (np.arange(_STEPS) / _STEPS)
    source, kernel = np.fft.rfft(np.stack([first, weights]) * damping, 2 * _STEPS)
    return step, np.fft.irfft(source * kernel / (1 - kernel))[:_STEPS] / damping
