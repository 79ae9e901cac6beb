"""May the lives of several machines be pooled? The log-rank test (Peto and Peto, 1972)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.kaplan_meier import risk_sets
from analysis.stats.lives import Floats, Lives
from analysis.stats.repairable.trend import FEWEST_FAILURES, SIGNIFICANCE


@dataclass(frozen=True)
class Likeness:
    """`expected` is what each machine would have had of the failures if all aged alike."""

    observed: Floats
    expected: Floats
    statistic: float
    freedom: int
    p_value: float

    @property
    def differ(self) -> bool:
        return self.p_value < SIGNIFICANCE


def log_rank(lives: Lives) -> Likeness | None:
    """χ² = Σ(O − E)²/V. None unless two machines were at risk of a handful of failures.

    V is the machine's share of the failures by running time. The textbook's V = E shrinks by
    chance along with the lives, and sets many machines with a few failures each apart in error.
    """
    sets = risk_sets(lives)
    hazard = np.cumsum(sets.failures / sets.at_risk)
    observed, expected = lives.failures, lives.sum(hazard[np.searchsorted(sets.time, lives.time)])
    exposed = expected > 0
    freedom = int(exposed.sum()) - 1
    if freedom < 1 or observed.sum() < FEWEST_FAILURES:
        return None
    time = lives.sum(lives.time)[exposed]
    chi2 = float(np.sum((observed - expected)[exposed] ** 2 / (observed.sum() * time / time.sum())))
    return Likeness(observed, expected, chi2, freedom, float(special.chdtrc(freedom, chi2)))
