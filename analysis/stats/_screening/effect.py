"""An empirical Bayes before-and-after test: whether a place fails less since an action.

It was picked because it was bad, and partly by bad luck, so it would have improved anyway. It is
therefore held against what it was due to do, never against its worst spell.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy import special

from analysis.stats._tails import poisson_tail
from analysis.stats.lives import Floats

_LEVEL = 0.03  # low, since the verdict is looked at again after each import
_DRIFT = 0.2  # coefficient of variation of a rate from one period to the next
_LEAST_CHANGE = 1.5
_CURE = 0.25  # the share of its failures that a cure is taken to leave


class Verdict(StrEnum):
    TOO_EARLY = "too_early"
    WORKED = "worked"
    NO_CHANGE = "no_change"
    WORSE = "worse"


@dataclass(frozen=True)
class Rate:
    """Failures for each unit of activity, as sure as if `weight` of them had been counted."""

    mean: float
    weight: float


def shrunk_rate(count: float, exposure: float, counts: Floats, exposures: Floats) -> Rate:
    """Drawn down towards the other places, as far as luck explains their differences.

    A gamma prior fitted by moments. Its posterior holds however the place was picked.
    """
    own = Rate(count / exposure, count)
    if counts.size < 3 or counts.sum() == 0:
        return own
    counts, exposures = np.append(counts, count), np.append(exposures, exposure)
    mean = counts.sum() / exposures.sum()
    expected = mean * exposures
    spread = np.sum((counts - expected) ** 2 - expected) / np.sum(expected**2)
    shape = 1 / max(spread, _DRIFT**2)
    return Rate(min((count + shape) / (exposure + shape / mean), own.mean), count + shape)


def least_rate(count: float, exposure: float, searched: int) -> Rate:
    """The lower bound that holds for the worst of so many places."""
    return Rate(special.gammaincinv(max(count, 1e-9), 0.05 / searched) / exposure, count)


def verdict_of(due: Rate, worst: Rate, count: float, exposure: float) -> Verdict:
    """A fall is judged against the rate that was `due`, and a rise against the `worst`."""
    expected = due.mean * exposure
    if count * _LEAST_CHANGE <= expected and _at_most(count, due, exposure) < _LEVEL:
        return Verdict.WORKED
    risen = count >= _LEAST_CHANGE * worst.mean * exposure
    if risen and count >= 3 and 1 - _at_most(count - 1, worst, exposure) < _LEVEL / 2:
        return Verdict.WORSE
    cure_ruled_out = poisson_tail(np.ceil(count), _CURE * expected) < _LEVEL
    cure_would_show = _at_most(_CURE * expected, due, exposure) < _LEVEL
    if cure_ruled_out and (cure_would_show or count >= max(expected, 5)):
        return Verdict.NO_CHANGE
    return Verdict.TOO_EARLY


def _at_most(count: float, rate: Rate, exposure: float) -> float:
    """The negative binomial's distribution function, for a count that need not be whole."""
    shape = 1 / (1 / max(rate.weight, 0.5) + _DRIFT**2)
    return float(special.betainc(shape, count + 1, shape / (shape + rate.mean * exposure)))
