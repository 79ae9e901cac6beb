import pytest
from django.urls import reverse

from analysis.examples.bottling import CAPPER
from analysis.studies.digest import Digest
from analysis.studies.ledger import build_ledger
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
