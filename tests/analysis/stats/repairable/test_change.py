import numpy as np
import pytest

from analysis.stats.repairable.change import Period, compare_periods
from analysis.stats.repairable.recurrences import Recurrences
from tests.recurrent import renewals

AGES = [4, 9, 21, 24, 38, 41, 47, 60, 66, 80]


def test_each_period_gets_its_failures_and_its_time():
    change = compare_periods(Recurrences.of([*AGES, 130, 190], 200), 80)
    assert (change.before, change.after) == (Period(10, 80), Period(2, 120))
    assert change.ratio.value == pytest.approx((2 / 120) / (10 / 80))
    assert change.ratio.direction == -1


def test_no_failure_since_the_change_proves_it_only_after_long_enough():
    assert compare_periods(Recurrences.of(AGES, 85), 81).ratio.direction == 0
    ratio = compare_periods(Recurrences.of(AGES, 160), 81).ratio
    assert (ratio.value, ratio.lower, ratio.direction) == (0, 0, -1)


def test_no_failure_before_the_change_gives_only_a_lower_bound():
    ratio = compare_periods(Recurrences.of(np.add(AGES, 100), 185), 100).ratio
    assert 1 < ratio.lower < ratio.upper == np.inf


def test_an_empty_side_or_few_failures_give_no_ratio():
    assert compare_periods(Recurrences.of(AGES, 90), 500).ratio is None
    assert compare_periods(Recurrences.of(AGES[:3], 90), 10).ratio is None


@pytest.mark.parametrize("beta", [0.6, 2.5])
def test_no_change_is_called_one_a_time_in_ten_however_the_failures_scatter(beta):
    history = renewals(np.random.default_rng(1), 200, beta, failures=30)
    ratios = [compare_periods(history.of_machine(one), 18).ratio for one in range(200)]
    assert 0.05 < np.mean([ratio.direction != 0 for ratio in ratios]) < 0.16
    assert all((ratio.p_value < 0.1) == bool(ratio.direction) for ratio in ratios)
