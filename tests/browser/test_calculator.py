def test_pasted_values_are_charted_and_their_curve_is_read_in_place(visit):
    page = visit("/calculator/")
    page.get_by_label("Times between failures").fill("16\n34\n53\n75\n93\n120")
    page.get_by_role("button", name="Compute").click()
    page.get_by_text("Wears out (β 1.9, 90% bounds 1.03–3.2).").wait_for()
    page.locator(".chart[data-state=drawn]").nth(1).wait_for()

    page.get_by_label("Target reliability").fill("80")
    page.keyboard.press("Enter")
    page.locator("#readings").get_by_text("33.8").wait_for()
    assert "goal=80" in page.url
