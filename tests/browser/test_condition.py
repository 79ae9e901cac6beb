import datetime

from django.urls import reverse
from playwright.sync_api import expect


def test_readings_are_imported_then_typed_on_a_phone(visit, page, plant):
    today = plant.now().date()
    lines = ["Machine;Date;Vibration (mm/s);Alarme;Limite"]
    for back in range(8, 0, -1):
        lines.append(
            f"P-1;{today - datetime.timedelta(days=7 * back)};{4.6 - back / 5:.1f};4.5;7.1"
        )
    file = {"name": "round.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
    page.set_viewport_size({"width": 390, "height": 800})
    visit(reverse("condition", args=[plant.pk]))
    page.get_by_role("link", name="Import readings").click()
    page.get_by_label("Excel or CSV file").set_input_files(file)
    page.get_by_role("button", name="Read the file").click()
    expect(page.locator(".answer")).to_contain_text("8 new readings")
    page.get_by_role("button", name="Store the readings").click()
    page.get_by_role("link", name="Now").click()
    page.get_by_label("Vibration, mm/s").fill("4,6")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Vibration").click()
    page.locator(".chart[data-state=drawn]").wait_for()
    expect(page.locator(".answer")).to_contain_text("past the alarm level")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
