import numpy as np
import pytest
from scipy import optimize, stats

from analysis.stats.availability import (
    availability_bounds,
    constant_rate_bounds,
    instantaneous_availability,
    mean_bounds,
    mttr_bounds,
)
from analysis.stats.bounds import BoundsMethod, confidence_region
from analysis.stats.fitting import FitOptions, Method, fit
from analysis.stats.laws import Weibull, WeibullMixture
from analysis.stats.lives import Lives
from tests.analysis.stats.samples import published, simulated
from tests.reference import EXPECTED

DROP = stats.chi2.ppf(0.9, 1) / 2
WITH_BOUNDS = [case for case in EXPECTED["textbook"] if "beta_bounds" in case["expect"]]
HEAVILY_CENSORED = Lives.of([1, 2, 3, 4, 5, 6], [True] * 5 + [False], count=[1] * 5 + [100])


@pytest.mark.parametrize("case", WITH_BOUNDS, ids=lambda case: case["file"])
def test_bounds_on_beta_are_the_reference_ones(case):
    region = confidence_region(fit(published(case["file"])))
    expected = case["expect"]["beta_bounds"]
    assert region.bounds(lambda law: law.beta) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("lives", [HEAVILY_CENSORED, Lives.of([20, 45, 130])])
@pytest.mark.parametrize(
    ("law", "twin"),
    [("weibull", stats.weibull_min), ("lognormal", stats.lognorm), ("gamma", stats.gamma)],
)
def test_the_profile_likelihood_has_fallen_by_half_a_chi_square_at_each_bound(law, twin, lives):
    found = fit(lives, FitOptions(law))
    for b10 in confidence_region(found).bounds(lambda law: law.quantile(0.1)):

        def loss(shape, b10=b10):
            scale = b10 / twin.ppf(0.1, shape)
            return -(
                np.where(
                    lives.failed,
                    twin.logpdf(lives.time, shape, 0, scale),
                    twin.logsf(lives.time, shape, 0, scale),
                )
                @ lives.count
            )

        profile = -optimize.minimize_scalar(loss, bounds=(0.15, 12)).fun
        assert found.log_likelihood - profile == pytest.approx(DROP, rel=2e-3)


def test_a_band_is_the_bounds_at_each_age():
    region = confidence_region(fit(HEAVILY_CENSORED))
    early, late = region.bounds(lambda law: law.quantile(0.1))
    lower, upper = region.band(lambda law: law.reliability([early, late]))
    assert (lower[0], upper[1]) == pytest.approx((0.9, 0.9))


def test_exponential_bounds_solve_the_closed_form_likelihood():
    region = confidence_region(fit(Lives.of([10, 20, 30, 60]), FitOptions("exponential")))
    ratio = 30 / np.array(region.bounds(lambda law: law.mean))
    assert 4 * (ratio - 1 - np.log(ratio)) == pytest.approx([DROP, DROP], rel=1e-4)
    assert ratio[0] > 1 > ratio[1]


def test_with_no_failure_eta_has_only_a_lower_bound():
    region = confidence_region(fit(Lives.of([30, 40], False), FitOptions(beta=2)))
    assert region.method == BoundsMethod.ZERO_FAILURES
    assert region.bounds(lambda law: law.eta) == pytest.approx((50 / np.log(10) ** 0.5, np.inf))


def test_bounds_on_a_threshold_are_where_its_profile_falls():
    found = fit(simulated(Weibull(2.5, 100, 200), 100), FitOptions("weibull3"))
    for gamma in confidence_region(found).bounds(lambda law: law.gamma):
        twin = stats.weibull_min(*stats.weibull_min.fit(found.lives.time, floc=gamma))
        assert found.log_likelihood - twin.logpdf(found.lives.time).sum() == pytest.approx(
            DROP, rel=0.01
        )


def test_the_share_of_two_distinct_populations_has_binomial_bounds():
    found = fit(simulated(WeibullMixture(0.4, 4, 10, 4, 1000), 200), FitOptions("mixture"))
    share = found.law.share
    margin = 1.645 * np.sqrt(share * (1 - share) / 200)
    bounds = confidence_region(found).bounds(lambda law: law.share)
    assert bounds == pytest.approx((share - margin, share + margin), abs=0.003)


def test_bounds_always_hold_a_regression_estimate():
    found = fit(published("studies/tube-mill-monthly.csv"), FitOptions(method=Method.RRY))
    lower, upper = confidence_region(found).bounds(lambda law: law.beta)
    assert lower <= found.law.beta < upper


def test_mtbf_bounds_are_the_chi_square_ones():
    expected = 2000 / stats.chi2.ppf(0.95, 12), 2000 / stats.chi2.ppf(0.05, 10)
    assert constant_rate_bounds(1000, 5, 0.9) == pytest.approx(expected)
    assert constant_rate_bounds(1000, 0, 0.9) == pytest.approx((434.294, np.inf), 1e-5)


def test_bounds_on_mttr_and_availability_cover_the_truth():
    rng, hits = np.random.default_rng(3), []
    for _ in range(1500):
        up, down = rng.gamma(4, 25, 20), rng.gamma(2, 2.5, 20)
        repair = mttr_bounds(down, 0.9)
        running = mean_bounds(up.mean(), 20, up.std(ddof=1) / up.mean(), 0.9)
        lower, upper = availability_bounds(up.mean(), running, down.mean(), repair)
        hits.append([repair[0] < 5 < repair[1], lower < 100 / 105 < upper])
    assert np.mean(hits, axis=0) == pytest.approx([0.9, 0.9], abs=0.03)


def test_availability_starts_at_one_falls_at_the_failure_rate_and_settles():
    start, soon, late = instantaneous_availability([0, 1e-4, 1e4], 90, 10)
    assert (start, (1 - soon) / 1e-4, late) == pytest.approx((1, 1 / 90, 0.9), rel=1e-4)
