"""How often bounds cover the truth and fit tests reject a true law, on simulated lives.

Run as `python -m tests.benchmarks.life_laws [SAMPLES]`. It prints its tables in
docs/validation.md.
"""

import sys

import numpy as np

from analysis.stats.availability import availability_bounds, mean_bounds, mttr_bounds
from analysis.stats.bounds import confidence_region
from analysis.stats.fitting import FitOptions, Method, fit, fit_fleet
from analysis.stats.goodness import fit_tests
from analysis.stats.laws import Exponential, Gamma, Lognormal, Normal, Weibull, WeibullMixture
from analysis.stats.lives import Lives
from analysis.stats.no_fit import NoFitError
from tests.analysis.stats.samples import inspected, simulated

WEARING = Weibull(2, 100)
OTHERS = [Exponential(0.01), Lognormal(4, 0.8), Normal(100, 20), Gamma(3, 40)]


def fits(lives, options):
    for group in range(lives.groups):
        try:
            yield fit(lives.of_group(group), options)
        except NoFitError:
            continue


def row(*cells):
    print("| " + " | ".join(f"{c:.1%}" if isinstance(c, float) else str(c) for c in cells) + " |")


def cases(size, samples):
    """A name, the true law, the samples and how they are fitted."""
    plain, cut = (simulated(WEARING, size, samples, suspended=each) for each in (False, True))
    yield "Weibull", WEARING, plain, FitOptions()
    yield "Weibull, a third suspended", WEARING, cut, FitOptions()
    yield "Weibull, inspected every 0.4 η", WEARING, inspected(plain, 40), FitOptions()
    yield "Weibull, by regression on X", WEARING, plain, FitOptions(method=Method.RRX)
    for law in OTHERS:
        yield law.name.capitalize(), law, simulated(law, size, samples), FitOptions(law.name)


def coverage(samples):
    row("90% bounds, 20 lives", "First parameter", "B10", "Mean", "R at the median", "Fits")
    shifted, mixed = Weibull(2, 100, 100), WeibullMixture(0.4, 2, 25, 4, 150)
    harder = [
        (f"{law.name}, {size} lives", law, simulated(law, size, samples // 4), FitOptions(law.name))
        for law, size in ((shifted, 20), (shifted, 100), (mixed, 20))
    ]
    for name, truth, lives, options in [*cases(20, samples), *harder]:
        quantities = [
            lambda law: next(iter(law.parameters.values())),
            lambda law: law.quantile(0.1),
            lambda law: law.mean,
            lambda law, age=truth.quantile(0.5): law.reliability(age),  # noqa: B008
        ]
        regions = [confidence_region(each) for each in fits(lives, options)]
        hits = [[covers(region.bounds(q), q(truth)) for q in quantities] for region in regions]
        row(name, *np.mean(hits, axis=0), len(hits))


def covers(bounds, truth):
    return bounds[0] <= truth <= bounds[1]


def indicator_coverage(samples):
    row("20 lives; 20 repairs", "MTBF", "MTTR", "Availability")
    rng, steady = np.random.default_rng(1), Exponential(0.01)
    for life, repair in [
        (steady, Exponential(0.2)),
        (steady, Lognormal(1, 0.5)),
        (steady, Lognormal(1, 1)),
        (WEARING, Lognormal(1, 0.5)),
        (Weibull(0.7, 100), Lognormal(1, 0.5)),
    ]:
        hits = []
        lives = simulated(life, 20, samples, seed=2)
        laws = fit_fleet(lives, FitOptions()).laws
        for up, variation in zip(lives.time.reshape(-1, 20), laws.std / laws.mean, strict=True):
            down = repair.sample(rng, 20)
            running = mean_bounds(up.mean(), 20, variation, 0.9)
            stopped = mttr_bounds(down, 0.9)
            both = availability_bounds(up.mean(), running, down.mean(), stopped)
            truths = life.mean, repair.mean, life.mean / (life.mean + repair.mean)
            hits.append(list(map(covers, (running, stopped, both), truths)))
        row(f"{life}; {repair}", *np.mean(hits, axis=0))


def false_alarms(samples):
    row(
        "Rejected at 5%, 30 lives",
        "Kolmogorov–Smirnov",
        "Anderson–Darling",
        "Chi-square",
        "poor_fit",
    )
    plain = simulated(WEARING, 30, samples)
    rounded = Lives.of(np.maximum(np.round(plain.time / 24), 1) * 24, group=plain.group)
    in_days = "Weibull, rounded to 0.24 η", WEARING, rounded, FitOptions()
    for name, _, lives, options in [in_days, *cases(30, samples)]:
        if options.law == "gamma":  # it would take longer than all the others
            continue
        results = [fit_tests(each, seed) for seed, each in enumerate(fits(lives, options))]
        shares = []
        for test in ("kolmogorov_smirnov", "anderson_darling", "chi_square"):
            verdicts = [getattr(each, test).rejected for each in results if getattr(each, test)]
            shares.append(np.mean(verdicts) if verdicts else "")
        row(name, *shares, np.mean([each.rejected for each in results]))


def bias(samples):
    row("Mean bias of β", "Plain", "Corrected")
    for size, suspended in [(5, False), (10, False), (20, False), (10, True), (20, True)]:
        lives = simulated(WEARING, size, samples, suspended=suspended)
        betas = (fit_fleet(lives, FitOptions(corrected=each)).laws.beta for each in (False, True))
        row(
            f"{size} lives{', a third suspended' * suspended}",
            *(np.nanmean(b) / 2 - 1 for b in betas),
        )


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 2000
    bias(10 * count)
    indicator_coverage(3 * count)
    coverage(count)
    false_alarms(count // 4)
