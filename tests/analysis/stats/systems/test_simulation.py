"""The simulation against the chain, and against what is known of other laws."""

import math

import pytest

from analysis.stats.laws import Normal, Weibull
from analysis.stats.systems.histories import TooMuchWorkError
from analysis.stats.systems.simulation import simulate
from analysis.stats.systems.solving import solve, stopped
from analysis.stats.systems.structure import Group, Unit

A, B, C = Unit(100, 10), Unit(60, 25), Unit(300, 5)
TRAINS = Group((Group((A, C), 2), Group((B, A), 1, True, 1, 0.3), B), 1, True, 1, 0.25)


@pytest.mark.parametrize(
    "series",
    [
        (Group((A, B, C), 2),),
        (Group((A, B, C, A), 2, True, 2, 0.2),),
        (TRAINS,),
        (Group((A, A), 1, cold=True), Group((C,), 1), Group((Group((A, B), 2), B), 1)),
    ],
)
def test_with_constant_rates_it_agrees_with_the_chain(series):
    exact, found = solve(series), simulate(series, 500, 6000, seed=1)
    lower, upper = found.bounds
    assert lower < exact.running_on.down < upper < 1.15 * lower
    assert found.whole.frequency == pytest.approx(exact.running_on.frequency, rel=0.05)
    assert stopped(found.groups).down == pytest.approx(exact.stopped.down, rel=0.05)


def test_a_fixed_repair_time_gives_the_known_loss_of_a_cold_pair():
    unit = Unit(100, 30, repair=Normal(30, 1e-6))
    lower, upper = simulate((Group((unit, unit), 1, cold=True),), 500, 8000, seed=1).bounds
    exact = 1 - 1 / (math.exp(-0.3) + 0.3)  # Gaver 1963: a cycle lasts max(life, repair)
    assert lower < exact < upper < 0.7 * solve((Group((unit, unit), 1, True),)).running_on.down


def test_units_that_wear_out_start_at_the_ages_of_long_service():
    law = Weibull(4, 1000 / math.gamma(1.25))
    series = (Group((Unit(1000, 10, life=law),), 1),)
    lower, upper = simulate(series, 4000, 500, seed=1).bounds
    assert lower < 10 / 1010 < upper
    residual = (law.std**2 + 1000**2) / 2000
    assert simulate(series, 4000, 3000, 1).first_stop == pytest.approx(residual, rel=0.03)


def test_a_seed_gives_the_same_result_and_another_does_not():
    first, again, other = (simulate((TRAINS,), 20, 1000, seed) for seed in (1, 1, 2))
    assert first == again != other


def test_no_stop_seen_is_not_taken_for_none_possible():
    found = simulate((Group((Unit(1e4, 1),) * 4, 1),), 20, 1000, seed=1)
    assert (found.stops, found.first_stop, found.bounds[0]) == (0, None, 0)
    assert found.bounds[1] == pytest.approx(-math.log(0.025) / 20_000)


def test_endless_work_is_refused_at_once():
    with pytest.raises(TooMuchWorkError):
        simulate((Group((Unit(0.01, 0.01),), 1),), 1000, 1e5, seed=1)
