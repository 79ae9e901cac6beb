from django.urls import reverse
from playwright.sync_api import expect

from tests.gaps import WORSENING


def test_an_engineer_goes_from_the_plants_risk_to_whether_a_change_helped(
    visit, plant, add_machine
):
    add_machine("P-1", WORSENING[::-1])
    page = visit(reverse("risk", args=[plant.pk]))
    page.get_by_role("link", name="P-1").click()
    page.get_by_role("link", name="Did our change help?").click()
    page.get_by_label("Date of the change").fill("2020-04-01")
    page.get_by_label("Date of the change").press("Enter")
    page.locator(".chart[data-state=drawn]").wait_for()
    expect(page.locator(".answer")).to_contain_text("Yes: failures have been rarer")
