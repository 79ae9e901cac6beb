"""A long export, and a long comparison of laws, from the click to the result."""

from django.urls import reverse
from playwright.sync_api import expect

from fmdsite.jobs import run_waiting_jobs
from tests.browser.accessibility import drawn, violations


def test_a_long_export_comes_by_itself_and_stays_on_its_page(
    visit, plant, add_machine, monkeypatch
):
    monkeypatch.setattr("fmdsite.spreadsheets._MOST_CELLS", {"csv": 0})
    add_machine("P-1", [100, 200])
    page = visit(reverse("intervention_list", args=[plant.pk]))
    page.get_by_role("button", name="Export").click()
    page.get_by_role("link", name="CSV").click()
    page.wait_for_url("**/jobs/*/")
    assert violations(page) == []
    with page.expect_download() as download:
        run_waiting_jobs()
    assert download.value.path().read_text(encoding="utf-8").count("P-1,") == 3
    page.reload()
    expect(page.get_by_role("link", name="Download")).to_be_visible()


def test_a_long_comparison_takes_the_place_of_its_bar(visit, plant, add_machine, monkeypatch):
    monkeypatch.setattr("analysis.views._comparing._MOST_LIVES", 5)
    pump = add_machine("P-1", [310, 120, 480, 260, 90, 390, 220, 560])
    page = visit(reverse("equipment_tab", args=[plant.pk, pump.pk, "laws"]))
    page.get_by_text("You can leave this page").wait_for()
    run_waiting_jobs()
    page.get_by_text("The laws, from the best fit down").wait_for()
    drawn(page)
    expect(page.get_by_role("progressbar")).to_have_count(0)
