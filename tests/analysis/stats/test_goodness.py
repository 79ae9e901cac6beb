import numpy as np
import pytest
from scipy import integrate, stats

from analysis.stats.capped import capped_failures
from analysis.stats.fitting import FitOptions, fit
from analysis.stats.goodness import fit_tests, kolmogorov_table, rejected_fits
from analysis.stats.laws import Exponential, Weibull, WeibullMixture
from analysis.stats.lives import Lives
from tests.analysis.stats.samples import inspected, published, simulated

WEARING = Weibull(2, 100)


def twin_of(law):
    return stats.weibull_min(law.beta, 0, law.eta)


def test_the_three_statistics_agree_with_scipy():
    found = fit(simulated(WEARING, 25))
    time, twin, tests = found.lives.time, twin_of(found.law), fit_tests(found)
    known = {"c": found.law.beta, "loc": 0, "scale": found.law.eta}
    weighted = stats.goodness_of_fit(stats.weibull_min, time, known_params=known, n_mc_samples=1)
    counts = np.histogram(twin.cdf(time), np.linspace(0, 1, 6))[0]
    assert tests.kolmogorov_smirnov.statistic == pytest.approx(stats.kstest(time, twin.cdf)[0])
    assert tests.anderson_darling.statistic == pytest.approx(weighted.statistic)
    assert tests.chi_square.statistic == pytest.approx(stats.chisquare(counts).statistic)


def test_anderson_darling_with_suspensions_is_its_integral_up_to_the_last_life():
    lives = Lives.of([10, 25, 30, 44, 60, 71, 80, 95], [1, 1, 0, 1, 1, 0, 1, 0])
    found = fit(lives)
    twin = twin_of(found.law)
    observed = stats.ecdf(stats.CensoredData.right_censored(lives.time, ~lives.failed)).cdf

    def integrand(u):
        return (observed.evaluate(twin.ppf(u)) - u) ** 2 / (u * (1 - u))

    steps = twin.cdf(lives.time)
    area = integrate.quad(integrand, 0, steps[-1], points=steps[:-1])[0]
    assert fit_tests(found).anderson_darling.statistic == pytest.approx(8 * area)


def test_the_p_value_is_that_of_scipys_bootstrap_and_well_below_the_tables():
    found = fit(published("studies/oxygen-plant.csv", "T1-1"), FitOptions("exponential"))
    table = kolmogorov_table(found)
    assert table.critical == pytest.approx(stats.kstwo.isf(0.05, 21), abs=1e-4)
    honest = stats.goodness_of_fit(
        stats.expon,
        found.lives.time,
        known_params={"loc": 0},
        statistic="ks",
        rng=1,
        n_mc_samples=2000,
    )
    assert fit_tests(found).kolmogorov_smirnov.p_value == pytest.approx(honest.pvalue, abs=0.03)
    assert stats.kstest(found.lives.time, found.law.failure_probability).pvalue > 2 * honest.pvalue


@pytest.mark.parametrize("observed", ["suspended", "rounded"])
def test_a_true_law_is_seldom_rejected(observed):
    lives = simulated(WEARING, 20, 600, suspended=observed == "suspended")
    if observed == "rounded":
        lives = Lives.of(np.maximum(np.round(lives.time / 24), 1) * 24, group=lives.group)
    options = FitOptions()
    assert 0.025 < rejected_fits(lives, options).mean() < 0.08


def test_a_fleet_gets_the_verdicts_of_its_machines_tested_one_by_one():
    lives, options = simulated(WeibullMixture(0.4, 2, 25, 4, 100), 25, 12), FitOptions()
    alone = [fit_tests(fit(lives.of_group(group))).rejected for group in range(12)]
    assert 0 < sum(alone) < 12
    assert rejected_fits(lives, options).tolist() == alone


@pytest.mark.parametrize(("truth", "rejected"), [(Exponential(0.01), False), (WEARING, True)])
def test_inspection_data_is_judged_by_chi_square_alone(truth, rejected):
    tests = fit_tests(fit(inspected(simulated(truth, 80), 50), FitOptions("exponential")))
    assert tests.kolmogorov_smirnov is None
    assert tests.rejected == rejected


def test_monthly_run_hours_are_seen_as_capped_and_lives_are_not():
    assert capped_failures(published("studies/tube-mill-monthly.csv"))[0] == 14  # 175 h or more
    assert not capped_failures(simulated(Weibull(3, 100), 15, 500)).any()
