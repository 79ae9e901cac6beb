"""Pareto analysis: ABC classes."""

import numpy as np
from numpy.typing import NDArray

from analysis.stats.lives import Floats

ZONE_LIMITS = (0.80, 0.95)


def shares(values: Floats) -> Floats:
    """Each value's share of the loss. A net credit is no loss, and has none."""
    losses = np.maximum(values, 0)
    return losses / (losses.sum() or 1)


def abc_zones(values: Floats) -> NDArray[np.str_]:
    """For values sorted largest first: A while the share before one is under 80%, B under 95%."""
    share = shares(values)
    before = np.round(np.cumsum(share) - share, 12)  # exactly 80% must not pass for 79.999…
    zone = np.where(share > 0, np.searchsorted(ZONE_LIMITS, before, side="right"), 2)
    return np.array(list("ABC"))[zone]
