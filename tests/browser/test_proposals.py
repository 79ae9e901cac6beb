"""The review of parts and faults, as an engineer goes through it."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import accessibility
from tests.equipment.test_proposals import labels, store

pytestmark = pytest.mark.tour


def test_a_group_is_renamed_with_the_keyboard_and_another_rejected_then_taken_back(visit, plant):
    store(plant)
    page = visit(reverse("proposals", args=[plant.pk]))
    assert not accessibility.violations(page)
    page.get_by_label("Name of the group belt").fill("Drive belt")
    page.keyboard.press("Enter")
    expect(page.locator(".answer")).to_contain_text("31% of the downtime")
    page.get_by_role("checkbox", name="hose").check()
    page.get_by_role("button", name="Reject the ticked").click()
    expect(page.locator("main")).to_contain_text("No group is left to review")
    assert not accessibility.violations(page)
    page.get_by_role("row", name="hose").get_by_role("button", name="Undo").click()
    expect(page.get_by_label("Name of the group hose")).to_be_visible()
    assert labels(plant)[1:3] == ["drive belt", "hose"]

    page.get_by_role("link", name="2 rows").click()
    page.get_by_role("link", name="2024").first.click()
    page.get_by_role("button", name="Remove it from this row").first.click()
    expect(page.get_by_role("button", name="Propose it again")).to_be_visible()
    assert labels(plant)[2:4] == ["hose", ""]
