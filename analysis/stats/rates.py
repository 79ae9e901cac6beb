"""Each machine's present failure rate, from the pooled and recent failures of its plant.

The few settings (how long a memory, how far to trust a machine's own record) are learnt by
predicting the plant's own past from what came before it.
"""

from dataclasses import dataclass

from analysis.stats._pooling.cuts import Cuts, Records
from analysis.stats._pooling.pace import pace_of
from analysis.stats.lives import Floats

__all__ = ["Rates", "Records", "pooled_rates"]


@dataclass(frozen=True)
class Rates:
    """For each machine, the gamma law of its failures a day: `rate` is in calendar days.

    The law's spread holds both the doubt on the rate and its drift over the span asked for.
    `unlisted` failures a day are expected besides, on machines that the record has yet to mention.
    """

    shape: Floats
    rate: Floats
    unlisted: float = 0.0

    @property
    def mean(self) -> Floats:
        return self.shape / self.rate


def pooled_rates(records: Records, span: float) -> Rates:
    """For the next `span` days. The records must hold a failure."""
    pace = pace_of(Cuts.of(records, span))
    return Rates(pace.shape[-1], pace.shape[-1] / pace.failures[-1], pace.unlisted)
