from playwright.sync_api import expect

from analysis.examples.published import FOLDER
from equipment._proposals.storing import set_proposing
from equipment.importing import Options, read_history
from equipment.storing import store_reading
from tests.browser.accessibility import violations


def test_the_tube_mill_is_drafted_edited_exported_and_imported_back(visit, plant, tmp_path):
    name, options = "tube-mill-log.csv", Options(equipment="RM 6 B")
    data = (FOLDER / name).read_bytes()
    set_proposing(plant, False)  # the study's own three kinds of failure
    store_reading(plant, read_history(data, name, options), name, data, options=options)
    rows = plant.equipment.get().failure_modes

    page = visit(f"/plants/{plant.pk}/failures/")
    page.get_by_label("Machine").select_option(label="RM 6 B")
    page.get_by_role("button", name="Open its worksheet").click()
    page.get_by_role("button", name="Draft from history").click()
    # The study counts 26 electrical failures, 12 mechanical (one has no readable date), 4 others.
    expect(page.locator(".grid tbody .links:has(a[title])")).to_have_text(["26 ›", "11 ›", "4 ›"])
    first, keys, state = page.locator(".grid tbody tr").first, page.keyboard, page.locator(".state")
    expect(first.locator(".score.proposed")).to_have_text(["4", "1"])

    first.get_by_label("Means of detection").click()
    keys.type("Ronde")
    for key in ("Tab", "Tab", "2", "ArrowRight", "3", "Enter", "9", "Enter"):
        keys.press(key)
    expect(page.locator(".answer")).to_contain_text("Panne électrique HF (C = 24)")
    expect(page.locator(".refusal")).to_contain_text("from 1 to 4")
    expect(page.locator("[aria-invalid]")).to_have_text("9")
    assert violations(page) == []
    for key in ("ArrowUp", "2", "Control+Enter"):
        keys.press(key)
    expect(page.locator(".grid tbody tr")).to_have_count(4)
    for text in ("Scie", "", "=Lame cassée"):
        keys.type(text)
        keys.press("Tab")
    expect(state).to_have_text("All saved")

    rows.filter(mode="Panne électrique HF").update(effect="A colleague's")
    first.get_by_label("Effect").fill("Mine")
    keys.press("Tab")
    expect(page.locator(".refusal")).to_contain_text("A colleague's")
    page.get_by_role("button", name="Save mine").click()
    expect(state).to_have_text("All saved")

    first.get_by_label("Symptom").fill("Typed just before leaving")
    page.locator("main").get_by_role("link", name="Actions", exact=True).click()
    first.get_by_label("Action", exact=True).fill("Thermographie")
    first.get_by_label("Due date").fill("2027-02-01")
    first.get_by_label("Status").select_option("started")
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel").click()
    download.value.save_as(tmp_path / "fmeca.xlsx")
    before = list(rows.values())
    assert [(row["mode"], row["detection"]) for row in before] == [
        ("Panne électrique HF", 3),
        ("Panne mécanique", 2),
        ("=Lame cassée", None),
        ("Divers", None),
    ]
    typed = ("Ronde", "Mine", "Typed just before leaving", "2027-02-01", "started")
    assert (
        tuple(str(before[0][n]) for n in ("means", "effect", "symptom", "due", "status")) == typed
    )

    page.get_by_role("link", name="Import a sheet").click()
    page.set_input_files("#file", tmp_path / "fmeca.xlsx")
    page.get_by_role("button", name="Read the sheet").click()
    page.get_by_role("button", name="Import these rows").click()
    expect(page.locator(".alert-success")).to_have_text("0 new rows, 0 changed, 4 unchanged.")
    assert list(rows.values()) == before
