"""A system of 50 units in 15 groups: time to solve and to simulate, and the interval's coverage."""

import time

import numpy as np
import scipy.integrate  # noqa: F401  (imported now, so that the import is not timed)

from analysis.stats.laws import Lognormal, Weibull
from analysis.stats.systems.simulation import LEVEL, simulate, with_constant_rates, work_of
from analysis.stats.systems.solving import solve
from analysis.stats.systems.structure import Group, Unit
from analysis.stats.systems.transient import unavailability_at
from analysis.stats.systems.what_if import what_ifs

RUNS, HOURS, SEEDS = 1000, 87_660, 200


def plant():
    """All units differ, so that nothing is lumped; they wear out, and repairs are lognormal."""
    rng = np.random.default_rng(0)

    def unit():
        mtbf, mttr, life = rng.uniform(700, 2500), rng.uniform(2, 12), Weibull(2, 1)
        repair = Lognormal(np.log(mttr) - 0.32, 0.8)
        return Unit(mtbf, mttr, life=life.scaled(mtbf / life.mean), repair=repair)

    return tuple(
        Group(tuple(unit() for _ in range(size)), size - 1, at % 2, 1 + at % 3 // 2, at % 2 / 50)
        for at, size in enumerate([3] * 10 + [4] * 5)
    )


def timed(label, work):
    start = time.process_time()
    result = work()
    print(f"{label}: {time.process_time() - start:.2f} s of CPU")
    return result


def everything(series):
    solution = solve(series)
    unavailability_at(solution.solved, np.linspace(0, 120, 161))
    return solution.running_on, solution.survival, what_ifs(solution)


def coverage(label, group):
    exact = solve((group,)).running_on.down
    found = [simulate((group,), 100, 2000, seed) for seed in range(SEEDS)]
    held = np.mean([one.bounds[0] <= exact <= one.bounds[1] for one in found])
    stops = np.mean([one.stops for one in found])
    print(f"{label} ({stops:.0f} stops): the {LEVEL:.0%} interval holds the chain's in {held:.1%}")


def main():
    series = plant()
    exact = timed("steady state", lambda: solve(series).running_on)
    timed("with D(t), R(t), MTTFF and 45 what-ifs", lambda: everything(series))
    print(f"share down: chain {exact.down:.4e}; work {work_of(series, RUNS, HOURS):.1e}")
    for label, laws in ("constant rates", map(with_constant_rates, series)), ("own laws", series):
        found = timed(f"{RUNS} runs, {label}", lambda s=tuple(laws): simulate(s, RUNS, HOURS, 1))
        print("  share down: {:.4e} to {:.4e}".format(*found.bounds))
    coverage("unlike units", Group((Unit(200, 10), Unit(150, 25), Unit(300, 5)), 2, True, 1, 0.1))
    coverage("rare stops", Group((Unit(500, 5), Unit(700, 9)), 1, cold=True))


if __name__ == "__main__":
    main()
