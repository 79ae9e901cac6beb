"""An empirical Bayes gamma-Poisson model of each machine's present failure rate in its plant.

The few settings (how long a memory, how far to trust a machine's own record) are learnt by
predicting the plant's own past from what came before it.
"""

from dataclasses import dataclass

import numpy as np

from analysis.stats._pooling.chances import chances_of, expected_with
from analysis.stats._pooling.cuts import Cuts, Records
from analysis.stats._pooling.pace import pace_of
from analysis.stats._pooling.wear import with_wear
from analysis.stats.lives import Floats

__all__ = ["Rates", "Records", "Risks", "pooled_rates", "pooled_risks"]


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


@dataclass(frozen=True)
class Risks:
    """For each machine, its `chance` of at least one failure in a span, and the number `expected`.

    `wear` is the weight, from 0 to 1, that its life law and its age have in both. `unlisted`
    failures are expected besides, as in `Rates`.
    """

    chance: Floats
    expected: Floats
    wear: Floats
    unlisted: float


def pooled_rates(records: Records, span: float) -> Rates:
    """For the next `span` days. The records must hold a failure."""
    pace = pace_of(Cuts.of(records, span))
    return Rates(pace.shape[-1], pace.shape[-1] / pace.failures[-1], pace.unlisted)


def pooled_risks(records: Records, span: float) -> Risks:
    """Within the next `span` days. The records must hold a failure."""
    cuts = Cuts.of(records, span)
    pace = pace_of(cuts)
    spans = np.append(np.full(cuts.ago.size - 1, cuts.span), span)[:, None]
    plain = chances_of(cuts, pace, spans)
    chance, wear = with_wear(cuts, plain, spans)
    expected = expected_with(plain[-1], pace, span, cuts.known[-1])
    # Age moves the first failure. It can put the later ones off, but does not add to them.
    expected = np.minimum(expected + chance - plain[-1], expected * chance / plain[-1])
    return Risks(chance, np.maximum(expected, chance), wear, pace.unlisted * span)
