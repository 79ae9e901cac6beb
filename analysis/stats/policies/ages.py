"""The ages at which a law is examined, in units of its own scale."""

from functools import lru_cache

import numpy as np

from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.lives import Floats

_MULTIPLES = np.logspace(-12, 12, 24 * 16 + 1)
_SHARES = -np.expm1(-np.concatenate([np.logspace(-12, -3, 10), np.geomspace(2e-3, 30, 70)]))


@lru_cache(maxsize=256)
def ages(law: Law) -> Floats:
    """Rising ages over 24 decades, close together where the law's lives end."""
    points = np.concatenate([law.quantile(0.632) * _MULTIPLES, law.quantile(_SHARES)])
    return np.unique(points[np.isfinite(points) & (points > 0)])


@quiet()
def wears_out(law: Law) -> bool:
    """Whether the failure rate rises at any age that a life can reach."""
    if isinstance(law, Weibull):
        return bool(law.beta > 1 or law.gamma > 0)
    points = ages(law)
    hazard = law.hazard(points[law.cumulative_hazard(points) < 30])
    return bool(np.any(hazard > np.minimum.accumulate(hazard) * (1 + 1e-9)))
