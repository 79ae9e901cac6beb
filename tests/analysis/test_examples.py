import datetime

import pytest
from django.urls import reverse
from django.utils import translation

from analysis.examples.bottling import CAPPER
from analysis.examples.simulated import SIMULATED
from analysis.examples.simulation import simulated_rows
from analysis.studies.actions import actions_of
from analysis.studies.digest import Digest
from analysis.studies.ledger import build_ledger
from analysis.studies.parts import worn_parts
from analysis.studies.tasks import routines_of
from equipment.history import History
from equipment.models import Plant


def results(name):
    plant = Plant.objects.get(name__startswith=name)
    return {m["code"]: m for m in Digest(build_ledger(History.of_plant(plant))).machines()}


def test_one_click_loads_credited_examples_that_give_their_known_answers(signed_in):
    landing = signed_in.post(reverse("load_examples"), follow=True)
    assert "Simulated data" in landing.text
    studies = Plant.objects.filter(name__endswith="(published study)")
    assert studies.count() >= 5
    assert all(study.note.startswith("Data: ") for study in studies)
    assert results("Oxygen")["PC5"]["fit"]["beta"] == pytest.approx(1.812979, rel=1e-4)
    assert results("Metering")["M607A"]["fit"]["eta"] == pytest.approx(24 * 331.5754, rel=1e-4)

    simulated = results("Bottling")
    lower, upper = simulated["CAP-1"]["fit"]["beta_bounds"]
    assert lower < CAPPER[0].beta < upper
    assert simulated["C-2"]["clock"] == "meter"
    assert "trend" in simulated["B-1"]["findings"]
    assert simulated["B-1"]["advice"]["yearly_saving"] > 0
    assert "no_costs" in simulated["CV-3"]["findings"]
    assert simulated["LAB-1"]["advice"]["period"] is None

    plants = Plant.objects.count()
    signed_in.post(reverse("load_examples"))
    assert Plant.objects.count() == plants


def test_the_simulated_history_is_untidy():
    rows = simulated_rows(datetime.date(2026, 3, 15))
    failures = rows[rows["kind"] == "corrective"]
    assert (failures["component"] == "").mean() > 0.8
    assert 0.05 < (~failures["start_timed"]).mean() < 0.3
    assert failures["downtime"].isna().any()
    assert failures["parts_cost"].isna().any()
    assert (failures["downtime"] > 4 * 168).sum() == 1
    giant, second = failures["parts_cost"].nlargest(2)
    assert giant > 5 * second
    assert failures[failures["start_timed"]].duplicated(["equipment", "start"]).sum() == 1


@pytest.mark.parametrize(
    ("language", "valve", "head", "photocell"),
    [
        ("en", "Filling valve", "Capping head", "Photocell"),
        ("fr", "Bec de remplissage", "Tête de bouchage", "Cellule"),
    ],
)
def test_what_was_simulated_is_found_in_the_texts(plant, language, valve, head, photocell):
    with translation.override(language):
        SIMULATED.fill(plant)
    ledger = build_ledger(History.of_plant(plant))
    worn = [part.component for part in worn_parts(ledger)]
    assert sorted(worn) == sorted([valve, head])
    actions = {(action.code, action.component): action for action in actions_of(ledger)}
    assert actions["LAB-1", photocell].kind == "repeat_failures"
    assert 14 < actions["FIL-1", valve].days < 45
    filler = plant.equipment.get(code="FIL-1").pk
    days = sorted(routine.days for routine in routines_of(ledger) if routine.machine == filler)
    assert days == pytest.approx([7, 182.5], rel=0.02)
