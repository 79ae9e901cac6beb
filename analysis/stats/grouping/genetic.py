"""The loop of a seeded pymoo algorithm, which a caller can watch and stop."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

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


class Search(Problem):
    def __init__(self, judge: Judge, lower: Any, upper: Any, objectives: int = 1) -> None:
        super().__init__(n_var=len(upper), n_obj=objectives, n_ieq_constr=1, xl=lower, xu=upper)
        self.judge = judge

    def _evaluate(self, x: Any, out: dict[str, Any], *args: Any, **options: Any) -> None:
        objectives, out["G"] = self.judge(x)
        out["F"] = np.fmin(objectives, _UNAFFORDABLE)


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
    algorithm.setup(search, seed=seed, termination=NoTermination())
    # Left alone, pymoo breeds up to 100 times a generation to replace duplicates.
    algorithm.mating.n_max_iterations = 1
    record, recent = (np.inf, np.inf), 0
    best: list[float] = []
    median: list[float] = []
    for generation in range(generations):
        watch(generation / generations)
        algorithm.next()
        values, excess = algorithm.pop.get("F", "G")
        kept = values[excess[:, 0] <= 0, 0]
        best.append(float(kept.min()) if kept.size else np.nan)
        median.append(float(np.median(kept)) if kept.size else np.nan)
        if (reached := (excess[0, 0], values[0, 0])) < record:
            record, recent = reached, generation
        if generation - recent == patience:
            break
    return Evolution(algorithm.pop.get("X"), Convergence(best, median))
