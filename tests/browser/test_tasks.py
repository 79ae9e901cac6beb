import pytest
from django.urls import reverse

from tests.plans import stop_the_clock
from tests.routines import record, weekly

pytestmark = pytest.mark.tour


def test_on_a_phone_a_late_routine_is_ticked_off_and_renamed(
    visit, plant, add_machine, monkeypatch
):
    stop_the_clock(monkeypatch)
    pump = add_machine("P-1", name="Feed pump")
    record(pump, weekly(last=20), "Greasing")
    record(pump, [1], "Jam", kind="corrective")
    page = visit(reverse("plan", args=[plant.pk]))
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_text("12 days late").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.get_by_role("link", name="Job sheet").click()
    page.get_by_role("button", name="Done today").click()
    page.get_by_text("no job is due").wait_for()
    page.get_by_role("link", name="52 weeks").click()
    page.locator(".chart[data-state=drawn]").wait_for()
    page.get_by_role("link", name="Greasing").click()
    page.get_by_role("link", name="Edit").click()
    page.get_by_role("textbox", name="Task").fill("Lube round")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="P-1 · Feed pump").click()
    page.locator("#tasks").get_by_role("link", name="Lube round").wait_for()
