"""How often each trend test rejects a true hypothesis, and each bound holds (docs/validation.md).

python -m tests.benchmarks.trend_levels
"""

from dataclasses import replace

import numpy as np

from analysis.stats.kaplan_meier import kaplan_meier
from analysis.stats.likeness import log_rank
from analysis.stats.repairable.change import compare_periods
from analysis.stats.repairable.kijima import repair_quality
from analysis.stats.repairable.mean_cumulative import mean_cumulative
from analysis.stats.repairable.power_law import fit_power_law, strays_from_power_law
from analysis.stats.repairable.trend import laplace, mil_hdbk_189, trend_test
from analysis.stats.total_time import Rate, klefsjo_a2
from tests.recurrent import censored_lives, kijima_lives, power_law_process, renewals

RUNS = 600
SIZES = (10, 20, 40)
rng = np.random.default_rng(2026)


def show(title, outcomes):
    """`outcomes(n)` gives one truth value a run, or None where there was no answer."""
    shares = [np.mean([one for one in outcomes(n) if one is not None]) for n in SIZES]
    print(f"| {title} | " + " | ".join(f"{share:.1%}" for share in shares) + " |", flush=True)


def trend(test, history):
    result = test(history)
    return result.direction[~np.isnan(result.p_value)] != 0


def a2(n):
    tests = (klefsjo_a2(censored_lives(rng, 1, n)) for _ in range(RUNS))
    return [test and test.rate != Rate.CONSTANT for test in tests]


def change(beta, n):
    ratios = (compare_periods(renewals(rng, 1, beta, n), 0.6 * n).ratio for _ in range(RUNS))
    return [ratio and ratio.direction != 0 for ratio in ratios]


def likeness(machines, beta, n):
    return [log_rank(renewals(rng, machines, beta, n).lives()).differ for _ in range(RUNS)]


def kijima(beta, q, n):
    fits = (repair_quality(kijima_lives(rng, beta, q, n)) for _ in range(RUNS // 4))
    return [fit and fit.rules_out(fit.minimal if q else fit.renewal) for fit in fits]


def holds(time, band, age, truth):
    step = np.searchsorted(time, age) - 1
    return band.lower[step] < truth < band.upper[step] if step >= 0 else None


def kaplan_meier_covers(n):
    curves = (kaplan_meier(censored_lives(rng, 2, n)) for _ in range(RUNS))
    return [holds(one.time, one.reliability, np.log(2) ** 0.5, 0.5) for one in curves]


def mean_cumulative_covers(machines, n):
    curves = (mean_cumulative(power_law_process(rng, machines, 2, n)) for _ in range(RUNS))
    return [holds(one.age, one.mean, (n / 2) ** 0.5, n / 2) for one in curves]


def power_law_covers(shares, n):
    history = power_law_process(rng, RUNS * len(shares), 2, n * np.tile(shares, RUNS))
    fit = fit_power_law(replace(history, group=history.group // len(shares), groups=RUNS))
    return ((fit.beta_lower < 2) & (fit.beta_upper > 2))[~np.isnan(fit.beta)]


def main():
    print(f"Rejected, at {SIZES} failures a machine")
    for test in (laplace, mil_hdbk_189, trend_test):
        name = test.__name__
        for b in (0.5, 1, 3):
            show(f"{name}, β {b}", lambda n, t=test, b=b: trend(t, renewals(rng, 4000, b, n)))
        for b in (0.5, 1.5, 2, 3):
            title = f"{name}, a real trend of β {b}"
            show(title, lambda n, t=test, b=b: trend(t, power_law_process(rng, 4000, b, n)))
    show("power-law fit", lambda n: strays_from_power_law(power_law_process(rng, 4000, 2, n)))
    show("A2", a2)
    for b in (0.5, 1, 3):
        show(f"before and after, β {b}", lambda n, b=b: change(b, n))
        show(f"likeness of 5, β {b}", lambda n, b=b: likeness(5, b, n))
    show("likeness of 50, β 3", lambda n: likeness(50, 3, n))
    for b, q in ((1, 0), (2.5, 0), (2.5, 1)):
        show(f"repair quality, β {b}, q {q}", lambda n, b=b, q=q: kijima(b, q, n))
    print("Covered by 90% bounds")
    show("Kaplan-Meier, at the median", kaplan_meier_covers)
    show("power-law β, one machine", lambda n: power_law_covers([1], n))
    show("power-law β, three machines", lambda n: power_law_covers([0.1, 0.3, 0.6], n))
    for m in (1, 10, 30):
        show(f"mean cumulative function of {m}", lambda n, m=m: mean_cumulative_covers(m, n))


if __name__ == "__main__":
    main()
