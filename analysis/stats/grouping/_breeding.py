"""An elitist genetic algorithm with binary tournaments and uniform crossover.

With two objectives it is NSGA-II (Deb and others 2002). Whoever keeps the limits beats whoever
does not, and among the latter the smaller excess wins (Deb 2000).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.stats.lives import Floats, Ints

Genes = NDArray  # one row an individual
_CROSSED = 0.9  # the share of children that have two parents


@dataclass(frozen=True)
class Population:
    """The fittest first. `objectives` has a column for each."""

    genes: Genes
    objectives: Floats
    excess: Floats

    def fittest(self, size: int) -> "Population":
        kept = _by_fitness(self.objectives, self.excess)[:size]
        return Population(self.genes[kept], self.objectives[kept], self.excess[kept])

    def joined(self, others: "Population") -> "Population":
        pairs = zip(vars(self).values(), vars(others).values(), strict=True)
        return Population(*map(np.concatenate, pairs))


@dataclass(frozen=True)
class Breeder:
    """`canonical` gives genes that mean the same one form, so that duplicates are seen."""

    start: Genes
    size: int
    mutate: Callable[[Genes, np.random.Generator], Genes]
    canonical: Callable[[Genes], Genes] = np.asarray

    def generations(self, assess: Callable[[Genes], Population], seed: int) -> Iterator[Population]:
        rng = np.random.default_rng(seed)
        population = assess(_new(self.canonical(self.start), self.start[:0])).fittest(self.size)
        while True:
            yield population
            children = self.canonical(self.mutate(self._crossed(population.genes, rng), rng))
            children = _new(children, population.genes)
            if len(children):
                population = population.joined(assess(children)).fittest(self.size)

    def _crossed(self, genes: Genes, rng: np.random.Generator) -> Genes:
        # The fittest come first, so the lower of two positions wins its tournament.
        mothers, fathers = genes[rng.integers(len(genes), size=(2, 2, self.size)).min(axis=0)]
        crossed = rng.random((self.size, 1)) < _CROSSED
        return np.where(crossed & (rng.random(mothers.shape) < 0.5), fathers, mothers)


def _new(genes: Genes, known: Genes) -> Genes:
    """Those that are not known yet, each once."""
    _rows, first = np.unique(np.concatenate([known, genes]), axis=0, return_index=True)
    return genes[np.sort(first[first >= len(known)]) - len(known)]


def _by_fitness(objectives: Floats, excess: Floats) -> Ints:
    if objectives.shape[1] == 1:
        return np.lexsort([objectives[:, 0], excess])
    order, left = [], np.flatnonzero(excess == 0)
    no_worse = np.asarray((objectives[:, None] <= objectives[None, :]).all(axis=-1))
    dominates = no_worse & ~no_worse.T
    while left.size:
        beaten = dominates[np.ix_(left, left)].any(axis=0)
        front, left = left[~beaten], left[beaten]
        order.append(front[np.argsort(-_crowding_distance(objectives[front]), kind="stable")])
    over = np.flatnonzero(excess != 0)
    return np.concatenate([*order, over[np.argsort(excess[over], kind="stable")]])


def _crowding_distance(front: Floats) -> Floats:
    """The gap between each one's neighbours, summed over the objectives. Infinite at the ends."""
    distance = np.zeros(len(front))
    for values in front.T:
        order = np.argsort(values, kind="stable")
        distance[order[1:-1]] += (values[order[2:]] - values[order[:-2]]) / (np.ptp(values) or 1)
        distance[order[[0, -1]]] = np.inf
    return distance
