from playwright.sync_api import expect

DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "log.csv"));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
LOG = "Machine;Date;Arrêt (h)\nP-1;01/02/2024;90\nP-2;03/04/2024;30\nP-1;hier;60\nP-2;05/06/2024;60"


def test_a_file_is_dropped_corrected_in_place_and_lands_on_the_pareto(visit, plant):
    page = visit(f"/plants/{plant.pk}/import/")
    page.evaluate(DROP, LOG)
    page.locator(".questions input").first.check()
    downtime = page.locator(".key-figure", has_text="Downtime")
    expect(page.locator(".questions")).to_have_count(0)
    page.get_by_label("Unit of").select_option("min")
    expect(downtime).to_contain_text("3 h")
    page.get_by_label("Row 4, Date").fill("07/03/2024")
    page.keyboard.press("Enter")
    expect(downtime).to_contain_text("4 h")
    assert not plant.interventions.exists()
    page.get_by_role("button", name="Import these rows").click()
    page.wait_for_url("**/pareto/")
    expect(page.get_by_role("status").first).to_contain_text("Rows added: 4")
