import html
import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from analysis.models.policy import PartCost, PolicyChoice
from analysis.models.task import Task
from analysis.studies.ledger import Scope, plant_ledger
from analysis.studies.parts import worn_parts
from analysis.studies.policy import recommend_machine
from analysis.views._parts import opening
from equipment._proposals.storing import read_descriptions
from equipment.quality.merging import merge
from fmdsite.accounts.models import Role
from tests.accounts import client_of, member
from tests.worn_plants import store_fans

COSTS = {"corrective_cost": "1000", "preventive_cost": "100"}


@pytest.fixture
def fans(plant):
    return store_fans(plant)


def part_url(machine, name="drive belt"):
    return f"{reverse('part', args=[machine.plant_id, machine.pk])}?name={name}"


def text_of(response):
    assert response.status_code == 200
    return " ".join(html.unescape(strip_tags(response.text)).split())


def grid_of(client, plant):
    """Its lines, and what its form would send untouched."""
    response = client.get(reverse("costs", args=[plant.pk]))
    fields = re.findall(r'<input [^>]*name="([^"]*form-[^"]*)"(?: value="([^"]*)")?', response.text)
    return [row["line"] for row in response.context["rows"]], dict(fields)


def test_a_machines_page_opens_with_what_fails_and_what_to_do(signed_in, fans):
    fans[0].tasks.create(name="Check the guard", interval=1, unit="mo", origin="statutory")
    text = text_of(signed_in.get(fans[0].get_absolute_url()))
    said = ("What costs it most: Drive belt", "The drive belt wears out.", "Check the guard")
    places = [text.index(words) for words in (*said, "MTBF", "β")]
    assert places == sorted(places)


def test_in_a_large_plant_the_page_comes_first_and_its_actions_follow(signed_in, fans, monkeypatch):
    monkeypatch.setattr(opening, "_MANY_MACHINES", 1)
    first = signed_in.get(fans[0].get_absolute_url())
    assert "The drive belt wears out." not in text_of(first)
    (later,) = re.findall(r'id="to-do" hx-get="([^"]*)"', first.text)
    assert "The drive belt wears out." in text_of(signed_in.get(fans[0].get_absolute_url() + later))


def test_from_its_costs_to_a_task_that_leaves_the_makers_alone(signed_in, fans):
    url = part_url(fans[0])
    maker = fans[0].tasks.create(
        name="New belt", component="Drive belt", interval=9, origin="maker"
    )
    assert "Enter the cost of a failure and" in text_of(signed_in.get(url))
    text = text_of(signed_in.post(url, COSTS | {"save": "machine"}, follow=True))
    # For β = 3 and costs of 10 to 1, T* is 0.43 of the mean life of 100 days.
    assert re.search(r"Replace it every (6 weeks|45 days): about \d\d% cheaper", text)
    assert "It stays as it is, whatever the advice." in text

    signed_in.post(url, {"plan": "one", "seen": "2 years"})
    assert not Task.objects.filter(origin="advised").exists()
    for _click in range(2):
        signed_in.post(url, {"plan": "one", "seen": re.search(r"every (\d+ \w+):", text)[1]})
    task = Task.objects.get(origin="advised")
    assert (task.equipment, task.component, task.cost) == (fans[0], "Drive belt", 100)
    assert (task.interval, task.unit) in [(6, "w"), (45, "d")]
    assert Task.objects.get(pk=maker.pk).interval == 9
    assert "Put it in the plan" not in text_of(signed_in.get(url))


def test_a_part_takes_its_own_costs_then_its_familys_and_never_its_machines(signed_in, plant, fans):
    plant.equipment.update(corrective_cost=90_000, preventive_cost=20_000)
    signed_in.post(part_url(fans[0]), COSTS | {"save": "family"})
    signed_in.post(part_url(fans[1]), {"corrective_cost": "3000", "save": "machine"})
    for part, cost in zip(worn_parts(plant_ledger(plant)), (1000, 3000, 1000), strict=True):
        assert (part.found.case.terms.corrective_cost, part.missing) == (cost, ())
        ledger = plant_ledger(plant, scope=Scope("DRIVE BELT"), machines=[part.machine])
        alone = recommend_machine(ledger.machine(part.machine))
        assert alone.period == pytest.approx(part.interval)
        assert alone.t_star == pytest.approx(part.found.t_star)


def test_the_grid_puts_first_what_decides_and_saves_french_numbers_at_once(signed_in, plant, fans):
    signed_in.defaults["HTTP_ACCEPT_LANGUAGE"] = "fr"
    url, (lines, sent) = reverse("costs", args=[plant.pk]), grid_of(signed_in, plant)
    assert (lines[0].component, lines[0].family, lines[0].machines) == ("Drive belt", "Fans", 3)
    sent |= {"form-0-corrective_cost": "1 200,5", "form-1-preventive_cost": "300"}

    refused = signed_in.post(url, sent | {"form-0-preventive_cost": "-4"})
    assert 'value="1 200,5"' in refused.text
    assert not PartCost.objects.exists()
    assert not PolicyChoice.objects.exists()

    signed_in.post(url, sent | {"form-0-preventive_cost": "99,9"})
    cost = PartCost.objects.get()
    assert (cost.family, cost.corrective_cost, cost.preventive_cost) == ("fans", 1200.5, 99.9)
    assert plant.equipment.get(pk=lines[1].machine).preventive_cost == 300
    assert "Partout où l’usure est établie, les coûts sont connus." in text_of(signed_in.get(url))


def test_a_box_left_alone_does_not_erase_what_a_colleague_has_saved(signed_in, plant, fans):
    _lines, sent = grid_of(signed_in, plant)
    signed_in.post(part_url(fans[0]), {"preventive_cost": "70", "save": "family"})
    signed_in.post(reverse("costs", args=[plant.pk]), sent | {"form-0-corrective_cost": "900"})
    assert PartCost.objects.values_list("corrective_cost", "preventive_cost").get() == (900, 70)


def test_a_parts_costs_follow_the_merge_of_its_machine_and_of_its_name(signed_in, plant, fans):
    signed_in.post(part_url(fans[1]), COSTS)
    kept = plant.equipment.create(code="F-9")
    merge(plant, "equipment", fans[1].code, kept.code)
    merge(plant, "component", "Drive belt", "V-belt")
    assert "cheaper than waiting" in text_of(signed_in.get(part_url(kept, "V-belt")))


def test_a_part_that_does_not_wear_gets_no_interval_and_a_viewer_no_buttons(plant, fans):
    viewer = client_of(member("viewer", plant, Role.VIEWER))
    text = text_of(viewer.get(part_url(fans[0], "sensor")))
    assert "No fixed replacement is advised." in text
    assert "Save for" not in text
    assert viewer.get(part_url(fans[0], "unknown")).status_code == 404


def reliability_tab(client, machine):
    url = f"{machine.get_absolute_url()}tab/reliability/"
    return text_of(client.get(url, {"component": "Drive belt"}))


def test_the_advice_on_machines_does_not_deny_the_wear_of_their_parts(signed_in, plant, fans):
    text = text_of(signed_in.get(reverse("plan_advice", args=[plant.pk])))
    assert "3 parts wear out." in text
    assert "justifies no fixed replacement" not in text


def test_the_reliability_tab_agrees_with_wear_that_the_family_shows(signed_in, fans):
    belts = fans[0].interventions.filter(component="Drive belt").order_by("-start")
    new = belts[2].start
    fans[0].interventions.filter(start__lte=new).delete()
    fans[0].commissioned = new.date()
    fans[0].save()
    assert "The drive belt wears out." in text_of(signed_in.get(part_url(fans[0])))
    assert "The drive belt wears out." in reliability_tab(signed_in, fans[0])


def test_failures_that_end_no_life_are_explained(signed_in, fans):
    belts = fans[0].interventions.filter(component="Drive belt").order_by("start")
    assert "quick fix" not in reliability_tab(signed_in, fans[0])
    belts.filter(start__lte=belts[3].start).update(description="adjust belt")
    read_descriptions(fans[0].plant)
    assert "4 calls were quick fixes" in reliability_tab(signed_in, fans[0])
