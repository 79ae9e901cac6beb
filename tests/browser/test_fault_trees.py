from django.urls import reverse

from tests.browser.accessibility import violations


def test_a_tree_is_built_by_keyboard_and_redrawn_as_it_grows(visit, plant, add_machine):
    add_machine("P-1", [990] * 6, downtime=10).interventions.update(mode="Leak")
    page = visit(reverse("fault_tree_list", args=[plant.pk]))
    page.get_by_label("The event that you fear").fill("No cooling")
    page.keyboard.press("Enter")
    answer, keys = page.locator(".answer"), page.keyboard
    answer.get_by_text("The tree is not finished").wait_for()
    page.get_by_label("New cause").focus()

    def add(name, typed):
        keys.type(typed)
        page.locator(f"[data-node={name}]").wait_for()
        page.locator("#id_cause-label:focus").wait_for()

    def tab(*texts):
        for text in texts[:-1]:
            keys.type(text)
            keys.press("Tab")
        return f"{texts[-1]}\n"

    add("E1", tab("Power cut", "", "0.01"))
    add("G2", tab("Both pumps", "AND", ""))
    add("E2", tab("Pump A", "", "0.1"))
    add("E3", "Pump B\n")
    answer.get_by_text("These events have no value: Pump B (E3)").wait_for()

    for key in ("Escape", "ArrowDown", "ArrowRight", "Enter"):
        keys.press(key)
    page.locator("#id_label:focus[value='Pump B']").wait_for()
    page.get_by_label("Its value is").select_option("unavailability")
    page.get_by_label("Equipment", exact=True).select_option(label="P-1")
    page.get_by_label("Which failures").select_option(label="Leak")
    assert violations(page) == []
    page.get_by_role("button", name="Save").press("Enter")
    answer.get_by_text("probability of 0.011 ").wait_for()  # 1 − 0.99 × (1 − 0.1 × 0.01)

    page.get_by_role("link", name="Both pumps (G2)", exact=True).click()
    page.get_by_text("Reuse an event or a gate").click()
    page.get_by_role("button", name="Add it here too").click()
    answer.get_by_text("probability of 0.01 (about 1 in 100)").wait_for()
    assert page.locator("[data-node=E1]").count() == 2
