"""The same doubtful trend, in a plant where nothing else worsens and in one where much does."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.studies import trend
from analysis.studies.ledger import Scope, build_ledger
from analysis.studies.plan import plan_of, wording
from analysis.studies.policy import Overrides, recommend_fleet, recommend_machine
from analysis.studies.repairable.course import course_of, trend_headline
from analysis.studies.risk import Basis, fleet_outlooks, law_risk
from equipment.history import History
from tests.gaps import STEADY, WORSENING, dated
from tests.histories import history_of, row

DOUBTFUL = [2100, 900, 2600, 700, 1500, 1900, 400, 1100, 300, 1200, 500, 250, 800, 200]
COSTS = Overrides(None, {"corrective_cost": 5000.0, "preventive_cost": 1000.0})


def among(gaps, machines):
    others = [row(equipment=f"M-{rank}", tbf=gap) for rank in range(machines) for gap in gaps]
    return build_ledger(history_of(*dated(DOUBTFUL, component="seal"), *others))


@pytest.fixture(scope="module")
def sound():
    return among(STEADY, 150)


@pytest.fixture(scope="module")
def ailing():
    return among(WORSENING, 30)


def test_among_sound_machines_it_is_set_aside_everywhere(sound):
    machine, plan = sound.machine(0), plan_of(sound, recommend_fleet(sound, COSTS))
    assert recommend_machine(machine, COSTS).case.policy == "age"
    assert [line.case.policy for line in plan.lines if line.id == 0] == ["age"]
    note = wording.plan_findings(plan)[-1]
    assert "1 machine of the 151 studied" in note.message
    assert "For 1 of them, that is more likely a run of bad luck" in note.message
    assert trend_headline(machine) == ""
    answer = course_of(machine).answer
    assert "more likely chance" in answer.verdict
    assert [(one.code, one.warning) for one in answer.findings] == [("unlikely_trend", False)]
    assert fleet_outlooks(machine.ledger)[0].basis == Basis.LIFE_LAW


def test_among_worsening_machines_it_is_believed(ailing):
    machine = ailing.machine(0)
    assert recommend_machine(machine, COSTS).case.policy == "minimal"
    assert trend_headline(machine).startswith("Getting worse")
    assert fleet_outlooks(machine.ledger)[0].basis == Basis.POWER_LAW


def test_the_risk_weighs_the_two_models_by_their_chances():
    machine = build_ledger(history_of(*dated(DOUBTFUL))).machine(0)
    real, ages = trend.trend_belief(machine.ledger).credence[0], np.cumsum(DOUBTFUL)
    (outlook,) = fleet_outlooks(machine.ledger, days=10)
    beta = 14 / np.log(ages[-1] / ages).sum()
    drifting = 1 - np.exp(-14 * ((1 + 240 / ages[-1]) ** beta - 1))
    steady = outlook.life.law.failure_probability(240)
    assert outlook.chance == pytest.approx(real * drifting + (1 - real) * steady)
    answer = law_risk(machine, days=10)
    assert "this trend is real is roughly" in answer.detail
    assert "With the trend and without it" in answer.figures[1].formula
    assert trend_headline(machine).startswith("May be getting worse")


def test_a_component_is_judged_by_the_share_of_the_whole_file(sound):
    seals = build_ledger(sound.history, scope=Scope(component="seal"))
    assert trend.trend_belief(seals).credence[0] == trend.trend_belief(sound).credence[0]


def test_a_machine_loaded_alone_reads_its_plant_only_if_it_is_flagged(
    plant, add_machine, monkeypatch
):
    doubtful = add_machine("D", DOUBTFUL, family="Pumps")
    steady = add_machine("S", np.tile(STEADY, 2)[:36], family="Pumps")
    for rank in range(6):
        add_machine(f"W-{rank}", WORSENING)

    def alone(equipment):
        return build_ledger(History.of_plant(plant, [equipment.pk])).machine(equipment.pk)

    whole = build_ledger(History.of_plant(plant))
    real = recommend_fleet(whole)[doubtful.pk].case.process.credence
    assert recommend_machine(alone(doubtful)).case.process.credence == real
    of_no_plant = build_ledger(replace(alone(doubtful).ledger.history, plant=None))
    assert trend.trend_belief(of_no_plant).credence[0] < real - 0.1
    monkeypatch.delattr("analysis.studies.ledger._around.over_plant")
    assert recommend_machine(alone(steady)).case.trend == 0


def test_failures_on_a_few_days_are_one_event_and_no_trend():
    days = ["2024-05-03"] * 3 + ["2024-05-04"] * 3 + ["2024-05-06"] * 3
    inspected = [row(f"2024-{month:02}-01", kind="inspection") for month in range(1, 6)]
    failed = [row(day, kind="corrective") for day in days]
    belief = trend.trend_belief(build_ledger(history_of(*inspected, *failed)))
    assert (belief.flagged[0], belief.direction[0]) == (1, 0)
