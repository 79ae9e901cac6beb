"""What a machine's typical failure takes, in a way that no single invoice or long order decides."""

import numpy as np

from analysis.stats.lives import Floats
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.groups import Groups

_RECORDED = 0.25  # of the failures must have a figure above zero, for a plant to rank by it
_CAP = 0.98
_BORROWED = 3  # the plant's typical failure counts as that many of the machine's own


def typical_losses(ledger: Ledger, column: str) -> Floats:
    """For each line of the ledger, the `downtime` or `cost` of a failure. NaN if not recorded.

    It is the machine's mean, drawn toward the plant's. Its largest value counts for no more than
    its next largest, or than the plant's mean.
    """
    failures = ledger.stops[ledger.stops["failed"]]
    values, size = failures[column].to_numpy(), len(ledger.machines)
    if np.sum(values > 0) < max(_RECORDED * values.size, 1):
        return np.full(size, np.nan)
    known = values >= 0
    values, machines = values[known], Groups(ledger.groups_of(failures)[known], size)
    usual = np.minimum(values, np.quantile(values[values > 0], _CAP, method="lower")).mean()
    largest = machines.max(values)[machines.of]
    alone = (values == largest) & (machines.count(values == largest) == 1)[machines.of]
    ceiling = np.fmax(machines.max(np.where(alone, np.nan, values)), usual)
    total = machines.count(np.minimum(values, ceiling[machines.of]))
    return (total + _BORROWED * usual) / (machines.count() + _BORROWED)
