"""The Kaplan–Meier estimator (1958): reliability with no law assumed."""

from dataclasses import dataclass

import numpy as np

from analysis.stats.band import Band
from analysis.stats.lives import Floats, Lives
from analysis.stats.ranks import _spaced_out


@dataclass(frozen=True)
class RiskSets:
    """For each distinct age at which a life ended: the lives that reached it, and its failures."""

    time: Floats
    at_risk: Floats
    failures: Floats


@dataclass(frozen=True)
class KaplanMeier:
    """R just after each age at which there was a failure. Nothing is known past `longest`."""

    time: Floats
    at_risk: Floats
    failures: Floats
    reliability: Band
    longest: float

    @property
    def median(self) -> float | None:
        """The first age at which R is one half or less, if it falls that far."""
        reached = self.time[self.reliability.value <= 0.5 + 1e-12]
        return float(reached[0]) if reached.size else None


def risk_sets(lives: Lives) -> RiskSets:
    """All groups together. A life suspended at the age of a failure was at risk of it.

    One that came under observation at that age was not.
    """
    if not np.all(np.isnan(lives.lower)):
        raise ValueError("the ages at failure must be known, not only intervals")
    time, index = np.unique(lives.time, return_inverse=True)
    ended = np.bincount(index, lives.count, time.size)
    failures = np.bincount(index, lives.count * lives.failed, time.size).astype(np.float64)
    # Each life is at risk from the first of these ages that lies past its entry.
    joined = np.bincount(np.searchsorted(time, lives.entry, side="right"), lives.count, time.size)
    return RiskSets(time, np.cumsum(joined - ended, dtype=np.float64) + ended, failures)


def kaplan_meier(lives: Lives, level: float = 0.9) -> KaplanMeier:
    """With Greenwood's variance, taken on ln(−ln R) so that the bounds stay between 0 and 1."""
    sets = risk_sets(_spaced_out(lives))
    steps = sets.failures > 0
    # With late entry, all that are at risk may fail before the others enter. R then stays at 0.
    emptied = sets.time[sets.failures >= sets.at_risk]
    steps &= sets.time <= emptied.min(initial=np.inf)
    n, d = sets.at_risk[steps], sets.failures[steps]
    alive = n > d
    hazard = -np.cumsum(np.log1p(-d[alive] / n[alive]))
    error = np.sqrt(np.cumsum(d[alive] / (n * (n - d))[alive]))
    band = Band.on_log_scale(hazard, error / hazard, level)
    value, lower, upper = np.exp(-np.array([band.value, band.upper, band.lower]))
    if not alive.all():
        # The last life failed: R is 0 and has no variance, so the upper bound stays where it was.
        value, lower = np.append(value, 0), np.append(lower, 0)
        upper = np.append(upper, upper.min(initial=1))
    longest = float(sets.time.max(initial=0))
    return KaplanMeier(sets.time[steps], n, d, Band(value, lower, upper, level), longest)
