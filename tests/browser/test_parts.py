from playwright.sync_api import expect

from tests.worn_plants import store_fans


def test_from_a_machines_page_to_its_belt_in_the_plan(visit, plant):
    fan, *_others = store_fans(plant)
    page = visit(fan.get_absolute_url())
    page.get_by_role("link", name="Wears out · Drive belt").click()
    page.get_by_role("link", name="All the missing costs").click()
    line = page.get_by_role("group", name="Drive belt")
    line.get_by_label("Cost of a failure").fill("1000")
    line.get_by_label("Cost of a planned replacement").fill("100")
    page.get_by_role("button", name="Save the costs").click()
    page.get_by_role("link", name="Drive belt").click()
    expect(page.locator(".answer")).to_contain_text("The drive belt wears out. Replace it every")
    page.locator(".chart[data-state=drawn]").first.wait_for()
    page.get_by_role("button", name="Plan it on all 3 machines").click()
    page.get_by_text("3 tasks are in the plan.").wait_for()
    assert fan.tasks.get().origin == "advised"
