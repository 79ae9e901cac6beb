from django.urls import reverse
from playwright.sync_api import expect

LIVES = [900, 400, 1300, 700, 1000, 550, 1500, 800, 1100, 650]


def test_the_answer_follows_the_costs_as_they_are_typed_and_they_can_be_saved(visit, add_machine):
    pump = add_machine("P-1", LIVES, corrective_cost=5000)
    page = visit(reverse("equipment_tab", args=[pump.plant_id, pump.pk, "maintenance"]))
    answer, cost = page.locator(".answer"), page.get_by_label("Cost of the planned job")
    cost.fill("1000")
    expect(answer).to_contain_text("Replace every", timeout=60_000)
    expect(cost).to_be_focused()
    page.locator(".chart[data-state=drawn]").nth(1).wait_for()

    page.locator("summary", has_text="More policies").click()
    page.get_by_role("link", name="Limit on the repair cost").wait_for()

    page.get_by_role("button", name="Save for this machine").click()
    page.get_by_text("Saved for P-1.").wait_for()
    pump.refresh_from_db()
    assert (pump.corrective_cost, pump.preventive_cost) == (5000, 1000)
