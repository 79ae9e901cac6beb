"""Figures and sentences that stand side by side must not contradict each other."""

import math

import numpy as np
import pytest

from analysis.stats.fitting import FitOptions
from analysis.studies._phrases import among_interventions, due_to_failures
from analysis.studies.availability import availability_of
from analysis.studies.ledger import build_ledger
from analysis.studies.life import Choice, with_choice
from analysis.studies.plan import plan_of, wording
from analysis.studies.risk import fleet_risk
from analysis.studies.risk._pooled_words import ranking_answer
from analysis.studies.risk.words import machine_risk
from analysis.studies.spares import Order, spares_of
from analysis.views.risk import _lines
from fmdsite.display import duration
from tests.histories import history_of, machine_of, row
from tests.plants import plant_of
from tests.real import HISTORIES, real_history

TEN_DAYS = {"start": "2024-01-01", "end": "2024-01-11"}


def test_a_failure_of_unknown_duration_counts_in_the_operational_availability():
    timed = [row(f"2024-01-0{day} 08:00", downtime=10.0) for day in (2, 4)]
    visit = row("2024-01-08 08:00", kind="preventive", downtime=20.0)
    machine = machine_of(*timed, row("2024-01-06 08:00"), visit, **TEN_DAYS)
    assert machine.figures.operational_availability == pytest.approx(200 / (200 + 40 + 10))
    assert availability_of(machine).figures[2].value == "80%"


@pytest.mark.parametrize(
    ("last", "withheld"),
    [
        (row("2024-01-10 20:00", downtime=100.0), [False, False, True]),
        (row("2024-01-08 08:00", downtime=2.0, ttr=60.0), [False, True, True]),
    ],
    ids=["a repair outlasts the period", "a TTR is longer than its stop"],
)
def test_an_availability_that_would_exceed_the_intrinsic_one_is_withheld(last, withheld):
    machine = machine_of(row("2024-01-03 08:00", downtime=10.0), last, **TEN_DAYS)
    assert math.isnan(machine.figures.operational_availability)
    assert [
        one.note.startswith("Not given") for one in availability_of(machine).figures
    ] == withheld


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_the_availabilities_of_real_machines_are_in_order(name):
    machines = build_ledger(real_history(name)).machines
    assert not (machines["operational_availability"] > machines["mean_availability"]).any()
    assert not (machines["mean_availability"] > machines["availability"]).any()


def test_a_total_is_not_said_twice():
    notes = [due_to_failures(part, 4118.2, duration) for part in (4118.0, 10.0, math.nan)]
    assert notes == ["all of it for failures", f"of which {duration(10)} for failures", ""]
    assert among_interventions(9, 9) == "no other intervention is recorded"
    assert among_interventions(9, 12) == "out of 12 interventions"


@pytest.fixture(scope="module")
def with_a_stray_date():
    """M-0 leaves half way. The log ends on day 600, but for one row of M-1 a year later."""
    days = [np.arange(3.0, 300, 5), np.append(np.arange(1.0, 600, 5), 965), np.arange(2.0, 600, 5)]
    return build_ledger(plant_of(days, component="Hose"))


def test_a_machine_that_is_gone_gets_no_risk_and_a_stray_date_makes_none_gone(with_a_stray_date):
    ledger = with_a_stray_date
    risk = fleet_risk(ledger)
    *kept, last = _lines(ledger, risk)
    assert (last["code"], last["chance"], last["basis"]) == ("M-0", None, "No longer logged?")
    assert all(line["chance"] > 0.9 and "logged" not in line["basis"] for line in kept)
    assert ranking_answer(ledger, risk).figures[1].note == "out of 2 ranked"
    assert machine_risk(ledger.machine(0)).figures == []
    assert "logged" not in machine_risk(ledger.machine(2)).detail


def test_a_machine_that_is_gone_needs_no_spare(with_a_stray_date):
    answer = spares_of(plan_of(with_a_stray_date), Order("Hose", 30, 0.95))
    assert answer.figures[-1].note == "M-1, M-2"
    assert "No stock is counted for M-0" in " ".join(one.message for one in answer.findings)


@pytest.mark.parametrize(
    ("lives", "law", "reason"),
    [
        ([500.0] * 12, "weibull", "too alike"),
        ([100.0, 300, 200, 500, 400], "mixture", "Choose the two-parameter Weibull law"),
        ([100.0, 300], "weibull", "Too few failures"),
    ],
)
def test_too_few_failures_is_said_only_where_they_are_few(lives, law, reason):
    ledger = build_ledger(history_of(*(row(tbf=life) for life in lives)))
    (line,) = plan_of(with_choice(ledger, Choice(FitOptions(law)))).everything
    assert reason in wording.lack(line)
