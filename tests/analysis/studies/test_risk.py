from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.studies.ledger import build_ledger
from analysis.studies.policy.sentences import chance_text
from analysis.studies.risk import Basis, fleet_outlooks, law_risk, plant_risk
from equipment.calendars import WorkingCalendar
from tests.gaps import STEADY, WORSENING, dated
from tests.histories import history_of, row

END = "2021-09-01 00:00"


@pytest.fixture(scope="module")
def ledger():
    rows = [
        *dated(np.tile(STEADY, 2)[:35], "steady"),
        *dated(WORSENING, "worse"),
        *dated([3000], "thin"),
        *dated(STEADY, "retired"),
        *(row(equipment="listed", tbf=life) for life in STEADY),
        row(END, equipment="never failed", kind="inspection"),
    ]
    history = history_of(*rows)
    history.machines.loc[3, "retired"] = pd.Timestamp("2021-06-01")
    return build_ledger(history)


@pytest.fixture(scope="module")
def outlooks(ledger):
    return {one.machine.code: one for one in fleet_outlooks(ledger, days=5)}


def test_each_machine_in_service_gets_the_best_model_that_its_record_allows(outlooks):
    assert {code: one.basis for code, one in outlooks.items()} == {
        "steady": Basis.LIFE_LAW,
        "worse": Basis.POWER_LAW,
        "thin": Basis.MTBF,
        "listed": Basis.ANY_AGE,
        "never failed": Basis.NOTHING,
    }
    *chances, unknown = (one.chance for one in outlooks.values())
    assert chances == sorted(chances, reverse=True)
    assert unknown is None


def test_the_chance_is_conditional_on_the_age_at_the_end_of_the_history(outlooks):
    lives = np.tile(STEADY, 2)[:35]
    window = (pd.Timestamp(END) - pd.Timestamp("2020-01-01")) / pd.Timedelta(hours=1)
    age = window - lives.sum()
    law = stats.weibull_min(*stats.weibull_min.fit(stats.CensoredData(lives, right=[age]), floc=0))
    assert outlooks["steady"].age == pytest.approx(age)
    assert outlooks["steady"].chance == pytest.approx(1 - law.sf(age + 120) / law.sf(age), 1e-3)
    assert outlooks["thin"].chance == pytest.approx(1 - np.exp(-120 / window))
    beta = 30 / np.log(window / WORSENING.cumsum().round()).sum()
    expected = 30 * ((1 + 120 / window) ** beta - 1)
    drifting = outlooks["worse"].models[0]
    assert drifting.chance_under(drifting.law, 120) == pytest.approx(1 - np.exp(-expected))


def test_a_day_ahead_is_only_its_working_hours():
    history = replace(history_of(*dated(STEADY)), calendar=WorkingCalendar(hours_per_day=8))
    assert fleet_outlooks(build_ledger(history), days=30)[0].span == pytest.approx(240)


def test_a_typed_age_stands_in_only_for_an_unknown_one(ledger):
    ages = {one.machine.code: one.age for one in fleet_outlooks(ledger, age=77)}
    assert ages["listed"] == 77 != ages["steady"]


def test_every_basis_has_its_words_and_its_bounds(ledger, outlooks):
    for machine in (0, 1, 2, 4):
        answer = law_risk(ledger.machine(machine), days=5)
        assert chance_text(outlooks[ledger.machines["code"][machine]].chance) in answer.verdict
        assert "90% bounds" in answer.figures[1].note
    assert "retired" in law_risk(ledger.machine(3)).verdict
    assert "not known" in law_risk(ledger.machine(5)).verdict
    assert "1\u00a0Sep\u00a02021, the end" in plant_risk(ledger, [*outlooks.values()], 5).detail
