"""The genetic algorithm against exhaustive search and against the closed form.

python -m tests.benchmarks.grouping
"""

from dataclasses import replace

import numpy as np

from analysis.stats.grouping.imperfect import best_pair
from analysis.stats.grouping.search import cheapest
from analysis.stats.laws import Weibull
from analysis.stats.policies import POLICIES, Terms, solve
from tests.lines import least_cost, line_of, random_parts

TRIALS = 10


def grouping_excess(rng, limit):
    parts, setup = random_parts(rng, 3 if limit == "crew" else 4), rng.uniform(50, 1500)
    limits, multiples = {}, range(1, 9)
    if limit == "crew":
        limits = {"crew_hours": 0.8 * sum(part.crew_hours for part in parts)}
        multiples = range(1, 7)
    elif limit == "budget":
        limits = {"budget": 0.4 * sum(part.alone(setup).planned for part in parts)}
    elif limit == "reliability":
        parts = [replace(part, longest=part.eta * 0.1 ** (1 / part.beta)) for part in parts]
    line = line_of(parts, setup, **limits)
    totals = line.totals(cheapest(line).grouping)
    assert totals.excess[0] == 0
    return totals.cost[0] / least_cost(parts, setup, multiples, **limits) - 1


def pair_excess(rng):
    law = Weibull(rng.uniform(1.1, 4), 10 ** rng.uniform(0, 6))
    terms = Terms(10 ** rng.uniform(0, 2), 1.0, overhaul_cost=rng.uniform(2, 30))
    policy = POLICIES["imperfect"](terms.having(alpha=rng.uniform(0.02, 0.8)))
    return best_pair(policy, law).cost / solve(policy, law).loss - 1


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    print(f"(T, K): worst excess {max(pair_excess(rng) for _ in range(TRIALS)):.5%}", flush=True)
    for limit in ("none", "budget", "reliability", "crew"):
        worst = max(grouping_excess(rng, limit) for _ in range(TRIALS))
        print(f"limit {limit}: worst excess {worst:.5%} in {TRIALS} lines", flush=True)
