"""A report, from its form to a stranger who opens its link."""

from django.urls import reverse
from playwright.sync_api import expect


def test_a_report_is_written_shared_and_read_with_live_charts(visit, plant, add_machine):
    for code in ("<b>x</b>", "=1+1", "مضخة"):
        add_machine(code, [100, 200])
    add_machine("Left out", [300])
    page = visit(reverse("report_new", args=[plant.pk]))
    page.get_by_label("Find a code or a name").fill("=1")
    expect(page.locator("#report-machines label")).to_have_text(["=1+1"])
    page.get_by_label("=1+1").check()
    page.get_by_label("Find a code or a name").clear()
    for code in ("<b>x</b>", "مضخة"):
        page.get_by_label(code).check()
    for section in page.locator("[name=sections]").all():
        section.uncheck()
    page.get_by_role("button", name="Write the report").click()
    page.get_by_role("link", name="Share", exact=True).click()
    page.get_by_role("button", name="Create a link").click()
    link = page.get_by_role("textbox", name="Link").input_value()

    page.context.clear_cookies()
    page.goto(link)
    page.locator(".chart[data-state=drawn]").wait_for()
    assert sorted(page.locator(".ytick").all_text_contents()) == ["<b>x</b>", "=1+1", "مضخة\u200e"]
