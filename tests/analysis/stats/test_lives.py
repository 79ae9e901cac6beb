import pytest

from analysis.stats.lives import Lives


def test_a_life_of_zero_is_left_out():
    assert Lives.of([0, 3, 5]).time.tolist() == [3, 5]


def test_failures_are_counted_for_each_group_even_an_empty_one():
    lives = Lives.of([1, 2, 3], [True, False, True], count=[2, 5, 1], group=[0, 0, 2])
    assert lives.failures.tolist() == [2, 0, 1]


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [2, 0, 3, 1]])
def test_sums_and_longest_lives_do_not_depend_on_the_order_of_the_lives(order):
    time, group = zip(*([(1, 1), (2, 1), (4, 3), (8, 3)][each] for each in order), strict=True)
    lives = Lives.of(time, group=group, groups=5)
    assert lives.sum(lives.time).tolist() == [0, 3, 0, 12, 0]
    assert lives.longest.tolist() == [0, 2, 0, 8, 0]


@pytest.mark.parametrize("time", [-1, float("nan"), float("inf")])
def test_an_impossible_life_is_refused(time):
    with pytest.raises(ValueError, match="finite and not negative"):
        Lives.of([1, time])
