import pytest

from analysis.stats.lives import Lives


def test_a_life_of_zero_is_left_out():
    assert Lives.of([0, 3, 5]).time.tolist() == [3, 5]


def test_failures_are_counted_for_each_group_even_an_empty_one():
    lives = Lives.of([1, 2, 3], [True, False, True], count=[2, 5, 1], group=[0, 0, 2])
    assert lives.failures.tolist() == [2, 0, 1]


@pytest.mark.parametrize("time", [-1, float("nan"), float("inf")])
def test_an_impossible_life_is_refused(time):
    with pytest.raises(ValueError, match="finite and not negative"):
        Lives.of([1, time])
