"""The chain against closed forms, and against a chain that lumps nothing."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

from analysis.stats.systems.solving import downtime_shares, solve
from analysis.stats.systems.structure import Group, Unit
from analysis.stats.systems.transient import unavailability_at
from analysis.stats.systems.what_if import what_ifs
from tests.analysis.stats.systems.unlumped import stationary, unlumped

A, B, C = Unit(100, 10), Unit(60, 25), Unit(300, 5)


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def birth_and_death(unit, n, k, crews, cold):
    """The share of time down: with j down, failures at min(k, n − j)·λ, repairs at min(j, r)·μ."""
    weights = [1.0]
    for j in range(n):
        running = min(k, n - j) if cold else n - j
        weights.append(weights[-1] * running / unit.mtbf * unit.mttr / min(j + 1, crews))
    return sum(weights[n - k + 1 :]) / sum(weights)


def test_one_unit_gives_the_closed_forms():
    solution, hours = solve((Group((A,), 1),)), np.linspace(0, 80, 9)
    expected = 10 / 110 * -np.expm1(-hours * 0.11)
    assert unavailability_at(solution.solved, hours) == pytest.approx(expected, rel=1e-5)
    assert solution.survival.reliability(hours) == close(np.exp(-hours / 100), 1e-5)
    assert solution.survival.mean == close(100, 1e-6)
    assert solution.running_on.frequency == close(1 / 110)


@pytest.mark.parametrize("unit", [A, Unit(1e6, 0.1), Unit(1, 50)])
def test_identical_units_are_lumped_into_a_birth_and_death_chain(unit):
    for (n, k), crews, cold in itertools.product([(3, 2), (6, 1), (40, 30)], (1, 3), (0, 1)):
        solution = solve((Group((unit,) * n, k, cold, crews),))
        assert len(solution.chains[0].states) == n + 1
        assert solution.running_on.down == close(birth_and_death(unit, n, k, crews, cold))


@pytest.mark.parametrize(("unit", "n"), [(A, 2), (Unit(1e4, 1), 6), (Unit(1e9, 0.001), 3)])
def test_the_first_stop_is_exact_however_rare(unit, n):
    passage, mean = 0, 0
    for _ in range(n):
        passage = unit.mtbf + passage * unit.mtbf / unit.mttr
        mean += passage
    assert solve((Group((unit,) * n, 1, cold=True),)).survival.mean == close(mean, 1e-5)


def test_a_switch_over_that_fails_gives_the_textbook_reliability():
    never_repaired, hours = Unit(100, 1e9), np.array([50, 200])
    survival = solve((Group((never_repaired,) * 2, 1, True, 1, 0.2),)).survival
    expected = np.exp(-hours / 100) * (1 + 0.8 * hours / 100)
    assert survival.reliability(hours) == close(expected, 1e-5)


@pytest.mark.parametrize(
    "group",
    [
        Group((A, B, C), 2),
        Group((A, B, A, B), 2, crews=2),
        Group((A, B, A), 1, cold=True),
        Group((A, A, B, B), 2, True, 2, 0.3),
        Group((A, B, C), 1, True, 1, 1.0),
    ],
)
def test_unlike_units_match_the_unlumped_chain(group):
    (generator, up), solution = unlumped(group), solve((group,))
    shares = stationary(generator)
    assert solution.running_on.down == close(shares[~up].sum())
    assert solution.running_on.frequency == close(shares[up] @ generator[up][:, ~up].sum(axis=1))
    down = unavailability_at(solution.solved, np.array([30.0]))
    assert down == close(expm(30 * generator)[0, ~up].sum(), 1e-5)
    mean = np.linalg.solve(-generator[up][:, up], np.ones(up.sum()))[0]
    assert solution.survival.mean == close(mean, 1e-5)


def test_both_series_conventions_match_the_chain_of_the_whole():
    series = (Group((A, B), 1, cold=True), Group((C, A, A), 2))
    (first, first_up), (second, second_up) = map(unlumped, series)
    up, solution = np.outer(first_up, second_up).ravel(), solve(series)
    for steady, moving in [
        (solution.running_on, lambda up: np.eye(up.size)),
        (solution.stopped, np.diag),
    ]:
        whole = np.kron(first, moving(second_up)) + np.kron(moving(first_up), second)
        reached = np.ones_like(up) if moving is not np.diag else np.add.outer(first_up, second_up)
        shares = np.zeros(up.size)
        shares[reached.ravel()] = stationary(whole[reached.ravel()][:, reached.ravel()])
        assert steady.up == close(shares[up].sum())
        assert steady.frequency == close(shares[up] @ whole[up][:, ~up].sum(axis=1))
    first_down = np.repeat(~first_up, second_up.size)
    assert downtime_shares(solution.groups)[0] == close(shares[first_down].sum() / steady.down)
    mean = np.linalg.solve(-whole[up][:, up], np.ones(up.sum()))[0]
    assert solution.survival.mean == close(mean, 1e-5)


def test_active_branches_are_independent():
    branch, pair = Group((A, B), 2, crews=2), Group((C, C), 1, cold=True)
    branch_down = 1 - (100 / 110) * (60 / 85)
    expected = branch_down * birth_and_death(C, 2, 1, 1, True) * 10 / 110
    assert solve((Group((branch, pair, A), 1),)).running_on.down == close(expected)


def test_a_branch_on_cold_standby_waits_like_a_unit_with_its_own_crew():
    nested = Group((Group((A,), 1), Group((B,), 1)), 1, True, 2, 0.2)
    generator, up = unlumped(replace(nested, members=(A, B)))
    assert solve((nested,)).running_on.down == close(stationary(generator)[~up].sum())


def test_what_ifs_give_the_time_won_by_the_whole_system():
    single, pair = what_ifs(solve((Group((A, A), 1), Group((B,), 1))))
    rest, now = 60 / 85, birth_and_death(A, 2, 1, 1, False)
    assert pair.gains == {
        "standby": close(rest * (now - birth_and_death(A, 3, 1, 1, False))),
        "crew": close(rest * (now - (10 / 110) ** 2)),
        "half_mttr": close(rest * (now - birth_and_death(Unit(100, 5), 2, 1, 1, False))),
    }
    cold_pair = birth_and_death(B, 2, 1, 1, True)
    assert single.gains["standby"] == close((1 - now) * (25 / 85 - cold_pair))
    assert single.gains["crew"] == 0


def test_a_what_if_reaches_a_nested_group():
    _whole, inner = what_ifs(solve((Group((A, Group((B,), 1)), 1),)))
    assert inner.gains["half_mttr"] == close(10 / 110 * (25 / 85 - 12.5 / 72.5))


def test_a_chain_that_is_too_large_is_simulated():
    units = tuple(Unit(100 + 10 * at, 5 + at) for at in range(12))
    solution = solve((Group(units, 12, crews=12), Group((A,), 1)))
    exact = 1 - math.prod(unit.mtbf / (unit.mtbf + unit.mttr) for unit in (*units, A))
    lower, upper = solution.bounds
    assert [chain is None for chain in solution.chains] == [True, False]
    assert lower < exact < upper < 1.02 * lower
