"""When a log was really kept. A few stray dates can lie years before or after it."""

import numpy as np

from analysis.stats.lives import Floats

_FAINT, _PARTIAL = 0.1, 0.5  # of the usual number of records a month
_USUAL_MONTHS = 6  # those next to a silence, which say what is usual
_FEWEST_MISSING = 20  # records, for their absence to be no chance
_FEWEST_MONTHS_KEPT = 3


def silent_ends(records: Floats) -> tuple[int, int]:
    """From the records of each month: how many months come before the log, and how many after."""
    before = _silent_end(records[::-1])
    return before, _silent_end(records[before:])


def _silent_end(records: Floats) -> int:
    """A silence no longer than an earlier one is a shutdown, as between two campaigns."""
    for kept in range(_FEWEST_MONTHS_KEPT, records.size):
        usual, silence = np.median(records[:kept][-_USUAL_MONTHS:]), records[kept:]
        if silence.max() > _FAINT * usual or usual * silence.size < _FEWEST_MISSING:
            continue
        if silence.size <= _longest_pause(records[:kept] <= _FAINT * usual):
            return 0
        return silence.size + int(records[kept - 1] < _PARTIAL * usual)
    return 0


def _longest_pause(faint: np.ndarray) -> int:
    """The longest run of faint months between two busy ones."""
    return int(np.diff(np.flatnonzero(~faint)).max(initial=1)) - 1
