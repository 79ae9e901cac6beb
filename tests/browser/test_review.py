"""From a dropped file to a review that a stranger reads."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_importing import DROP

DAYS = ("01-01", "01-20", "02-14", "03-05", "03-18", "03-31")
LOG = "Equipment,Date,Downtime (h)\n" + "".join(f"P-1,2024-{day},2\n" for day in DAYS)


@pytest.mark.tour
def test_a_dropped_file_becomes_a_shared_review(visit, plant):
    page = visit(f"/plants/{plant.pk}/import/")
    page.evaluate(DROP, LOG)
    page.get_by_role("button", name="Import these rows", exact=True).click()
    page.get_by_role("status").first.wait_for()
    page.get_by_role("link", name="Monthly review").click()
    expect(page.locator(".answer")).to_contain_text("March 2024: 3 failures")

    failures = page.locator("#failures")
    failures.get_by_text("Set a target").click()
    failures.get_by_label("Target").fill("2")
    page.keyboard.press("Enter")
    expect(failures).to_contain_text("missed")
    page.get_by_label("What a director should know").fill("The <b>seal</b> is on order.")
    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Create a link").click()
    link = page.get_by_role("textbox", name="Link").input_value()

    page.context.clear_cookies()
    page.goto(link)
    expect(page.locator("main")).to_contain_text("target missed")
    expect(page.locator("blockquote")).to_contain_text("The <b>seal</b> is on order.")
