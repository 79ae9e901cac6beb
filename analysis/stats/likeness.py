"""May the lives of several machines be pooled?

The log-rank score (Peto and Peto, 1972) sees a machine that fails more than the others, but not
one that fails early while they wear out. A second score, weighted by age, sees that.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.kaplan_meier import risk_sets
from analysis.stats.lives import Floats, Lives
from analysis.stats.repairable.trend import FEWEST_FAILURES, SIGNIFICANCE


@dataclass(frozen=True)
class Likeness:
    """Arrays have one entry a machine. `expected` is its share of the failures if all aged alike.

    The scores are about standard normal if so: `excess` is positive for a machine that fails more,
    and `lateness` for one whose failures lean more towards old age.
    """

    observed: Floats
    expected: Floats
    excess: Floats
    lateness: Floats
    p_value: float

    @property
    def differ(self) -> bool:
        return self.p_value < SIGNIFICANCE


def log_rank(lives: Lives) -> Likeness | None:
    """None unless two machines were at risk of a handful of failures, at more than one age."""
    sets = risk_sets(lives)
    total, step = sets.failures.sum(), np.searchsorted(sets.time, lives.time)
    if total < FEWEST_FAILURES or np.count_nonzero(sets.failures) < 2:
        return None
    hazard = sets.failures / sets.at_risk
    expected = lives.sum(np.cumsum(hazard)[step])
    exposed = expected > 0
    if exposed.sum() < 2:
        return None
    weight = np.cumsum(sets.failures) - (sets.failures + total) / 2
    weight /= np.sqrt(np.average(weight**2, weights=sets.failures))
    late = lives.sum(lives.failed * weight[step] - np.cumsum(weight * hazard)[step])
    # Each variance is the machine's share of the failures by running time. The textbook's, which
    # is `expected`, shrinks by chance along with the lives, and sets thin records apart in error.
    time = lives.sum(lives.time) * exposed
    deviation = np.sqrt(np.where(exposed, total * time / time.sum(), np.inf))
    scores = np.array([lives.failures - expected, late]) / deviation
    p_value = float(special.chdtrc(2 * (exposed.sum() - 1), np.sum(scores**2)))
    return Likeness(lives.failures, expected, scores[0], scores[1], p_value)
