"""An action from its proposal to its verdict."""

import datetime

import pytest
from django.urls import reverse

from analysis.models.action import TakenAction
from analysis.studies.actions import plant_actions
from equipment.quality.merging import merge
from fmdsite.accounts.models import ApiToken, Role
from tests.action_plants import stored_failures

PART = "<b>Sensor</b>"
RUNS = [start + step for start in range(10, 700, 60) for step in (0, 2, 4)]


@pytest.fixture
def machine(plant):
    machine = plant.equipment.create(code="P-1", name="Filler")
    stored_failures(machine, RUNS, component=PART, total_cost=100)
    return machine


def press(client, plant, state, **typed):
    """From the address of the proposal, which leads on to what is stored of it."""
    (item,) = plant_actions(plant)
    url = reverse("action", args=[plant.pk, item.action.key])
    url = client.get(url, follow=True).request["PATH_INFO"]
    return client.post(url, {"state": state, **typed}, follow=True)


def test_the_list_names_the_machine_and_keeps_a_part_s_name_as_text(signed_in, plant, machine):
    page = signed_in.get(reverse("actions", args=[plant.pk]), {"kind": "x", "page": "y"}).text
    assert "Filler (P-1) — &lt;b&gt;Sensor" in page
    assert PART not in page
    searched = signed_in.get(reverse("actions", args=[plant.pk]), {"q": "pump"})
    assert "No action here" in searched.text


def test_an_action_taken_up_outlasts_a_renaming_a_merge_and_its_evidence(signed_in, plant, machine):
    press(signed_in, plant, "open", owner="Karim", why_1="Loose bracket")
    merge(plant, "component", PART, "Photocell")
    plant.equipment.create(code="F-1")
    merge(plant, "equipment", "P-1", "F-1")
    (item,) = plant_actions(plant)
    assert (item.action.code, item.action.component) == ("F-1", "Photocell")
    assert (item.state, item.owner, item.faded) == ("open", "Karim", False)

    plant.interventions.all().delete()
    page = signed_in.get(reverse("action_taken", args=[plant.pk, item.taken])).text
    assert "no longer shows this" in page
    assert "Loose bracket" in page


def test_dismissing_needs_a_reason_and_can_be_undone(signed_in, plant, machine):
    assert "Say why" in press(signed_in, plant, "dismissed").text
    assert not TakenAction.objects.exists()
    press(signed_in, plant, "dismissed", reason="Scrapped in May")
    assert [item.state for item in plant_actions(plant)] == ["dismissed"]
    press(signed_in, plant, "open")
    stored = TakenAction.objects.get()
    assert (stored.state, stored.opened_on) == ("open", plant.now().date())
    assert stored.history.count() == 2


def test_a_later_import_shows_that_it_worked(signed_in, plant, machine, engineer, client):
    assert "still to come" in press(signed_in, plant, "done", done_on="2199-01-01").text
    assert "Too early to tell" in press(signed_in, plant, "done", done_on="2022-11-15").text
    stored_failures(machine, range(700, 1400, 90), component="Motor")
    stored_failures(machine, range(700, 1400, 20), kind="inspection")
    secret = ApiToken(plant=plant, issuer=engineer, name="BI", role=Role.VIEWER).issue()
    bearer = {"Authorization": f"Bearer {secret}"}
    lines = client.get(reverse("api:actions", args=[plant.pk]), headers=bearer).json()["items"]
    (line,) = (line for line in lines if line["state"] == "done")
    assert (line["verdict"], line["done_on"], line["component"]) == ("worked", "2022-11-15", PART)


def test_an_fmeca_s_action_joins_the_list_and_answers_the_same_problem(signed_in, plant, machine):
    row = machine.failure_modes.create(subassembly=PART, action="New bracket", owner="Lina")
    machine.failure_modes.create(mode="Fire", action="Fit a detector")
    first, second = plant_actions(plant)
    assert (first.action.kind, first.action.advice) == ("repeat_failures", "New bracket")
    assert (first.state, first.owner, second.action.kind) == ("open", "Lina", "fmeca")
    for item in (first, second):
        page = signed_in.get(reverse("action_fmeca", args=[plant.pk, item.fmeca]))
        assert item.action.advice in page.text
    row.status = "done"
    row.save()
    done = plant_actions(plant)[0]
    assert done.done_on == datetime.datetime.now(datetime.UTC).date()
    assert done.follow_up.verdict == "too_early"
