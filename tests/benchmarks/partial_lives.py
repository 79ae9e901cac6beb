"""Bounds and tests on simulated lives that are dated by day, or that entered late.

Run as `python -m tests.benchmarks.partial_lives [MACHINES]`. It prints its table in
docs/validation.md, and how long a dated fleet takes beside an exact one.
"""

import sys
import time

import numpy as np
from scipy import special

from analysis.stats.bounds import confidence_region, shape_bounds
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.goodness import FEWEST_FAILURES, rejected_fits
from analysis.stats.laws import Weibull
from analysis.stats.lives import Lives
from analysis.stats.total_time import Rate, klefsjo_a2
from tests.analysis.stats.samples import dated_by_day, entered_late
from tests.benchmarks.life_laws import covers, fits, row

OPTIONS = FitOptions()
DATED = [(1, 3, 15), (1, 3, 365), (1, 0.7, 365), (1, 20, 90), (1, 20, 1825), (2.5, 30, 730)]
DATED += [(2.5, 3, 365), (0.5, 5, 730)]


def law_of(beta, mean):
    return Weibull(beta, mean / special.gamma(1 + 1 / beta))


def measure(name, law, lives):
    beta, lower, upper = shape_bounds(fit_fleet(lives, OPTIONS))
    fitted = np.isfinite(beta)
    regions = [confidence_region(each) for each in fits(lives, OPTIONS)]
    tests = [klefsjo_a2(lives.of_group(group)) for group in range(lives.groups)]
    row(
        name,
        f"{np.median(beta[fitted]):.2f}",
        np.mean((lower < law.beta) & (law.beta < upper), where=fitted),
        np.mean([covers(region.bounds(lambda law: law.mean), law.mean) for region in regions]),
        np.mean(lower[fitted] > 1),
        np.mean([test.rate == Rate.RISING for test in tests if test]),
        rejected_fits(lives, OPTIONS)[lives.failures >= FEWEST_FAILURES].mean(),
    )


def seconds(lives):
    start = time.process_time()
    shape_bounds(fit_fleet(lives, OPTIONS))
    rejected_fits(lives, OPTIONS)
    return time.process_time() - start


if __name__ == "__main__":
    machines, rng = int(sys.argv[1]) if sys.argv[1:] else 1000, np.random.default_rng(1)
    row(
        "Lives", "Median β", "β covered", "Mean covered", "Lower bound > 1", "A2 rising", "poor_fit"
    )
    for beta, mean, days in DATED:
        law = law_of(beta, mean)
        measure(f"β {beta}, mean {mean} d, {days} d", law, dated_by_day(rng, law, machines, days))
    for law in (Weibull(1, 100), Weibull(3, 100)):
        measure(f"β {law.beta}, 40 late entries", law, entered_late(rng, law, machines, 40))
    dated = dated_by_day(rng, law_of(1, 18), 10_000, 1825)
    exact = Lives.of(18 * rng.exponential(size=dated.time.size), dated.failed, group=dated.group)
    print(
        f"10,000 machines of 100 lives: {seconds(dated):.1f} s dated, {seconds(exact):.1f} s exact"
    )
