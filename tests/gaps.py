"""Times between failures, with and without a trend."""

import numpy as np

from tests.histories import row


def dated(gaps, equipment="P-1", **fields):
    """Rows of a machine that fails on 1 January 2020, then after each of `gaps` hours."""
    hours = np.append(0, np.cumsum(gaps)).round().astype("timedelta64[h]")
    starts = np.datetime64("2020-01-01T00:00") + hours
    return [row(str(start), equipment=equipment, **fields) for start in starts]


# Gaps in hours: each is a slow drift, under a scatter that does not drift.
_SCATTER = np.tile([0.5, 1.6, 0.9, 0.3, 1.7], 6)
STEADY = 400 * _SCATTER
WORSENING = np.linspace(900, 60, 30) * _SCATTER
