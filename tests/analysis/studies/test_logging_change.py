"""Simulated plants whose recording changes, while their machines do not."""

import numpy as np
import pandas as pd
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.overview import Overview
from analysis.studies.policy import recommend_machine
from analysis.studies.repairable.course import course_of, trend_headline
from analysis.studies.trend import trend_belief
from tests.histories import machine_of, row
from tests.plants import FIRST_DAY, plant_of, random_failures
from tests.real import real_history

DAYS, MACHINES = 720, 40


def logged(share, *others):
    """Steady machines, with a failure every five days, of which `share(day)` is recorded."""
    random = np.random.default_rng(4)
    days = random_failures(random, [0.2] * MACHINES, DAYS)
    kept = [own[random.random(own.size) < share(own)] for own in days]
    return build_ledger(plant_of([*kept, *others]))


def plant_codes(ledger):
    return [finding.code for finding in Overview(ledger).findings]


@pytest.mark.parametrize(
    ("day", "before", "after"), [(680, 0.1, 1), (690, 0, 1), (370, 0.25, 1), (400, 1, 0.25)]
)
def test_a_change_in_the_whole_plants_logging_is_no_machines_trend(day, before, after):
    ledger = logged(lambda days: np.where(days < day, before, after))
    belief = trend_belief(ledger)
    assert np.count_nonzero(belief.flagged) > 5
    assert np.count_nonzero(belief.direction) <= 2
    assert abs(belief.change.when - FIRST_DAY - pd.Timedelta(days=day)) <= pd.Timedelta(days=31)
    assert "recording_changed" in plant_codes(ledger)
    machine = ledger.machine(int(np.flatnonzero(belief.across)[0]))
    answer = course_of(machine).answer
    assert (
        answer.verdict
        == "No clear trend of its own: the way failures are recorded changed across the plant."
    )
    assert trend_headline(machine) == answer.verdict
    assert recommend_machine(machine).case.process is None


def test_a_machine_that_worsened_before_the_change_is_still_found():
    worsening = 600 * np.linspace(0.02, 1, 50) ** (1 / 3)
    ledger = logged(lambda days: np.where(days < 680, 0.1, 1), np.append(worsening, [640, 700]))
    assert trend_belief(ledger).direction[MACHINES] == 1


@pytest.mark.parametrize(
    "share",
    [lambda days: 0.2, lambda days: 0.2 + 0.8 * days / DAYS, lambda days: days % 360 // 30 != 7],
    ids=["steady", "gradual", "yearly shutdown"],
)
def test_no_change_is_seen_where_there_is_no_lasting_step(share):
    assert "recording_changed" not in plant_codes(logged(share))


def test_one_machine_that_floods_the_log_is_no_change_of_the_plants():
    ledger = logged(lambda days: 0.1, np.append(np.arange(5, 690, 30), np.linspace(690, 719, 200)))
    assert "recording_changed" not in plant_codes(ledger)


def test_one_failure_in_each_month_is_no_trend():
    machine = machine_of(*(row(f"2023-{month:02}-01", downtime=2) for month in range(1, 13)))
    assert trend_belief(machine.ledger).flagged[0] == 0
    assert course_of(machine).answer.verdict == "Failures dated by month cannot show this."


@pytest.mark.tour
def test_the_food_groups_last_weeks_make_few_machines_worse():
    belief = trend_belief(build_ledger(real_history("food-group.csv")))
    assert belief.change.when > pd.Timestamp("2024-04-01")
    assert 0 < np.count_nonzero(belief.direction > 0) <= 5
