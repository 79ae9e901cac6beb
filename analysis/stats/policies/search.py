"""Grid search with refinement along T, for any law. None returns the edge of its grid."""

from collections.abc import Callable

import numpy as np

from analysis.stats.laws import quiet
from analysis.stats.lives import Floats

Curve = Callable[[Floats], Floats]

# A smaller relative difference between two costs is rounding.
NOISE = 1e-11


@quiet()
def lowest_dip(curve: Curve, grid: Floats, *, costly: bool = False) -> float | None:
    """The lowest point that has higher ground on both sides, if there is one.

    Where each point is `costly`, Brent's method refines it with a dozen, in place of 260.
    """
    values = curve(grid)
    grid, values = grid[np.isfinite(values)], values[np.isfinite(values)]
    if grid.size < 3:
        return None
    left, right = np.maximum.accumulate(values), np.maximum.accumulate(values[::-1])[::-1]
    dips = np.minimum(left, right) > values + NOISE * np.abs(values)
    dips[1:-1] &= (values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:])
    if not dips.any():
        return None
    best = int(np.argmin(np.where(dips, values, np.inf)))
    if costly:
        return _brent(curve, grid[best - 1], grid[best + 1])
    for _ in range(4):
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)], 65)
        best = int(np.nanargmin(curve(grid)))
    return float(grid[best])


def _brent(curve: Curve, low: float, high: float) -> float:
    from scipy.optimize import minimize_scalar  # slow to import

    def height(at: float) -> float:
        return float(np.nan_to_num(curve(np.asarray(at)), nan=np.inf, posinf=np.inf))

    options = {"xatol": 1e-7 * low}
    return float(minimize_scalar(height, bounds=(low, high), method="bounded", options=options).x)


@quiet()
def first_rise(curve: Curve, grid: Floats) -> float | None:
    """Where the curve first goes from at most zero to above it, following the grid's order."""
    for _ in range(6):
        above = curve(grid) > 0
        rises = np.flatnonzero(~above[:-1] & above[1:])
        if not rises.size:
            return None
        grid = np.linspace(grid[rises[0]], grid[rises[0] + 1], 33)
    return float(grid[16])
