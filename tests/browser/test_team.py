"""A team at work, in Chromium."""

from django.urls import reverse
from playwright.sync_api import expect

from tests.accounts import PASSWORD


def test_a_colleague_joins_edits_at_the_same_time_and_tries_the_api(visit, plant, add_machine):
    row = add_machine("P-101", [100], total_cost=500).interventions.first()
    page = visit(reverse("members", args=[plant.pk]))
    page.get_by_label("Who is it for?").fill("Karim")
    page.get_by_label("Role", exact=True).select_option(label="Editor")
    page.get_by_role("button", name="Make an invitation link").click()
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    link = page.locator("#secret").input_value()

    page.context.clear_cookies()
    page.goto(link)
    page.get_by_label("Username").fill("karim")
    for field in ("#id_password1", "#id_password2"):
        page.locator(field).fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.wait_for_url(f"**{plant.get_absolute_url()}")

    visit(row.get_absolute_url())
    row.total_cost, row.cause = 900, "Seal"
    row.save()
    page.get_by_label("Total cost").fill("700")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("[name=theirs-total_cost]")).to_have_value("900")
    page.get_by_role("button", name="Save").click()
    page.wait_for_url("**/history/")
    row.refresh_from_db()
    assert (row.total_cost, row.cause) == (700, "Seal")
    expect(visit(reverse("changes", args=[plant.pk])).get_by_text("900 → 700")).to_be_visible()

    visit(reverse("tokens", args=[plant.pk]))
    page.locator("#id_name").fill("Power BI")
    page.locator("#id_name").press("Enter")
    token = page.locator("#secret").input_value()
    visit(reverse("api:openapi-view"))
    page.get_by_role("button", name="Authorize").click()
    page.locator("#auth-bearer-value").fill(token)
    page.get_by_role("button", name="Apply credentials").first.click()
    page.get_by_role("button", name="Close").first.click()
    page.get_by_text("List Plants").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.get_by_text('"North works"').wait_for()
