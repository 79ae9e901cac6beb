"""The Weibull posterior predictive chance at a machine's age, weighed in as far as it helped.

The law is Weibull's, fitted anew at every cut to the days between failures. Its shape has a prior
learnt from the plant and its scale a flat one in logs, so that its doubt is part of the chance.
"""

import numpy as np
from scipy import special

from analysis.stats._pooling.cuts import Cuts
from analysis.stats._pooling.learning import weight_earned
from analysis.stats.lives import Flags, Floats

_SHAPES = np.array([0.6, 1.0, 1.5, 2.2, 3.2, 4.8])[:, None, None]
# As that many machines. Whole machines seldom wear.
_SHAPE_PRIOR = np.array([0.8, 1.2, 0.4, 0.3, 0.2, 0.1])[:, None, None]
_WEIGHT_PRIOR = np.array([2.0, 1, 1, 1, 1, 1, 2])
_WEARING = slice(2, None)
_SAME_DAY = 0.3  # days between two failures of one date
_FEWEST_LIVES, _EM_STEPS = 2, 12
_TINY = 1e-12


def with_wear(cuts: Cuts, plain: Floats, spans: Floats) -> tuple[Floats, Floats]:
    """From the table of chances with no law: those of now, and the weight of each machine's law."""
    lives, logs, powers, age = _lives_so_far(cuts)
    fitted = (lives >= _FEWEST_LIVES) & cuts.records.aged
    heights = (lives - 1) * np.log(_SHAPES) + (_SHAPES - 1) * logs - lives * np.log(powers)
    belief = _belief(special.softmax(heights, axis=0), fitted)[_WEARING]
    ahead = (age + spans) ** _SHAPES[_WEARING] - age ** _SHAPES[_WEARING]
    by_law = -np.expm1(-lives * np.log1p(ahead / powers[_WEARING]))
    shift = np.sum(belief * (by_law - plain), axis=0)
    used = (cuts.weights > 0) & fitted
    samples = plain[used], shift[used], cuts.failed_after[used], cuts.weights[used]
    weight = weight_earned(*samples, _WEIGHT_PRIOR)
    return plain[-1] + weight * shift[-1], weight * belief[:, -1].sum(axis=0)


def _lives_so_far(cuts: Cuts) -> tuple[Floats, Floats, Floats, Floats]:
    """Tables of n, Σ ln t over the lives that failed, Σ t^β over all, and the present age."""
    records = cuts.records
    ends = (records.failures > 0) | records.renews
    machine, ago, failed = records.machine[ends], records.ago[ends], records.failures[ends] > 0
    age = cuts.since_last(machine, ago)
    follows = np.flatnonzero(machine[1:] == machine[:-1]) + 1
    days = np.maximum(ago[follows - 1] - ago[follows], _SAME_DAY)
    machine, ago, failed = machine[follows], ago[follows], failed[follows]
    closed = np.array([cuts.sums(machine, ago, days**shape) for shape in _SHAPES.ravel()])
    lives = cuts.sums(machine, ago, failed.astype(np.float64))
    logs = cuts.sums(machine, ago, np.where(failed, np.log(days), 0.0))
    return lives, logs, closed + age**_SHAPES + _TINY, age


def _belief(likelihood: Floats, fitted: Flags) -> Floats:
    """Each shape's posterior chance, under the prior that best suits the plant at each cut."""
    prior = _SHAPE_PRIOR
    for _step in range(_EM_STEPS):
        belief = prior * likelihood
        belief *= fitted / belief.sum(axis=0)
        prior = _SHAPE_PRIOR + belief.sum(axis=2, keepdims=True)
    return belief
