import numpy as np
import pytest

from analysis.stats._condition.course import Drift, course_of
from analysis.stats._condition.hidden import availability_with_tests, interval_for
from tests.degradation import CURVES, any_wearing, coverage, steady

DAYS = 10.0 * np.arange(12)
SCATTER = np.array([3, -5, 1, 6, -2, -4, 5, 0, -6, 2, 4, -3]) / 100


def course(values, limit=7.1, sign=1):
    return course_of(10.0 * np.arange(len(values)), np.round(values, 3), sign, (limit,))


@pytest.mark.parametrize(
    ("values", "limit", "sign", "day", "curve"),
    [
        (2 + 0.02 * DAYS, 7, 1, 250, "straight"),
        (12 - 0.015 * DAYS, 9, -1, 200, "straight"),
        (2 * np.exp(DAYS / 150), 8, 1, 150 * np.log(4), "exponential"),
        (9 * np.exp(-DAYS / 150), 3, -1, 150 * np.log(3), "exponential"),
        (40 + np.exp(DAYS / 50), 70, 1, 50 * np.log(30), "exponential"),
        (1 + (DAYS / 100) ** 2, 5, 1, 200, "power"),
        (-20 + 0.05 * DAYS, -10, 1, 200, "straight"),
    ],
)
def test_a_clean_curve_reaches_its_limit_when_its_formula_says(values, limit, sign, day, curve):
    found = course(values, limit, sign)
    assert found.crossings[0].day == pytest.approx(day, rel=0.02)
    assert (found.curve, found.wild) == (curve, ())


@pytest.mark.parametrize("at", [0, 5, 10, 11])
def test_one_wild_reading_is_doubted_and_gives_no_date(at):
    values = 3 + SCATTER
    values[at] = 6.5
    found = course(values)
    assert (found.drift, found.wild, found.crossings) == (Drift.STEADY, (at,), ())


@pytest.mark.parametrize("at", [4, 11])
def test_a_wild_reading_does_not_move_the_date_of_a_real_drift(at):
    values = 2 + 0.02 * DAYS + SCATTER
    values[at] += 3
    found = course(values, 7)
    assert (found.wild, found.crossings[0].day) == ((at,), pytest.approx(250, rel=0.06))


def test_a_lasting_drop_to_the_start_is_a_renewal_and_a_lone_one_is_not_yet():
    old, new = 2 + 0.04 * DAYS + SCATTER, 2 + 0.02 * DAYS - SCATTER
    found = course(np.r_[old, new], 7)
    assert (found.start, found.restarted) == (12, "renewal")
    assert found.crossings[0].day == pytest.approx(120 + 250, rel=0.05)
    assert course(np.r_[old, new[:2]]).drift == Drift.TOO_FEW
    assert course(np.r_[old, new[:1]]).drift == Drift.DROPPED


def test_a_step_between_two_steady_levels_is_no_trend():
    found = course(np.r_[3 + SCATTER, 4.5 + SCATTER[:6]])
    assert (found.drift, found.start, found.restarted) == (Drift.STEADY, 12, "step")


@pytest.mark.parametrize(
    ("values", "drift"),
    [
        ([], Drift.TOO_FEW),
        ([1, 2, 3, 4], Drift.TOO_FEW),
        ([0.0] * 9, Drift.STEADY),
        ([2.1] * 9 + [2.2], Drift.STEADY),
        (5 - 0.02 * DAYS + SCATTER, Drift.AWAY),
    ],
)
def test_some_points_get_no_date(values, drift):
    found = course(np.array(values, dtype=float))
    assert (found.drift, found.crossings) == (drift, ())


def test_a_limit_that_the_curve_may_never_reach_has_an_open_bound():
    (crossing,) = course(3 + 0.002 * DAYS + SCATTER).crossings
    assert crossing.earliest < 2050 < crossing.latest == np.inf


def test_the_bounds_hold_the_truth_nine_times_in_ten_and_steady_points_get_no_date():
    random = np.random.default_rng(1)
    dated, covered = coverage([any_wearing(random, curve) for curve in CURVES * 30])
    assert dated > 0.95
    assert 0.85 <= covered <= 0.95
    assert coverage([steady(random, count) for count in range(6, 41)])[0] < 0.1


@pytest.mark.parametrize(("target", "repair"), [(0.99, 0), (0.8, 0), (0.95, 20)])
def test_the_test_interval_keeps_its_availability_in_a_simulation(target, repair):
    interval = interval_for(target, 1000, repair)
    lives = np.random.default_rng(0).exponential(1000, 200_000)
    cycles = np.ceil(lives / interval) * interval + repair  # found at the next test, then repaired
    assert 1 - lives.sum() / cycles.sum() == pytest.approx(1 - target, rel=0.01)


def test_the_test_interval_tends_to_the_usual_rule_and_may_not_exist():
    assert interval_for(0.999, 1000) == pytest.approx(2 * 0.001 * 1000, rel=0.001)
    assert availability_with_tests(1e-6, 1000, 20) == pytest.approx(1000 / 1020)
    assert interval_for(0.99, 1000, 20) is None


def test_two_readings_taken_at_rest_do_not_hide_a_drift():
    values = np.array([2.03, 2.21, 2.55, 0, 2.98, 3.3, 3.46, 0, 4.04, 4.22, 4.53, 4.72])
    found = course_of(7.0 * np.arange(12), values, 1, (7.0,))
    assert (found.drift, found.wild) == (Drift.TOWARD, (3, 7))
    assert found.crossings[0].day == pytest.approx(140, abs=8)  # 2 + 0.25 a week
