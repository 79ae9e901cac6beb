"""A ceiling effect: lives that crowd against a limit are usually the run hours of a month."""

from dataclasses import replace

import numpy as np

from analysis.stats.likelihood import in_interval
from analysis.stats.lives import Floats, Lives

# Lives of fewer days than this are often equal for no reason but that they are whole days.
_FEWEST_DAYS = 6


def capped_failures(lives: Lives) -> Floats:
    """For each group, the failures within 1% of its longest life; 0 unless they are many."""
    if lives.has_dates:
        lives = replace(lives, time=np.where(lives.slack > 0, lives.centre, lives.time))
    near = lives.time >= np.maximum(0.99 * lives.longest[lives.group], _FEWEST_DAYS * lives.slack)
    crowd = lives.sum(near & lives.failed & ~in_interval(lives))
    return np.where((crowd >= 4) & (crowd >= 0.2 * lives.failures), crowd, 0)
