import numpy as np
import pytest
from django.urls import reverse

from analysis.models.policy import PolicyChoice
from fmdsite.accounts.models import Membership, Role

LIVES = [900, 400, 1300, 700, 1000, 550, 1500, 800, 1100, 650]
COSTS = {"corrective_cost": "5000", "preventive_cost": "1000"}


@pytest.fixture
def pump(add_machine):
    return add_machine("P-1", LIVES, family="Pumps")


@pytest.fixture
def url(pump):
    return reverse("equipment_tab", args=[pump.plant_id, pump.pk, "maintenance"])


def test_missing_and_unusable_costs_are_asked_for_in_place(signed_in, add_machine, plant):
    machine = add_machine("P-2", LIVES, total_cost=900, preventive_cost=0)
    url = reverse("equipment_tab", args=[plant.pk, machine.pk, "maintenance"])
    page = signed_in.get(url, {"corrective_cost": "abc", "policy": "nonsense"})
    assert page.context["headline"].startswith("Enter the cost of a failure")
    errors = [term.error for term in page.context["inputs"]]
    assert errors[:2] == ["Enter a number.", "Give a number above zero."]


def test_the_calculator_gives_the_metering_screws_interval(signed_in):
    law = {"beta": 2.727, "eta": 651.034, "unit": "d", "policy": "minimal"}
    costs = {"corrective_cost": 96146278.31, "preventive_cost": 115141.8}
    page = signed_in.get(reverse("calculator_law_tab", args=["maintenance"]), law | costs)
    assert page.context["headline"].startswith("Overhaul every 45 days")
    assert page.context["optimum_figures"][0].value == "45.21 d"
    assert "Save for" not in page.text


def test_every_policy_has_figures_once_it_has_its_terms(signed_in, url):
    terms = {"overhaul_cost": 3000, "alpha": 0.3, "revenue": 50, "preventive_time": 1}
    terms |= {"repair_cost": 3000, "rate_limit": 0.001, "renewal_probability": 0.5, "today": 900}
    terms |= {"time_limit": 3, "cost_limit": 2000, "repair_until": 200, "policy": "imperfect"}
    terms |= {"used_cost": 4000, "used_from": 400, "keep_until": 200, "repairs": 0}
    terms |= {"repaired_age": 100, "life_factor": 0.7}
    page = signed_in.get(url, {**COSTS, **terms, "more": 1}).context
    lines = page["reference_lines"] + page["lines"] + page["more_lines"]
    assert [line.note for line in lines] == [""] * 22
    total, failures, jobs = (trace.y for trace in page["cost_curve"].figure.data[:3])
    assert np.all((np.diff(failures) > 0) & (np.diff(jobs) < 0))
    assert 0 < total.argmin() < total.size - 1


@pytest.mark.parametrize(
    ("policy", "terms", "box"),
    [
        ("modified_block", {"keep_until": 200}, "keep_until"),
        ("patch_then_wait", {"repair_cost": 3000, "downtime_cost": 40}, "downtime_cost"),
        ("repair_replace", {"repair_cost": 4000, "repaired_age": 0}, "repaired_age"),
    ],
)
def test_a_further_policy_has_its_boxes_and_its_advice(signed_in, url, policy, terms, box):
    page = signed_in.get(url, {**COSTS, **terms, "policy": policy}).context
    assert page["headline"].startswith("Replace")
    assert [term.error for term in page["inputs"] if term.name == box] == [""]


def test_values_are_saved_for_a_machine_then_handed_to_its_family(signed_in, url, pump):
    typed = {**COSTS, "policy": "block", "today": "700", "since": "2020-01-01"}
    assert signed_in.post(url, {**typed, "save": "machine"}).url == f"{url}?since=2020-01-01"
    pump.refresh_from_db()
    assert (pump.corrective_cost, pump.policy_choice.terms) == (5000, {"today": 700})

    signed_in.post(url, {**typed, "save": "family"})
    pump.refresh_from_db()
    page = signed_in.get(url).context
    assert (pump.corrective_cost, page["policy"]) == (None, "block")
    assert page["inputs"][0].note.startswith("Saved for its family")

    signed_in.post(url, {"save": "forget"})
    assert not PolicyChoice.objects.filter(equipment=None).exists()


def test_a_bad_value_saves_nothing_and_loses_nothing(signed_in, url, pump):
    back = signed_in.post(url, {**COSTS, "preventive_cost": "-3", "save": "machine"})
    pump.refresh_from_db()
    assert pump.corrective_cost is None
    assert back.url == f"{url}?corrective_cost=5000&preventive_cost=-3"


def test_a_colleagues_save_is_not_overwritten_unseen(signed_in, url, pump):
    seen = signed_in.get(url).context["seen"]
    pump.preventive_cost = 70
    pump.save()
    typed = {"corrective_cost": "5000", "preventive_cost": "", "seen": seen, "save": "machine"}
    back = signed_in.post(url, typed)
    pump.refresh_from_db()
    assert (pump.corrective_cost, pump.preventive_cost) == (None, 70)
    assert back.url == f"{url}?corrective_cost=5000"


def test_a_viewer_cannot_save(signed_in, url):
    Membership.objects.update(role=Role.VIEWER)
    assert signed_in.post(url, {**COSTS, "save": "machine"}).status_code == 403
