from django.urls import reverse
from playwright.sync_api import expect


def test_an_engineer_uploads_a_series_and_reads_next_years_total(visit, plant):
    page = visit(reverse("forecast", args=[plant.pk]))
    page.get_by_role("link", name="Upload a series").click()
    data = b"Quarter;Leaks\n2020Q1;4\n2020Q2;6\n2020Q3;5\n"
    file = {"name": "leaks.csv", "mimeType": "text/csv", "buffer": data}
    page.get_by_label("Excel or CSV file").set_input_files(file)
    page.get_by_role("button", name="Upload and forecast").click()
    page.locator(".chart[data-state=drawn]").wait_for()
    expect(page.locator(".answer")).to_contain_text("expect about 20 in all")
