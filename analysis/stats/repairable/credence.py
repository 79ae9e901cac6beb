"""The local false discovery rate: how likely a trend is real, among all the machines tested.

This is the two-groups model (Efron, 2008). A test's p-value and sign make a normal score z. It is
noise on a steady machine, and noise plus δ√n on one that drifts, for n failures.
"""

import numpy as np
from scipy import special

from analysis.stats.lives import Floats
from analysis.stats.repairable.roots import bisect
from analysis.stats.repairable.trend import TrendTest

# Before any data, one machine in ten is taken to drift in a given direction.
USUAL_SHARE = 0.1
# That weighs as much as this many machines: just enough that one alone never moves the share.
_USUAL_WEIGHT = 25
# δ is normal. By simulation, a power law gives about 0.2 at β = 1.3, 0.6 at 2 and 0.8 at 3.
_DRIFT, _DRIFT_SPREAD = 0.55, 0.25
# The noise is a mixture of two normal laws: with lives as scattered as exponential ones, the test
# holds its level at 5%, but gives p < 0.002 nearly three times too often.
_NOISE_WEIGHTS, _NOISE_SPREADS = np.array([[0.85], [0.15]]), np.array([[0.95], [1.4]])
# Past these scores nothing more is learnt, and the normal laws above are no guide.
_LEAST_SCORE, _GREATEST_SCORE = -2.0, 12.0


def credence(test: TrendTest, failures: Floats, worsening: float = USUAL_SHARE) -> Floats:
    """For each group, the chance that it really drifts the way it leans; NaN if untested.

    `worsening` is the share of machines that get worse. That of those which improve is not learnt.
    """
    share = np.where(test.sign > 0, worsening, USUAL_SHARE)
    return _updated(share, _bayes_factor(_score(test), failures))


def learnt_share(test: TrendTest, failures: Floats) -> float:
    """The share of the groups that really get worse, which is the mean of their chances.

    Its odds are rounded to the usual ones times a power of two, so that it seldom moves.
    """
    tested = np.isfinite(test.p_value)
    factor = _bayes_factor((test.sign * _score(test))[tested], failures[tested])

    def surplus(share: Floats) -> Floats:
        expected = _USUAL_WEIGHT * USUAL_SHARE + _updated(share, factor).sum()
        return expected - share * (_USUAL_WEIGHT + factor.size)

    share = bisect(surplus, np.array(1e-7), np.array(1.0))
    doublings = np.round((special.logit(share) - special.logit(USUAL_SHARE)) / np.log(2))
    return float(_updated(USUAL_SHARE, 2**doublings))


def _score(test: TrendTest) -> Floats:
    return -special.ndtri(test.p_value / 2)


def _updated(chance: Floats | float, factor: Floats) -> Floats:
    return chance * factor / (chance * factor + (1 - chance))


def _bayes_factor(score: Floats, failures: Floats) -> Floats:
    """How much likelier each score is if the machine drifts that way than if it is steady."""
    score = np.clip(score, _LEAST_SCORE, _GREATEST_SCORE)

    def density(mean: Floats | float, added_variance: Floats | float) -> Floats:
        variance = _NOISE_SPREADS**2 + added_variance
        bells = np.exp(-((score - mean) ** 2) / (2 * variance)) / np.sqrt(variance)
        return np.sum(_NOISE_WEIGHTS * bells, axis=0)

    return density(_DRIFT * np.sqrt(failures), _DRIFT_SPREAD**2 * failures) / density(0, 0)
