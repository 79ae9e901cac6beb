import numpy as np
import pytest

from analysis.stats.repairable.credence import credence, learnt_share
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.trend import TrendTest, trend_test

MACHINES = 4000


def simulated(share, improving=0.0):
    """Poisson processes of about 15 failures; the first worsen, and the last improve."""
    random, place = np.random.default_rng(3), np.arange(MACHINES) / MACHINES
    beta = np.where(place < share, random.uniform(1.3, 3, MACHINES), 1)
    beta[place >= 1 - improving] = 0.4
    machine = np.repeat(np.arange(MACHINES), random.poisson(15, MACHINES))
    ages = random.random(machine.size) ** (1 / beta[machine])
    history = Recurrences.of(ages, np.ones(MACHINES), machine=machine)
    return trend_test(history), history.failures, beta > 1


@pytest.mark.parametrize("share", [0.03, 0.1, 0.5])
def test_the_share_is_learnt_and_the_chances_that_follow_are_calibrated(share):
    test, failures, real = simulated(share)
    learnt, flagged = learnt_share(test, failures), test.direction > 0
    assert share / 2 < learnt < 1.5 * share
    chances = credence(test, failures, learnt)
    assert chances[flagged].mean() == pytest.approx(real[flagged].mean(), abs=0.1)
    assert real[flagged & (chances > 0.9)].mean() > 0.85


@pytest.mark.parametrize("improving", [0, 0.3])
def test_where_none_worsens_hardly_any_flag_is_believed(improving):
    test, failures, _real = simulated(0, improving)
    chances = credence(test, failures, learnt_share(test, failures))[test.direction > 0]
    assert chances.size > 50
    assert np.mean(chances > 0.5) < 0.05


@pytest.mark.parametrize("p_value", [0.0, 0.01, 1.0, np.nan])
@pytest.mark.parametrize("sign", [-1, 1])
def test_one_machine_never_moves_the_share_from_one_in_ten(p_value, sign):
    test = TrendTest(np.zeros(1), np.array([p_value]), np.array([sign]))
    assert learnt_share(test, np.array([40.0])) == pytest.approx(0.1)


@pytest.mark.parametrize("failures", [5, 30, 100_000])
def test_a_smaller_p_value_is_never_less_believed(failures):
    p_value = np.append(np.geomspace(0.05, 1e-40, 200), 0)
    test = TrendTest(p_value, p_value, np.ones(p_value.size, dtype=int))
    chances = credence(test, np.full(p_value.size, failures))
    assert np.all(np.diff(chances) > -1e-12)
    assert chances[0] < 0.5 < 0.9 < chances[-1]
