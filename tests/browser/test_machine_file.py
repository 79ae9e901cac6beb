"""From the scan of a label to a recorded breakdown, on a phone."""

import datetime

from django.urls import reverse
from playwright.sync_api import expect

from tests.documents import attach

COUNT_TAPS = (
    "addEventListener('click', () => sessionStorage.taps = +(sessionStorage.taps ?? 0) + 1)"
)


def test_a_breakdown_is_recorded_in_four_taps_without_scrolling(visit, page, plant, add_machine):
    pump = add_machine("P-101", [100], name="Feed pump", maker="KSB")
    attach(pump)
    page.set_viewport_size({"width": 390, "height": 844})
    page.add_init_script(COUNT_TAPS)
    visit(reverse("machine_scan", args=[plant.pk]) + "?code=P-101")
    page.get_by_role("link", name="Record a breakdown").click()
    save = page.get_by_role("button", name="Save")
    expect(save).to_be_in_viewport()
    for label, typed in (("What happened", "Seal leaks"), ("and minutes", "45")):
        page.get_by_label(label).click()
        page.keyboard.type(typed)
    save.click()
    expect(page.get_by_text("Seal leaks")).to_be_visible()
    assert page.evaluate("sessionStorage.taps") == "4"
    row = pump.interventions.get(description="Seal leaks")
    assert row.downtime == 0.75
    assert plant.now() - row.start < datetime.timedelta(minutes=5)

    page.get_by_role("link", name="Its file and documents").click()
    expect(page.get_by_alt_text("Photo of the machine")).to_have_js_property("naturalWidth", 40)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
