import numpy as np
import pytest
from scipy import integrate, special, stats

from analysis.stats.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from analysis.stats.remaining_life import (
    chance_at_any_age,
    chance_of_failing,
    mean_remaining_at_any_age,
    mean_remaining_life,
)


@pytest.mark.parametrize("age", [0, 70, 250])
@pytest.mark.parametrize(
    ("law", "same"),
    [
        (Weibull(0.5, 100), stats.weibull_min(0.5, scale=100)),
        (Weibull(13, 240), stats.weibull_min(13, scale=240)),
        (Weibull(2, 100, 90), stats.weibull_min(2, 90, 100)),
        (Lognormal(4, 1), stats.lognorm(1, scale=np.exp(4))),
        (Normal(200, 40), stats.norm(200, 40)),
        (Gamma(3, 40), stats.gamma(3, scale=40)),
    ],
)
def test_the_outlook_agrees_with_scipy(law, same, age):
    remaining = integrate.quad(same.sf, age, np.inf)[0] / same.sf(age)
    assert mean_remaining_life(law, age) == pytest.approx(remaining, rel=1e-4)
    assert chance_of_failing(law, age, 30) == pytest.approx(1 - same.sf(age + 30) / same.sf(age))


def test_a_constant_rate_has_no_memory_even_where_reliability_underflows():
    ages = np.array([0, 1e5])
    assert mean_remaining_life(Exponential(0.1), ages) == pytest.approx([10, 10])
    assert chance_of_failing(Exponential(0.1), ages, 10) == pytest.approx(1 - np.exp(-1))


@pytest.mark.parametrize("hazard", [599, 601, 1e6])
def test_a_very_old_weibull_machine_has_the_remaining_life_of_the_closed_form(hazard):
    remaining = 50 * np.sqrt(np.pi) * special.erfcx(hazard**0.5)
    assert mean_remaining_life(Weibull(2, 100), 100 * hazard**0.5) == pytest.approx(remaining)


def test_a_fleet_is_evaluated_at_once():
    fleet = Weibull(np.array([1, 2.0]), np.array([50, 100.0]))
    assert mean_remaining_life(fleet, [20, 0]) == pytest.approx([50, 50 * np.sqrt(np.pi)])


def test_a_machine_met_at_a_random_moment_waits_as_a_simulation_does():
    law, rng = Weibull(2.5, 100), np.random.default_rng(1)
    failures = law.sample(rng, 50_000).cumsum()
    moments = rng.uniform(0, failures[-1], 50_000)
    waits = failures[np.searchsorted(failures, moments)] - moments
    assert chance_at_any_age(law, 60) == pytest.approx(np.mean(waits < 60), rel=0.02)
    assert mean_remaining_at_any_age(law) == pytest.approx(waits.mean(), rel=0.02)
