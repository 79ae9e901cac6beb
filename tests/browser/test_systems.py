from django.urls import reverse

from fmdsite.jobs import run_waiting_jobs
from tests.browser.accessibility import violations


def fill_in(page, *texts):
    """From the field that has the cursor onwards."""
    for text in texts:
        page.keyboard.insert_text(text)
        page.keyboard.press("Tab")


def test_a_system_is_built_by_keyboard_then_solved_and_simulated(visit, plant, add_machine):
    add_machine("P-1", [900, 1100, 1000], downtime=10)
    page = visit(reverse("system_new", args=[plant.pk]))
    preview = page.locator("#preview")
    page.get_by_label("Name of the system").focus()
    fill_in(page, "Water", "Pumps", "2")
    page.get_by_label("Machine of the plant").focus()
    fill_in(page, "P-1")
    preview.get_by_text("MTBF 1,000").wait_for()
    preview.get_by_text("Pumps: It needs 2 but has only 1").wait_for()
    page.get_by_role("button", name="Add a unit").press("Enter")
    page.locator("#id_part_0_1-equipment:focus").wait_for()
    fill_in(page, "", "Spare", "1000", "10")
    assert violations(page) == []
    page.get_by_label("Members needed").fill("1")
    preview.get_by_text("Available 99.9901%").wait_for()
    page.get_by_label("Name of the system").press("Enter")
    page.locator(".chart[data-state=drawn]").nth(1).wait_for()
    page.get_by_role("link", name="Simulation").click()
    page.get_by_role("button", name="Run the simulation").click()
    page.get_by_text("Waiting for its turn").wait_for()
    run_waiting_jobs()
    page.get_by_text("With each unit's own laws").wait_for()
    page.get_by_role("main").get_by_role("link", name="Systems").click()
    page.get_by_text("Available 99.9901%").wait_for()
