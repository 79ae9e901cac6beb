import numpy as np
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.accessibility import violations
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


def test_a_manager_goes_from_the_risk_to_what_the_advice_would_have_saved(
    visit, plant, add_machine
):
    for seed in range(3):
        add_machine(f"P-{seed}", 400 * np.random.default_rng(seed).weibull(4, 40))
    page = visit(reverse("risk", args=[plant.pk]))
    page.get_by_role("link", name="See how our predictions would have fared").click()
    expect(page.locator(".answer").first).to_contain_text(
        "When we gave a chance of failing of about"
    )
    page.get_by_label("Cost of a failure, in planned").fill("10")
    page.get_by_role("button", name="Replay").click()
    expect(page.locator(".answer").last).to_contain_text("would have saved")
    assert violations(page) == []
