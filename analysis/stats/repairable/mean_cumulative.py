"""The mean cumulative function: failures for each machine by an age, with no model assumed."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.band import Band
from analysis.stats.lives import Floats, Ints
from analysis.stats.repairable.recurrences import Recurrences

# With fewer machines, their scatter is too poorly known to give a variance.
_FEWEST_FOR_ROBUST = 10


@dataclass(frozen=True)
class MeanCumulative:
    """The value just after each failure age.

    The bounds are Lawless and Nadeau's (1995) where `robust`; else they assume a Poisson process.
    """

    age: Floats
    mean: Band
    robust: bool


def mean_cumulative(history: Recurrences, level: float = 0.9) -> MeanCumulative:
    """Nelson's estimate (1995), over all the machines."""
    age, failures = np.unique(history.age, return_counts=True)
    watched = history.end.size - np.searchsorted(np.sort(history.end), age)
    mean = np.cumsum(failures / watched)
    poisson = np.cumsum(failures / watched**2)
    machines = int(np.count_nonzero(history.end))
    variance, robust = poisson, machines >= _FEWEST_FOR_ROBUST
    if robust:
        # The variance is itself an estimate, so the bounds are widened as Student's are.
        tail = (1 + level) / 2
        widening = (special.stdtrit(machines - 1, tail) / special.ndtri(tail)) ** 2
        variance = _robust_variance(history, age, watched, poisson)
        variance *= widening * machines / (machines - 1)
    return MeanCumulative(age, Band.on_log_scale(mean, np.sqrt(variance) / mean, level), robust)


def _robust_variance(history: Recurrences, age: Floats, watched: Ints, due: Floats) -> Floats:
    """The sum over machines of the square of (its own share of the mean − the share due)."""
    step = np.searchsorted(age, history.age)
    variance = np.zeros(age.size)
    for machine, end in enumerate(history.end):
        own = np.bincount(step[history.machine == machine], minlength=age.size)
        variance += (np.cumsum(own / watched) - np.maximum.accumulate(due * (age <= end))) ** 2
    return variance
