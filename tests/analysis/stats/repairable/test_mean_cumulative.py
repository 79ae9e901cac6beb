import numpy as np
import pytest

from analysis.stats.repairable.mean_cumulative import mean_cumulative
from analysis.stats.repairable.recurrences import Recurrences
from tests.recurrent import observed, published


def test_the_valve_seats_are_reproduced():
    history, expected = published("valve-seats")
    curve = mean_cumulative(history)
    for age, value in expected.items():
        assert curve.mean.value[curve.age <= float(age)][-1] == pytest.approx(value, rel=1e-4)


def test_each_failure_is_shared_among_the_machines_still_watched():
    curve = mean_cumulative(Recurrences.of([1, 5, 2, 5], [6, 2, 5], machine=[0, 0, 1, 2]))
    assert curve.mean.value == pytest.approx([1 / 3, 2 / 3, 5 / 3])
    assert not curve.robust


def test_robust_bounds_hold_when_machines_differ():
    rng, covered = np.random.default_rng(1), []
    for _ in range(250):
        ages = rng.exponential(size=(40, 60)).cumsum(axis=1) / rng.uniform(0.2, 1.8, (40, 1))
        curve = mean_cumulative(observed(ages, rng.uniform(6, 12, 40)))
        step = np.searchsorted(curve.age, 8) - 1
        covered.append(curve.mean.lower[step] < 8 < curve.mean.upper[step])
    assert 0.85 < np.mean(covered) < 0.95


def test_no_failures_give_an_empty_curve():
    assert mean_cumulative(Recurrences.of([], [5] * 12)).age.size == 0
