"""Kaplan-Meier, total time on test, and the likeness of machines."""

import numpy as np
import pytest
from scipy import stats

from analysis.stats.kaplan_meier import kaplan_meier
from analysis.stats.likeness import log_rank
from analysis.stats.lives import Lives
from analysis.stats.total_time import Rate, klefsjo_a2, scaled_ttt
from tests.recurrent import censored_lives, renewals

TIME = np.array([3, 5, 5, 5, 8, 9, 12, 12, 15, 20.0])
FAILED = np.array([0, 1, 1, 0, 1, 0, 1, 1, 1, 0], dtype=bool)


def censored(time, failed):
    return stats.CensoredData.right_censored(time, ~failed)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_and_its_bounds_agree_with_scipy():
    curve = kaplan_meier(Lives.of(TIME, FAILED))
    expected = stats.ecdf(censored(TIME, FAILED)).sf
    bounds = expected.confidence_interval(0.9, method="log-log")
    assert curve.reliability.value == pytest.approx(expected.evaluate(curve.time))
    assert curve.reliability.lower == pytest.approx(bounds.low.evaluate(curve.time))
    assert curve.reliability.upper == pytest.approx(bounds.high.evaluate(curve.time))
    assert (curve.median, curve.longest) == (12, 20)


def test_kaplan_meier_takes_counts_and_falls_to_zero_when_the_last_life_fails():
    band = kaplan_meier(Lives.of([1, 2], count=[3, 1])).reliability
    assert band.value == pytest.approx([0.25, 0])
    assert band.upper[1] == band.upper[0] < 1


def test_without_failures_there_is_no_curve_and_no_test():
    for lives in (Lives.of([]), Lives.of([4, 9], failed=False)):
        assert kaplan_meier(lives).median is None
        assert scaled_ttt(lives) is klefsjo_a2(lives) is log_rank(lives) is None


def test_interval_lives_are_refused():
    with pytest.raises(ValueError, match="intervals"):
        kaplan_meier(Lives.of([4], lower=2))


def test_the_ttt_plot_counts_the_time_that_suspended_lives_put_in():
    plot = scaled_ttt(Lives.of([1, 2, 4, 7], [True, False, True, True]))
    assert plot.share_failed == pytest.approx(np.arange(4) / 3)
    assert plot.share_of_time == pytest.approx(np.array([0, 4, 11, 14]) / 14)


def test_a2_follows_klefsjos_formula():
    n, j = TIME.size, np.arange(1, TIME.size + 1)
    d = (n - j + 1) * np.diff(TIME, prepend=0)
    a = ((n + 1) ** 3 * j - 3 * (n + 1) ** 2 * j**2 + 2 * (n + 1) * j**3) / 6
    expected = np.sqrt(7560 / n**7) * (a @ d) / d.sum()
    assert klefsjo_a2(Lives.of(TIME)).statistic == pytest.approx(expected)


@pytest.mark.parametrize(("n", "percentile"), [(16, 2.10), (79, 1.74), (5000, 1.645)])
def test_the_null_law_of_a2_has_its_known_95th_percentile(n, percentile):
    assert klefsjo_a2(Lives.of(np.arange(1, n + 1))).critical == pytest.approx(percentile, abs=0.03)


@pytest.mark.parametrize(("beta", "rate"), [(0.5, Rate.FALLING), (3, Rate.RISING)])
def test_a2_finds_the_part_of_the_bathtub(beta, rate):
    assert klefsjo_a2(censored_lives(np.random.default_rng(1), beta, 80)).rate == rate


def test_a2_keeps_its_level_with_suspensions():
    rng = np.random.default_rng(2)
    rates = [klefsjo_a2(censored_lives(rng, 1, 25)).rate for _ in range(400)]
    assert 0.06 < np.mean([rate != Rate.CONSTANT for rate in rates]) < 0.14


def test_log_rank_expects_the_failures_that_scipy_does():
    group = np.arange(10) % 2
    result = log_rank(Lives.of(TIME + np.arange(10) / 100, FAILED, group=group))
    samples = [censored((TIME + np.arange(10) / 100)[g::2], FAILED[g::2]) for g in (0, 1)]
    first_at_risk = np.array([4 / 9, 4 / 8, 3 / 6, 2 / 4, 1 / 3, 1 / 2])
    deviation = np.sqrt(np.sum(first_at_risk * (1 - first_at_risk)))
    excess = (result.observed - result.expected)[0]
    assert excess / deviation == pytest.approx(stats.logrank(*samples).statistic)


def test_like_machines_are_seldom_set_apart_and_a_weak_one_is():
    rng = np.random.default_rng(3)
    alike = [log_rank(renewals(rng, 5, 2, 20).lives()).differ for _ in range(400)]
    assert 0.015 < np.mean(alike) < 0.08
    group = np.arange(60) % 3
    result = log_rank(Lives.of(rng.weibull(2, 60) / (1 + 2 * (group == 1)), group=group))
    assert result.differ
    assert np.argmax(result.observed / result.expected) == 1


def test_a_machine_that_fails_as_often_but_early_is_set_apart():
    rng, group = np.random.default_rng(4), np.arange(120) % 4
    result = log_rank(Lives.of(rng.weibull(np.where(group == 2, 0.8, 3)), group=group))
    assert result.differ
    assert np.argmin(result.lateness) == 2
