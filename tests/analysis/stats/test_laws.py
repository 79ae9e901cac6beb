import numpy as np
import pytest
from scipy import integrate, special, stats

from analysis.stats.laws import Exponential, Gamma, Lognormal, Normal, Weibull, WeibullMixture

TWINS = [
    (Weibull(2.5, 100), stats.weibull_min(2.5, scale=100)),
    (Weibull(0.7, 100, 20), stats.weibull_min(0.7, 20, 100)),
    (Exponential(0.01), stats.expon(scale=100)),
    (Normal(100, 45), stats.norm(100, 45)),
    (Lognormal(4, 0.8), stats.lognorm(0.8, scale=np.exp(4))),
    (Gamma(3, 40), stats.gamma(3, scale=40)),
]
MIXTURE = WeibullMixture(0.3, 1.2, 20, 4, 200)
LAWS = [law for law, _ in TWINS] + [MIXTURE]
AGES = np.array([0, 0.5, 30, 100, 250, 700])


@pytest.mark.parametrize(("law", "twin"), TWINS)
def test_a_law_agrees_with_scipy(law, twin):
    assert law.reliability(AGES) == pytest.approx(twin.sf(AGES))
    assert law.failure_probability(AGES) == pytest.approx(twin.cdf(AGES))
    assert law.density(AGES) == pytest.approx(twin.pdf(AGES))
    assert law.hazard(AGES) == pytest.approx(twin.pdf(AGES) / twin.sf(AGES))
    assert (law.mean, law.std) == pytest.approx((twin.mean(), twin.std()))


@pytest.mark.parametrize("law", LAWS)
def test_quantiles_invert_the_failure_probability(law):
    shares = np.array([1e-4, 0.1, 0.5, 0.999])
    assert law.failure_probability(law.quantile(shares)) == pytest.approx(shares)


@pytest.mark.parametrize("law", LAWS)
def test_the_restricted_mean_is_the_area_under_the_reliability(law):
    for age in (10, 150, np.inf):
        area = integrate.quad(law.reliability, 0, age)[0]
        assert law.restricted_mean(age) == pytest.approx(area, rel=1e-6)


def test_the_restricted_means_of_many_weibull_laws_follow_the_incomplete_gamma_function():
    beta, hazard = np.geomspace(0.1, 100, 60)[:, None], np.append(np.geomspace(1e-9, 200, 300), 8)
    area = 50 * special.gamma(1 + 1 / beta) * special.gammainc(1 / beta, hazard)
    found = Weibull(beta, 50).restricted_mean(50 * hazard ** (1 / beta))
    np.testing.assert_allclose(found, area, rtol=1e-13)


def test_many_restricted_means_keep_their_limits_and_their_unknowns():
    found = Weibull(np.full((1000, 1), 100.0), 50).restricted_mean([0, 1e-9, np.inf, np.nan])
    np.testing.assert_allclose(found[-1], [0, 1e-9, 50 * special.gamma(1.01), np.nan])


@pytest.mark.parametrize("law", LAWS)
def test_a_law_in_another_unit_gives_the_same_chances(law):
    assert law.scaled(24).reliability(24 * AGES) == pytest.approx(law.reliability(AGES))


def test_a_mixture_has_the_moments_of_its_density_and_of_its_samples():
    mean = integrate.quad(lambda t: t * MIXTURE.density(t), 0, 1000)[0]
    variance = integrate.quad(lambda t: (t - mean) ** 2 * MIXTURE.density(t), 0, 1000)[0]
    assert (MIXTURE.mean, MIXTURE.std) == pytest.approx((mean, variance**0.5))
    assert MIXTURE.sample(np.random.default_rng(1), 40_000).mean() == pytest.approx(mean, rel=0.02)


def test_the_gamma_hazard_tends_to_its_limit_where_reliability_underflows():
    assert Gamma(3, 1).hazard(2000) == pytest.approx(2000**2 / (2000**2 + 4000 + 2), rel=1e-5)
