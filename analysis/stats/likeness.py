"""The log-rank test: may the lives of several machines be pooled?

Its score (Peto and Peto, 1972) sees a machine that fails more than the others, but not
one that fails early while they wear out. A second score, weighted by age, sees that.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats._days import spread_over_days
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
    lives = spread_over_days(lives)
    sets = risk_sets(lives)
    total, step = sets.failures.sum(), np.searchsorted(sets.time, lives.time)
    if total < FEWEST_FAILURES or np.count_nonzero(sets.failures) < 2:
        return None
    hazard = sets.failures / sets.at_risk
    entered = np.searchsorted(sets.time, lives.entry, side="right")

    def while_watched(values: Floats) -> Floats:
        totals = np.append(0, np.cumsum(values))
        return totals[step + 1] - totals[entered]

    expected = lives.sum(while_watched(hazard))
    exposed = expected > 0
    if exposed.sum() < 2:
        return None
    weight = np.cumsum(sets.failures) - (sets.failures + total) / 2
    weight /= np.sqrt(np.average(weight**2, weights=sets.failures))
    # The textbook shares the variance out by the failures expected. Those shrink by chance along
    # with the lives, and thin records are then set apart in error; running time does not.
    time = lives.sum(lives.time - lives.entry) * exposed
    share = np.where(exposed, time / time.sum(), np.inf)
    excess = _score(lives, lives.failed - while_watched(hazard), share)
    late = lives.failed * weight[step] - while_watched(weight * hazard)
    lateness = _score(lives, late, np.maximum(share, lives.failures / total))
    least = special.chdtrc(exposed.sum() - 1, max(np.sum(excess**2), np.sum(lateness**2)))
    p_value = float(least * (2 - least))  # Šidák's correction for taking the stronger of two tests
    return Likeness(lives.failures, expected, excess, lateness, p_value)


def _score(lives: Lives, residuals: Floats, share: Floats) -> Floats:
    """Each machine's sum of residuals, in standard deviations, given its share of their scatter."""
    size = lives.count.sum()
    scatter = lives.sum(residuals**2).sum() * size / (size - 1)
    return lives.sum(residuals) / np.sqrt(share * scatter)
