"""Newton's method on many problems at once."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from analysis.stats.lives import Floats

_DIFFERENCE = 2e-4


def falling_root(equation: Callable[[Floats], tuple[Floats, Floats]], start: Floats) -> Floats:
    """The roots of falling functions, or NaN. `equation` gives their values and slopes.

    A step that leaves the bracket found so far gives way to bisection.
    """
    x, low, high = start, np.full_like(start, -np.inf), np.full_like(start, np.inf)
    for _ in range(100):
        value, slope = equation(x)
        low, high = np.where(value > 0, x, low), np.where(value < 0, x, high)
        target = x + np.clip(-value / slope, -2, 2)
        target = np.where((target < low) | (target > high), (low + high) / 2, target)
        # Convergence is quadratic: what is left after such a step is about its square.
        x, moving = target, np.abs(target - x) > 1e-5
        if not moving.any():
            break
    return np.where(moving, np.nan, x)


def derivatives(function: Callable[[Floats], Floats], size: int) -> tuple[Floats, Floats, Floats]:
    """The values, gradients and Hessians at the origin, by central differences.

    `function` maps points of shape (size, points, 1) to values of shape (points, problems).
    The results have the problems on their first axis.
    """
    axes, pairs = np.eye(size), list(combinations(range(size), 2))
    directions = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    points = _DIFFERENCE * np.concatenate([np.zeros((1, size)), directions, -directions])
    values = function(points.T[..., None])
    ahead, behind = np.split(values[1:], 2)
    bend = (ahead + behind - 2 * values[0]) / _DIFFERENCE**2
    hessian = bend[:size].T[..., None] * axes
    for along, (i, j) in zip(bend[size:], pairs, strict=True):
        hessian[:, i, j] = hessian[:, j, i] = (along - bend[i] - bend[j]) / 2
    return values[0], (ahead - behind)[:size].T / (2 * _DIFFERENCE), hessian
