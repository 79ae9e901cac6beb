"""The imperfect policy's interval T and number of intervals K, by the genetic algorithm."""

from dataclasses import dataclass

import numpy as np

from analysis.stats.grouping._breeding import Breeder
from analysis.stats.grouping.genetic import Convergence, Search, evolve
from analysis.stats.laws import Weibull
from analysis.stats.lives import Floats
from analysis.stats.policies import Policy
from analysis.stats.policies.terms import MOST_CYCLES

# T is sought within this many powers of ten of η, on either side.
_DECADES = 4
_POPULATION = 60


@dataclass(frozen=True)
class Pair:
    period: float
    cycles: int
    cost: float
    convergence: Convergence


def best_pair(policy: Policy, law: Weibull, seed: int = 1) -> Pair | None:
    """Knows the cost C(T, K) and nothing else. None if the best lies at the edge of the search."""

    def read(genes: Floats) -> tuple[Floats, Floats]:
        return law.eta * 10 ** genes[:, 0], np.rint(np.exp(genes[:, 1]))

    def judge(genes: Floats) -> tuple[Floats, Floats]:
        period, cycles = read(genes)
        return policy.having(cycles=cycles).rates(law, period).cost, np.zeros(len(genes))

    lower, upper = np.array([-_DECADES, -0.5]), np.array([_DECADES, np.log(MOST_CYCLES)])

    def mutate(genes: Floats, rng: np.random.Generator) -> Floats:
        """Steps of every size, from a third of the range down to a ten-thousandth."""
        step = (upper - lower) * 10 ** rng.uniform(-4, -0.5, (len(genes), 1))
        return np.clip(genes + step * rng.standard_normal(genes.shape), lower, upper)

    start = np.random.default_rng(seed).uniform(lower, upper, (_POPULATION, 2))
    breeder = Breeder(start, _POPULATION, mutate)
    found = evolve(Search(judge, lower, upper), breeder, seed=seed, generations=80, patience=20)
    period, cycles = (float(values[0]) for values in read(found.genes))
    if abs(found.genes[0, 0]) > _DECADES - 0.05 or cycles == MOST_CYCLES:
        return None
    return Pair(period, int(cycles), found.convergence.best[-1], found.convergence)
