import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.stats.laws import Weibull
from analysis.stats.lives import Lives
from analysis.stats.weibull import beta_bounds, fit_weibull, unbiasing_factor
from tests.analysis.stats.samples import simulated


def fitted(lives):
    law = fit_weibull(lives).law(0)
    return law.beta, law.eta


def test_heavy_censoring_does_not_overflow():
    lives = Lives.of([1, 2, 3, 4, 5, 6], [True] * 5 + [False], count=[1] * 5 + [100])
    assert fitted(lives) == pytest.approx((1.21554, 71.832), rel=1e-4)


def test_the_first_time_may_be_a_suspension():
    lives = Lives.of([10, 30, 49, 82, 90, 96], [False] + [True] * 5)
    assert fitted(lives) == pytest.approx((3.2065, 77.881), rel=1e-4)


def test_machines_with_no_fit_get_a_reason_and_do_not_stop_the_fleet():
    lives = Lives.of(
        [5, 6, 9, 4, 4, 0.1 + 0.2, 0.3, 7, 16, 34, 53, 75, 93, 120],
        [False, False, True, True, True, True, True, False] + [True] * 6,
        group=[0, 0, 0, 1, 1, 2, 2, 3] + [5] * 6,
    )
    fits = fit_weibull(lives)
    assert fits.reason.tolist() == ["no_maximum"] * 3 + ["no_failures"] * 2 + [""]
    assert fits.law(0) is None
    lower, upper = beta_bounds(lives, fits.beta, 0.9)
    assert np.isnan([fits.beta[:5], fits.eta[:5], lower[:5], upper[:5]]).all()
    # ReliaSoft's six-unit example.
    found = fits.beta[5], fits.eta[5], lower[5], upper[5]
    assert found == pytest.approx((1.932678, 73.52607, 1.032772, 3.179285), rel=1e-5)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.integers(1, 10**6), min_size=3, max_size=12, unique=True),
    st.sampled_from([1e-6, 24, 1e9]),
)
def test_eta_scales_with_the_unit_and_order_does_not_matter(times, unit):
    beta, eta = fitted(Lives.of(times))
    assert fitted(Lives.of(np.sort(times) * unit)) == pytest.approx((beta, eta * unit), rel=1e-6)


def test_bounds_on_beta_cover_the_truth_as_often_as_they_say():
    lives = simulated(Weibull(2, 100), 20, 4000)
    lower, upper = beta_bounds(lives, fit_weibull(lives).beta, 0.9)
    assert 0.87 < np.mean((lower < 2) & (upper > 2)) < 0.93


def test_the_small_sample_correction_takes_out_the_bias():
    lives = simulated(Weibull(2, 100), 6, 8000)
    beta = fit_weibull(lives).beta
    assert beta.mean() > 2.5
    assert (beta * unbiasing_factor(lives.failures)).mean() == pytest.approx(2, rel=0.02)
