"""A hierarchical Bayes prior on a machine's β, learnt from the other machines of its plant.

A plant is of one of a few hundred kinds. In each, most machines have ln β normal about the plant's
centre, and a share of them wear whatever the rest do. Learning that share is what allows for the
number of machines searched (Scott and Berger, 2010): the more of them fail at random, the more a
machine must show before its wear is believed.
"""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
from scipy import special

from analysis.stats.evidence import LOG_SHAPES, Evidence, bell
from analysis.stats.lives import Floats, Ints

# Before any data. The β that a real plant's machines share came to 0.6–1.06 in six plants, and 5
# of their 241 components showed wear. A fleet that does wear is rare, but a few machines prove it.
_CENTRES = 0.85 * bell(np.log(0.85), 0.18) + 0.15 * bell(np.log(1.8), 0.45)
_SPREADS = {0.08: 0.35, 0.16: 0.35, 0.3: 0.25, 0.5: 0.05}
_WEARING_SHARES = {0.003: 0.35, 0.03: 0.4, 0.15: 0.18, 0.5: 0.07}
_WEARING = 0.9 * bell(np.log(2.5), 0.35) + 0.1 * bell(np.log(4), 0.9)
# Even in a fleet that wears, a few machines fail at random or in bursts.
_STRAY_SHARE, _STRAY = 0.03, bell(np.log(0.7), 0.35)

# One failure says next to nothing of β, and leans towards a low one.
LEAST_FAILURES = 2
# From this many machines on, the likeliest kind is taken as sure, so an edit seldom moves it.
_MANY = 100


def _kinds() -> tuple[Floats, Floats]:
    """The law of ln β in each kind of plant (kinds × shapes), and the log of each one's chance."""
    laws, chances = [], []
    for at, spread, share in product(np.flatnonzero(_CENTRES > 1e-4), _SPREADS, _WEARING_SHARES):
        law = (1 - share) * bell(LOG_SHAPES[at], spread) + share * _WEARING
        laws.append((1 - _STRAY_SHARE) * law + _STRAY_SHARE * _STRAY)
        chances.append(_CENTRES[at] * _SPREADS[spread] * _WEARING_SHARES[share])
    return np.array(laws), np.log(chances)


_LAWS, _LOG_CHANCES = _kinds()


@dataclass(frozen=True)
class PlantPrior:
    """For the machines under study. `log_weights` hold each one's `own` part, to be taken out."""

    laws: Floats  # kinds × shapes
    log_weights: Floats  # of each kind
    own: Floats  # machines × kinds


@dataclass(frozen=True, eq=False)
class PlantShapes:
    """What a plant's machines say of its kind. Two are equal if they give the same priors."""

    kinds: Ints
    log_weights: Floats
    support: dict[int, Floats]  # by machine id, its part of `log_weights`

    @classmethod
    def learnt(cls, evidence: Evidence, machines: Ints) -> Self:
        """`machines` are the ids of the evidence's rows."""
        telling = evidence.failures >= LEAST_FAILURES
        support = np.log(scaled_likelihood(evidence)[telling] @ _LAWS.T)
        log_weights = _LOG_CHANCES + support.sum(axis=0)
        if len(support) >= _MANY:
            return cls(log_weights.argmax(keepdims=True), np.zeros(1), {})
        by_machine = dict(zip(machines[telling].tolist(), support, strict=True))
        return cls(np.arange(len(_LAWS)), log_weights, by_machine)

    def prior_for(self, machines: Ints) -> PlantPrior:
        none = np.zeros(self.kinds.size)
        own = np.array([self.support.get(machine, none) for machine in machines.tolist()])
        return PlantPrior(_LAWS[self.kinds], self.log_weights, own)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PlantShapes) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[bytes, bytes, tuple[int, ...]]:
        return self.kinds.tobytes(), self.log_weights.tobytes(), tuple(self.support)


def scaled_likelihood(evidence: Evidence) -> Floats:
    """Machines × shapes, with a peak of 1."""
    log = evidence.log_likelihood()
    return np.exp(log - log.max(axis=1, keepdims=True))


def mixed(log_weights: Floats, laws: Floats) -> Floats:
    """For each row of weights, the mean of the `laws`."""
    return special.softmax(log_weights, axis=1) @ laws
