"""Risk sets under left truncation (late entry), for the methods that assume no law."""

import numpy as np

from analysis.stats.lives import Floats, Lives


def yet_to_enter(lives: Lives) -> Floats:
    """For each life, those of its group that came under observation only at or after its end."""
    ages, group = np.append(lives.time, lives.entry), np.tile(lives.group, 2)
    # The sort is stable: at equal ages, the end of a life comes before the entry of another.
    order = np.lexsort((ages, group))
    entered = np.empty(ages.size)
    entered[order] = np.cumsum(np.append(np.zeros(lives.time.size), lives.count)[order])
    return np.cumsum(lives.sum(1))[lives.group] - entered[: lives.time.size]


def unwatched_ages(lives: Lives) -> tuple[Floats, Floats]:
    """The starts and ends of the spans of age, before the last failure, with no life under watch.

    What share fails in them cannot be known without a law. All groups are taken together.
    """
    ends, entries = np.append(0, np.sort(lives.time)[:-1]), np.sort(lives.entry)
    gap = (entries > ends) & (entries < lives.time[lives.failed].max(initial=0))
    return ends[gap], entries[gap]
