"""Runs an algorithm of pymoo, for a program that passes one to `evolve` and has pymoo installed."""

from collections.abc import Callable, Iterator
from typing import Any

from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from analysis.stats.grouping._breeding import Genes, Population


def generations(
    algorithm: Any, assess: Callable[[Genes], Population], seed: int, **shape: Any
) -> Iterator[Population]:
    class Assessed(Problem):
        def _evaluate(self, x: Genes, out: dict[str, Any], *args: Any, **options: Any) -> None:
            found = assess(x)
            out["F"], out["G"] = found.objectives, found.excess

    algorithm.setup(Assessed(n_ieq_constr=1, **shape), seed=seed, termination=NoTermination())
    # Left alone, pymoo breeds up to 100 times a generation to replace duplicates.
    algorithm.mating.n_max_iterations = 1
    while True:
        algorithm.next()
        genes, objectives, excess = algorithm.pop.get("X", "F", "G")
        yield Population(genes, objectives, excess[:, 0])
