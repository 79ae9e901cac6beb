"""The renewal function M(t): the mean number of failures by t, if each is renewed at once."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.lives import Floats, Ints

_STEPS = 4096
_LIVES = 16


@quiet()
def renewal_function(law: Law, t: ArrayLike) -> Floats:
    """Solves M = F + M∗f over 16 mean lives, and follows its asymptote t/mean from there."""
    time = np.asarray(t, dtype=np.float64)
    shapes, row = _shapes(law)
    later = np.stack([_later_failures(shape) for shape in shapes])
    step = _LIVES * law.mean / _STEPS
    position = np.fmin(time / step, _STEPS - 1)
    # A parabola through the three nearest points: a broken line would pull T* to its corners.
    near = np.clip(np.rint(position).astype(np.int64), 1, _STEPS - 2)
    x, (before, at, after) = position - near, (later[row, near + shift] for shift in (-1, 0, 1))
    inside = at + x * (after - before) / 2 + x**2 * (after - 2 * at + before) / 2
    first = law.failure_probability(time)
    total = first + inside + np.maximum(time - step * (_STEPS - 1), 0) / law.mean
    return np.clip(total, first, np.expm1(law.cumulative_hazard(time)))


def _shapes(law: Law) -> tuple[list[Law], Ints | int]:
    """The single laws to solve for, and which of them stands for each entry of `law`.

    In mean lives, M does not depend on the scale, so a fleet of Weibull laws shares a few shapes.
    """
    parameters = np.broadcast_arrays(*law.parameters.values())
    if not parameters[0].ndim:
        return [law], 0
    if law.name == "weibull":
        levels, row = np.unique(
            np.rint(50 * np.nan_to_num(np.log(parameters[0]))), return_inverse=True
        )
        return [Weibull(np.exp(level / 50), 1) for level in levels], row
    each = zip(*(values.ravel() for values in parameters), strict=True)
    row = np.arange(parameters[0].size).reshape(parameters[0].shape)
    return [type(law)(*values) for values in each], row


@lru_cache(maxsize=400)
def _later_failures(law: Law) -> Floats:
    """M − F on a grid.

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
    return np.fft.irfft(source * kernel / (1 - kernel))[:_STEPS] / damping
