"""The search for actions, on simulated plants in which one thing at a time is wrong."""

import datetime
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.studies.actions import Action, ActionKind, Verdict, actions_of
from analysis.studies.actions._follow_up import follow_up
from analysis.studies.actions._search import search
from analysis.studies.ledger import build_ledger
from equipment.history import History
from tests.action_plants import (
    FIRST_DAY,
    chance_failures,
    failures_on,
    followed_up,
    history_rows,
    ledger_of,
    run_actions,
    text_plant_score,
    write_text_plant,
)
from tests.histories import history_of, row
from tests.real import HISTORIES, real_history

DAYS = 1092
# Six runs of four failures, two days apart. The last two runs lie in the last year.
RUNS = np.add.outer([60, 250, 420, 620, 800, 1030], [0, 2, 4, 6]).ravel()


def background(**options):
    return chance_failures(np.random.default_rng(1), **{"machines": 20, "spread": 0.3} | options)


def found_in(*tables):
    return search(ledger_of(*tables), {})


def named(actions):
    return [(action.kind, action.code, action.component) for action in actions]


@pytest.mark.parametrize("jump", [False, True])
def test_a_plant_of_pure_chance_gets_no_action(jump):
    assert found_in(background(jump=jump)) == ()


def test_a_fault_that_comes_back_is_one_action_worth_its_returns_of_the_last_year():
    costs = np.append(np.full(RUNS.size - 1, 100.0), 1e6)
    sensor = failures_on(3, RUNS, component="Sensor", downtime=2.0, total_cost=costs)
    ledger = ledger_of(background(), sensor)
    (action,) = search(ledger, {})
    assert named([action]) == [(ActionKind.REPEAT_FAILURES, "M-3", "Sensor")]
    # Three returns in each of two runs; the giant invoice counts as an ordinary one.
    assert (action.failures, action.money) == (6, 600)
    assert action.hours == pytest.approx(12)
    assert set(action.rows) == set(ledger.rows.loc[ledger.rows["component"] == "Sensor", "id"])
    assert "24 different days, and 18 times it failed again within 3 days" in action.sentence


def test_with_no_labels_and_no_amounts_the_machine_is_named_and_the_rest_is_unknown():
    quiet = background(yearly=3)[["machine", "day"]]
    (action,) = found_in(quiet, failures_on(3, RUNS))
    assert named([action]) == [(ActionKind.REPEAT_FAILURES, "M-3", "")]
    assert (action.money, action.hours, action.at_stake) == (None, None, action.failures)


@pytest.mark.parametrize(
    "sensor",
    [
        failures_on(3, RUNS[:16], component="Sensor"),
        failures_on(3, RUNS[::4].repeat(4), component="Sensor"),
        failures_on(3, RUNS, component="Sensor", work_order=np.repeat(list("ABCDEF"), 4)),
    ],
    ids=["long quiet", "rows of one day", "visits of one order"],
)
def test_what_only_looks_like_a_returning_fault_is_not_listed(sensor):
    assert found_in(background(), sensor) == ()


def test_a_steady_heavy_loss_is_chronic_and_a_short_record_is_not_scaled_up():
    days = np.sort(np.random.default_rng(2).choice(180, 45, replace=False))
    pump = failures_on(0, days, component="Coolant", downtime=1.0, total_cost=10.0)
    (action,) = found_in(background(days=182, yearly=30), pump)
    assert named([action]) == [(ActionKind.CHRONIC, "M-0", "Coolant")]
    assert (action.failures, action.money) == (45, 450)
    assert "change the part" in action.advice
    leak = pump.assign(component="", mode="Leak")
    (action,) = found_in(background(days=182, yearly=30), leak)
    assert (action.mode, action.advice[:25]) == ("Leak", "Sort its failures by part")


def test_parts_of_one_sort_that_are_each_rare_make_one_lasting_loss():
    rng = np.random.default_rng(5)
    places = rng.choice(["boom", "slew", "track", "bucket", "pilot", "stick", "fan", "cab"], 60)
    hoses = failures_on(2, rng.uniform(0, DAYS, 60), component=[f"{at} hose" for at in places])
    rows = history_rows(background(machines=8, yearly=8), hoses)
    history = History.of_rows(rows)
    assert actions_of(build_ledger(history)) == ()  # the plant's own labels are not regrouped
    read = replace(history, rows=history.rows.assign(component_proposed=True))
    (action,) = actions_of(build_ledger(read))
    assert named([action]) == [(ActionKind.CHRONIC, "M-2", "hose")]
    assert rows.loc[list(action.rows), "component"].nunique() >= 6


def test_a_fault_of_long_stops_is_chronic_where_one_as_frequent_with_short_ones_is_not():
    days = np.arange(9, DAYS, 17)
    plant = background(machines=5, yearly=60, spread=0.1).assign(total_cost=np.nan)
    assert found_in(plant, failures_on(1, days, component="Axis", downtime=2.0)) == ()
    found = found_in(plant, failures_on(1, days, component="Axis", downtime=30.0))
    assert named(found) == [(ActionKind.CHRONIC, "M-1", "Axis")]


def test_a_machine_that_fails_much_more_than_it_did_is_getting_worse_unless_it_is_its_season():
    plant, rng = background()[["machine", "day"]], np.random.default_rng(3)
    lately = rng.uniform(DAYS - 180, DAYS, 45)
    assert named(found_in(plant, failures_on(4, lately))) == [(ActionKind.WORSENING, "M-4", "")]
    every_year = failures_on(4, np.concatenate([lately, lately - 364, lately - 728]))
    assert ActionKind.WORSENING not in {action.kind for action in found_in(plant, every_year)}


def test_a_machine_is_held_against_those_of_the_same_name():
    extra = failures_on(6, np.random.default_rng(4).uniform(0, DAYS, 170))
    rows = pd.concat([background(yearly=10)[["machine", "day"]], extra])
    names = np.where(rows["machine"] < 10, "Pump n°", "Press ") + rows["machine"].astype(str)
    (action,) = found_in(rows.assign(equipment_name=names))
    assert (action.kind, action.name) == (ActionKind.WORSE_THAN_LIKE, "Pump n°6")
    assert "each of the 9 similar machines" in action.sentence


def test_repairs_that_wait_put_only_their_waiting_at_stake():
    rows = background().drop_duplicates(["machine", "day"])
    rows.loc[rows["machine"] == 5, ["ttr", "downtime"]] = 1.0, 9.0
    (action,) = found_in(rows)
    assert (action.kind, action.code, action.money) == (ActionKind.WAITING, "M-5", None)
    assert action.hours == pytest.approx(8 * action.failures)


def test_a_plant_in_which_every_repair_waits_gets_one_action():
    (action,) = found_in(background().assign(ttr=1.0, downtime=6.0))
    assert "Most repairs in the plant wait too" in action.sentence


@pytest.mark.parametrize(("kind", "count"), [("preventive", 1), ("inspection", 0)])
def test_failures_that_follow_a_routine_are_found_unless_it_is_an_inspection(kind, count):
    done = np.arange(1, DAYS, 28)
    jobs = failures_on(2, done, kind=kind, description="Wash down")
    after = done[np.random.default_rng(5).random(done.size) < 0.6] + 1
    found = found_in(background(), jobs, failures_on(2, after))
    following = [(one.code, one.task) for one in found if one.kind == ActionKind.AFTER_ROUTINE]
    assert following == [("M-2", "Wash down")] * count


def test_a_history_with_no_failure_or_one_has_no_action():
    for rows in ([row("2024-01-01", kind="preventive")], [row("2024-01-01")], [row(tbf=5.0)]):
        assert actions_of(build_ledger(history_of(*rows))) == ()


def test_a_list_of_lives_saves_no_more_than_its_failures_cost():
    lives = [row(tbf=float(life)) for life in (100, 120, 90, 110, 130, 95, 105, 115)]
    costs = {"corrective_cost": 5000.0, "preventive_cost": 300.0}
    (action,) = actions_of(build_ledger(history_of(*lives, **costs)))
    assert action.kind == ActionKind.REPLACE
    assert 0 < action.money < 8 * 5000


def judged(days, done):
    ledger = ledger_of(background(), failures_on(3, days, component="Sensor"))
    machine = ledger.machines.index[ledger.machines["code"] == "M-3"][0]
    action = Action(ActionKind.CHRONIC, machine, "M-3", "", "", "", "Sensor")
    return follow_up(ledger, action, FIRST_DAY.date() + datetime.timedelta(done))


def test_the_verdict_follows_what_came_after_the_work():
    steady = np.arange(3, DAYS, 15)
    assert judged(steady[steady < 728], 728).verdict == Verdict.WORKED
    assert judged(steady[steady < 1050], 1050).verdict == Verdict.TOO_EARLY
    assert judged(np.append(steady, np.arange(730, DAYS, 5)), 728).verdict == Verdict.WORSE
    same = judged(steady, 728)
    assert (same.verdict, same.seen) == (Verdict.NO_CHANGE, 24)
    assert same.expected == pytest.approx(24, rel=0.2)


@pytest.mark.tour
def test_doing_nothing_to_the_worst_machine_is_seldom_a_success_and_a_cure_is_found():
    def verdicts(left):
        return Counter(followed_up(np.random.default_rng(seed), left)[1] for seed in range(20))

    assert verdicts(1)[Verdict.WORKED] <= 1
    assert verdicts(0.25)[Verdict.WORKED] >= 15


@pytest.mark.parametrize(
    ("language", "costs", "timed"),
    [("fr", False, False), pytest.param("en", True, True, marks=pytest.mark.tour)],
)
def test_the_command_finds_what_only_the_text_tells(tmp_path, language, costs, timed):
    path = write_text_plant(tmp_path / "plant.csv", 6, language, costs, timed)
    found = run_actions(path)
    belts, sensors, routines, false = text_plant_score(found, language)
    assert (belts + sensors >= 7, routines >= 18, len(false) <= 3) == (True, True, True)
    lines, first = path.read_text(encoding="utf-8").splitlines(), found["actions"][0]
    assert {lines[number - 1].split(",")[0] for number in first["rows"]} == {first["equipment"]}
    assert first["at_stake"] == first["money" if costs else "hours"]


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_on_real_plants_no_row_serves_twice_and_no_stake_exceeds_the_record(name):
    ledger = build_ledger(real_history(name).with_proposals())
    actions, rows = actions_of(ledger), ledger.rows.set_index("id")
    ids = [row for action in actions for row in action.rows]
    assert ids
    assert len(ids) == len(set(ids))
    for action in actions:
        own = rows.loc[list(action.rows)]
        assert (action.money or 0) <= own["cost"].sum() + 1e-6
        assert (action.hours or 0) <= own["lost"].sum() + 1e-6
