from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from analysis.stats.repairable.power_law import (
    best_log_likelihood,
    fit_power_law,
    strays_from_power_law,
)
from analysis.stats.repairable.recurrences import Recurrences
from tests.recurrent import power_law_process, published


@pytest.mark.parametrize("name", ["crow-amsaa-22", "power-law-3-systems"])
def test_published_fits_are_reproduced(name):
    history, expected = published(name)
    fit = fit_power_law(history.pooled())
    assert fit.beta == pytest.approx(expected["beta"], rel=1e-4)
    assert fit.eta**-fit.beta == pytest.approx(expected["lambda"], rel=1e-4)


def test_machines_seen_for_unequal_times_get_the_maximum_of_the_likelihood():
    history = power_law_process(np.random.default_rng(1), 4, 1.7, np.array([2, 5, 9, 20]))

    def loss(logs):
        beta, eta = np.exp(logs)
        rates = beta / eta * (history.age / eta) ** (beta - 1)
        return ((history.end / eta) ** beta).sum() - np.log(rates).sum()

    fit = fit_power_law(history.pooled())
    best = np.exp(optimize.minimize(loss, [0, 0]).x)
    assert [fit.beta[0], fit.eta[0]] == pytest.approx(best, rel=1e-4)
    assert best_log_likelihood(history.pooled()) == pytest.approx(-loss(np.log(best)))


@pytest.mark.parametrize("expected_failures", [[20], [2, 6, 12]])
def test_bounds_cover_the_truth_nine_times_in_ten(expected_failures):
    rng, size = np.random.default_rng(2), len(expected_failures)
    history = power_law_process(rng, 3000 * size, 2, np.tile(expected_failures, 3000))
    fit = fit_power_law(replace(history, group=history.group // size, groups=3000))
    age = history.end.max()
    count, rate = fit.expected_failures(age), fit.intensity(age)
    assert 0.87 < np.mean((fit.beta_lower < 2) & (fit.beta_upper > 2)) < 0.93
    assert 0.87 < np.mean((count.lower < age**2) & (age**2 < count.upper)) < 0.93
    assert 0.87 < np.mean((rate.lower < 2 * age) & (2 * age < rate.upper)) < 0.93


def test_the_unit_of_time_changes_eta_alone():
    ages = np.array([3, 5, 8, 9.0])
    small, large = (fit_power_law(Recurrences.of(ages * k, 10 * k)) for k in (1, 1e9))
    assert large.beta == pytest.approx(small.beta)
    assert large.eta == pytest.approx(small.eta * 1e9)


def test_too_few_failures_or_no_maximum_give_no_value():
    ages, machine = [1, 2, 7, 7, 7, 1, 2, 4], [2, 2, 3, 3, 3, 4, 4, 4]
    fit = fit_power_law(Recurrences.of(ages, [0, 5, 5, 7, 4], machine=machine))
    assert np.isnan([fit.beta[:4], fit.eta[:4], fit.beta_upper[:4]]).all()
    assert fit.beta[4] == pytest.approx(3 / np.log(8))


def test_the_test_of_fit_keeps_its_level_and_sees_a_sudden_change():
    rng = np.random.default_rng(3)
    assert 0.04 < strays_from_power_law(power_law_process(rng, 4000, 2, 20)).mean() < 0.06
    ages = np.append(rng.uniform(0, 60, 100), rng.uniform(60, 100, 10))
    assert strays_from_power_law(Recurrences.of(ages, [100, 0])).tolist() == [True, False]
