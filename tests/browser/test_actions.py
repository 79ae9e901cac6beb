from django.urls import reverse

from tests.action_plants import stored_failures


def test_an_action_is_taken_up_and_then_done(visit, plant):
    machine = plant.equipment.create(code="P-1", name="Filler")
    runs = [start + step for start in range(10, 700, 60) for step in (0, 2, 4)]
    stored_failures(machine, runs, component="Sensor")
    page = visit(reverse("actions", args=[plant.pk]))
    page.get_by_role("link", name="Filler (P-1) — Sensor").click()
    page.locator(".chart[data-state=drawn]").wait_for()
    page.get_by_label("Owner").fill("Karim")
    page.get_by_text("Five whys").click()
    page.get_by_label("Why does it happen?").fill("The bracket is loose")
    page.get_by_role("button", name="Take it up").click()
    page.get_by_text("Taken up · Karim").wait_for()
    page.get_by_label("Done on").fill("2022-11-15")
    page.get_by_role("button", name="It is done").click()
    page.get_by_text("Import the history again").wait_for()
    assert machine.taken_actions.get(state="done").why_1 == "The bracket is loose"
