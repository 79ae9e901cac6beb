import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.equipment.storing.logs import SITE_CODES
from tests.reference import DATA

DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "log.csv"));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
LOG = "Machine;Date;Arrêt (h)\nP-1;01/02/2024;90\nP-2;03/04/2024;30\nP-1;hier;60\nP-2;05/06/2024;60"


def test_a_file_is_dropped_corrected_in_place_and_lands_on_the_pareto(visit, plant):
    page = visit(f"/plants/{plant.pk}/import/")
    page.evaluate(DROP, LOG)
    expect(page.get_by_role("radio", name="Proposed.")).to_be_checked()
    page.get_by_role("button", name="Accept these answers").click()
    downtime = page.locator(".key-figure", has_text="Downtime")
    expect(page.get_by_role("button", name="Import these rows anyway")).to_be_visible()
    page.get_by_role("link", name="See all the columns").click()
    unit = page.get_by_label("Unit of")
    unit.focus()
    unit.select_option("min")
    expect(downtime).to_contain_text("3 h")
    expect(unit).to_be_focused()
    expect(unit).to_be_in_viewport()
    page.get_by_label("Row 4, Date").fill("07/03/2024")
    page.keyboard.press("Enter")
    expect(downtime).to_contain_text("4 h")
    assert not plant.interventions.exists()
    page.get_by_role("button", name="Import these rows", exact=True).click()
    page.wait_for_url("**/pareto/")
    expect(page.get_by_role("status").first).to_contain_text("4 rows added")


def test_codes_wait_for_their_button_and_a_column_is_changed_at_once(visit, plant):
    page = visit(f"/plants/{plant.pk}/import/")
    page.evaluate(DROP, "\n".join(SITE_CODES))
    interventions = page.locator(".key-figure", has_text="Interventions")
    page.get_by_label("“Z1”").select_option(label="Other")
    expect(page.locator(".totals.outdated")).to_contain_text("4 corrective")
    page.get_by_role("button", name="Accept these answers").last.click()
    expect(interventions).to_contain_text("1 corrective")
    confirm = page.get_by_role("button", name="Import these rows")
    expect(confirm).to_be_in_viewport()
    confirm.dispatch_event("click", {"detail": 2})  # the end of a double click imports nothing
    page.get_by_label("Column for “Equipment”").select_option(label="Description")
    expect(page.locator(".key-figure", has_text="Machines")).to_contain_text("Monthly")
    assert not plant.interventions.exists()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_preview_fits_a_small_screen_and_a_phones_width(
    visit, plant, live_server, settings, language
):
    files = {
        (DATA / "exports" / "coswin.csv").read_text(encoding="utf-8"): "[name=confirm]",
        (DATA / "misreads" / "long-order.csv").read_text(encoding="utf-8"): "[name=confirm]",
        (DATA / "misreads" / "paperwork-time.csv").read_text(encoding="utf-8"): ".question",
        "\n".join(SITE_CODES): ".question",
    }
    for text, decisive in files.items():
        page = visit(f"/plants/{plant.pk}/import/")
        cookie = {"name": settings.LANGUAGE_COOKIE_NAME, "value": language, "url": live_server.url}
        page.context.add_cookies([cookie])
        page.set_viewport_size({"width": 1366, "height": 768})
        page.evaluate(DROP, text)
        for part in (".reading", ".totals", decisive):
            expect(page.locator(part).first).to_be_in_viewport(ratio=1)
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        assert violations(page) == []
        page.set_viewport_size({"width": 390, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == 390
