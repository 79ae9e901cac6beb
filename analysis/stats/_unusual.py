"""Student's prediction interval: whether a period stands out from those before it."""

import numpy as np
from scipy import special

from analysis.stats.lives import Floats

FEWEST_PERIODS = 4


def chance_of(value: float, earlier: Floats, events: float) -> float:
    """The two-sided chance of a rate this far from the `earlier` ones, if nothing has changed.

    Student's prediction interval, on cube roots: these make counts and sums of skewed amounts
    nearly normal (Wilson and Hilferty, 1931), and take a zero. The scatter is never taken as less
    than that of `events` independent events, which a few calm periods may understate.
    """
    roots = np.cbrt(earlier)
    level = max(float(roots.mean()), float(np.cbrt(value)) / 2)
    scatter = max(float(roots.std(ddof=1)), level / (3 * np.sqrt(max(events, 0.25))))
    if scatter == 0:
        return 1.0
    t = (np.cbrt(value) - roots.mean()) / (scatter * np.sqrt(1 + 1 / roots.size))
    return float(2 * special.stdtr(roots.size - 1, -abs(t)))
