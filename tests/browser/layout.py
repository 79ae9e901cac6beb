"""The layout of an open page: overflow, squeezed columns, broken amounts, piled-up warnings."""

from pathlib import Path

from tests.browser.accessibility import drawn

DESK = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 768}
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def _faults_at(page, size):
    page.set_viewport_size(size)
    # The page learns of its new width at its next frame, and then draws its charts again.
    page.evaluate("new Promise(go => requestAnimationFrame(() => requestAnimationFrame(go)))")
    drawn(page)
    return [f"{size['width']} px: {fault}" for fault in page.evaluate(_SCRIPT)]


def layout_faults(page):
    """On a desk, then on a phone. It leaves the page, and puts the window back to its size."""
    found_at = page.viewport_size
    faults = _faults_at(page, DESK) + _faults_at(page, PHONE)
    page.goto("about:blank")  # or its charts would be drawn a third time
    page.set_viewport_size(found_at)
    return faults
