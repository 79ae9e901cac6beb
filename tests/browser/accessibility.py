"""axe-core's audit of an open page, with every rule that it runs by default."""

from axe_playwright_python.sync_playwright import Axe

GRAVE = ("serious", "critical")


def drawn(page):
    page.locator(".chart:not([data-state=drawn])").first.wait_for(state="detached")


def violations(page):
    """The serious and critical ones, each as "rule: element: what is wrong with it"."""
    page.wait_for_load_state()
    drawn(page)
    found = Axe().run(page).response["violations"]
    return [
        f"{rule['id']}: {node['html'][:150]}: {' '.join(node['failureSummary'].split())[:300]}"
        for rule in found
        for node in rule["nodes"]
        if node["impact"] in GRAVE
    ]
