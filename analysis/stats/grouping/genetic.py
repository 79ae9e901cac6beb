"""The loop of a seeded genetic algorithm, which a caller can watch and stop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.stats.grouping._breeding import Breeder, Genes, Population
from analysis.stats.lives import Floats

# Told the share of the work that is done. It stops the search by raising.
Watcher = Callable[[float], None]
# From genes to the objectives and to the excess over the limits, one row an individual.
Judge = Callable[[Any], tuple[Floats, Floats]]

_UNAFFORDABLE = 1e300


def unwatched(_share: float) -> None:
    """The watcher of a search that nobody follows."""


@dataclass(frozen=True)
class Convergence:
    """For each generation, among those that keep the limits. NaN while none does."""

    best: list[float]
    median: list[float]


@dataclass(frozen=True)
class Evolution:
    genes: Any  # the last population, best first if there is one objective
    convergence: Convergence


class Search:
    """`xl` and `xu` bound each gene."""

    def __init__(self, judge: Judge, lower: Any, upper: Any, objectives: int = 1) -> None:
        self.judge, self.xl, self.xu = judge, np.asarray(lower), np.asarray(upper)
        self.n_var, self.n_obj = len(upper), objectives

    def _assess(self, genes: Genes) -> Population:
        objectives, excess = self.judge(genes)
        objectives = np.fmin(objectives, _UNAFFORDABLE).reshape(len(genes), -1)
        return Population(genes, objectives, np.maximum(np.ravel(excess), 0))


def evolve(
    search: Search,
    algorithm: Any,
    *,
    seed: int,
    generations: int,
    patience: int | None = None,
    watch: Watcher = unwatched,
) -> Evolution:
    """Stops after `generations`, or once `patience` of them in a row have brought nothing."""
    populations = _populations(search, algorithm, seed)
    record, recent = (np.inf, np.inf), 0
    best: list[float] = []
    median: list[float] = []
    for generation in range(generations):
        watch(generation / generations)
        population = next(populations)
        values, excess = population.objectives[:, 0], population.excess
        kept = values[excess <= 0]
        best.append(float(kept.min()) if kept.size else np.nan)
        median.append(float(np.median(kept)) if kept.size else np.nan)
        if (reached := (excess[0], values[0])) < record:
            record, recent = reached, generation
        if generation - recent == patience:
            break
    return Evolution(population.genes, Convergence(best, median))


def _populations(search: Search, algorithm: Any, seed: int) -> Iterator[Population]:
    if isinstance(algorithm, Breeder):
        return algorithm.generations(search._assess, seed)
    from analysis.stats.grouping import _pymoo  # pymoo is no requirement of ours

    shape = {name: getattr(search, name) for name in ("n_var", "n_obj", "xl", "xu")}
    return _pymoo.generations(algorithm, search._assess, seed, **shape)
