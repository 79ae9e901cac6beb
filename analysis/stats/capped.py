"""Lives that crowd against a ceiling are usually the run hours of a month, not lives."""

import numpy as np

from analysis.stats.likelihood import in_interval
from analysis.stats.lives import Floats, Lives


def capped_failures(lives: Lives) -> Floats:
    """For each group, the failures within 1% of its longest life; 0 unless they are many."""
    near = lives.time >= 0.99 * lives.longest[lives.group]
    crowd = lives.sum(near & lives.failed & ~in_interval(lives))
    return np.where((crowd >= 4) & (crowd >= 0.2 * lives.failures), crowd, 0)
