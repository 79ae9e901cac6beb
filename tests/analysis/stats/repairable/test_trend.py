import numpy as np
import pytest
from scipy import stats

from analysis.stats.lives import Lives
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.trend import laplace, lewis_robinson, mil_hdbk_189, trend_test
from tests.recurrent import power_law_process, renewals

TESTS = [laplace, mil_hdbk_189, lewis_robinson, trend_test]
AGES = np.array([5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478.0])


def test_laplace_and_mil_hdbk_follow_their_formulas_when_the_clock_ends_the_observation():
    history = Recurrences.of(AGES, 1500)
    chi2 = 2 * np.log(1500 / AGES).sum()
    assert laplace(history).statistic == pytest.approx((AGES.mean() - 750) / (1500 / 120**0.5))
    assert mil_hdbk_189(history).statistic == pytest.approx(chi2)
    assert mil_hdbk_189(history).p_value == pytest.approx(2 * stats.chi2.sf(chi2, 20))
    assert mil_hdbk_189(history).direction == -1


def test_a_failure_that_ends_the_observation_is_not_counted():
    closed, open_ = Recurrences.of(AGES, AGES[-1]), Recurrences.of(AGES[:-1], AGES[-1])
    for test in (laplace, mil_hdbk_189):
        assert test(closed).p_value == pytest.approx(test(open_).p_value)


def test_lewis_robinson_is_the_test_of_correlation_between_gaps_and_their_order():
    expected = stats.pearsonr(np.arange(10), np.diff(AGES, prepend=0))
    test = lewis_robinson(Recurrences.of(AGES, AGES[-1]))
    assert test.p_value == pytest.approx(expected.pvalue)
    assert test.statistic == pytest.approx(-3 * expected.statistic)


@pytest.mark.parametrize("test", TESTS)
def test_a_poisson_process_is_rejected_one_time_in_twenty(test):
    history = renewals(np.random.default_rng(1), 4000, beta=1, failures=20)
    assert 0.04 < np.mean(test(history).direction != 0) < 0.06


@pytest.mark.parametrize("beta", [0.5, 3])
def test_only_the_deciding_test_keeps_its_level_on_other_renewals(beta):
    history = renewals(np.random.default_rng(2), 4000, beta, failures=20)
    assert 0.035 < np.mean(trend_test(history).direction != 0) < 0.07
    assert not 0.01 < np.mean(laplace(history).direction != 0) < 0.2


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(("beta", "direction"), [(2, 1), (0.5, -1)])
def test_a_real_trend_is_found_with_its_direction(test, beta, direction):
    history = power_law_process(np.random.default_rng(3), 500, beta, failures=50)
    assert np.mean(test(history).direction == direction) > 0.9


@pytest.mark.parametrize("test", TESTS)
def test_pooling_finds_a_trend_that_each_machine_is_too_short_to_show(test):
    history = power_law_process(np.random.default_rng(4), 40, beta=1.8, failures=6)
    assert np.mean(test(history).direction == 1) < 0.5
    assert test(history.pooled()).direction == 1


@pytest.mark.parametrize("test", TESTS)
def test_thin_machines_get_no_value_and_do_not_disturb_the_rest(test):
    fleet = Recurrences.of([3, 9, *AGES], [0, 50, 9, 1500], machine=[2, 2] + [3] * 10)
    result = test(fleet)
    assert np.isnan(result.p_value[:3]).all()
    assert not result.direction[:3].any()
    assert result.p_value[3] == pytest.approx(test(Recurrences.of(AGES, 1500)).p_value[0])
    assert test(Recurrences.of([], [])).p_value.size == 0


def test_the_deciding_test_sees_a_worsening_nearly_as_often_as_the_best_test_for_it():
    history = power_law_process(np.random.default_rng(5), 2000, beta=2, failures=20)
    found, best = (np.mean(test(history).direction == 1) for test in (trend_test, mil_hdbk_189))
    assert found > 0.9 * best


def test_equal_gaps_show_no_trend():
    assert trend_test(Recurrences.of_lives(Lives.of([0.1] * 30))).direction == 0


def test_lives_are_laid_end_to_end_and_a_suspension_only_adds_time():
    lives = Lives.of([4, 7, 1, 2, 3], [True, True, False, True, False], group=[0, 2, 0, 0, 0])
    history = Recurrences.of_lives(lives)
    assert history.age.tolist() == [4, 7, 7]
    assert history.end.tolist() == [10, 0, 7]
    assert history.free.tolist() == [True, True, False]


def test_impossible_histories_are_refused():
    with pytest.raises(ValueError, match="after the end"):
        Recurrences.of([5], 4)
    with pytest.raises(ValueError, match="no order"):
        Recurrences.of_lives(Lives.of([5], count=3))
