"""Follows the guide on the simulated plant, and remakes its pictures and the README's.

python run.py test -m tour tests/browser/guide_pictures.py

Its name keeps it out of other runs, since it writes to static/guide/ and docs/.
"""

import datetime
import io

import pytest
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from PIL import Image
from playwright.sync_api import expect

from analysis.examples.bottling import MACHINES
from analysis.examples.simulation import simulated_rows
from equipment.kinds import Kind
from equipment.models import Plant
from tests.browser.accessibility import drawn
from tests.browser.test_importing import DROP
from tests.reference import ROOT

WINDOW = {"width": 1240, "height": 1700}
MARGIN = 6
CHART = ".card:has(.chart)"
HEADINGS = {
    "work_order": ("Work order", "N° OT"),
    "equipment": ("Machine", "Machine"),
    "name": ("Machine name", "Désignation machine"),
    "start": ("Date", "Date"),
    "kind": ("Type of work", "Type d'intervention"),
    "description": ("Description", "Description"),
    "downtime": ("Downtime (h)", "Temps d'arrêt (h)"),
    "parts_cost": ("Parts cost", "Coût des pièces"),
}


class Reader:
    """Clicks what the guide names, in one language."""

    def __init__(self, page, language):
        self.page, self.main, self.language = page, page.locator("main"), language

    def open(self, name):
        self.page.locator(".side-bar").get_by_role("link", name=name, exact=True).click()
        self.page.wait_for_load_state()

    def follow(self, name):
        self.main.get_by_role("link", name=name).first.click()
        self.page.wait_for_load_state()

    def press(self, name):
        with self.page.expect_navigation():
            self.main.get_by_role("button", name=name, exact=True).first.click()

    def picture(self, name, last, first=".page-heading"):
        """The page from the top of `first` to the foot of `last`, without its side bar."""
        self.page.mouse.move(0, 0)
        self.page.wait_for_load_state("networkidle")
        drawn(self.page)
        self.page.evaluate("document.activeElement.blur(); scrollTo({top: 0, behavior: 'instant'})")
        top, foot = (self.main.locator(one).first.bounding_box() for one in (first, last))
        clip = self.main.bounding_box() | {"y": top["y"] - MARGIN}
        clip["height"] = foot["y"] + foot["height"] + MARGIN - clip["y"]
        image = Image.open(io.BytesIO(self.page.screenshot(clip=clip, full_page=True)))
        image = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=0)
        path = ROOT / "static" / "guide" / self.language / f"{name}.webp"
        path.parent.mkdir(parents=True, exist_ok=True)
        image.save(path, lossless=True)
        return image


def export(language):
    """The simulated history, as a CMMS would give it."""
    french = language == "fr"
    rows = simulated_rows(datetime.date.today())
    rows["name"] = rows["equipment"].map({model.code: str(model.name) for model in MACHINES})
    rows["kind"] = [str(Kind(kind).label) for kind in rows["kind"]]
    return rows[list(HEADINGS)].to_csv(
        header=[names[french] for names in HEADINGS.values()],
        index=False,
        sep=";" if french else ",",
        decimal="," if french else ".",
        date_format="%d/%m/%Y %H:%M",
    )


def first_import(reader):
    reader.page.fill("#id_name", _("Simulated history"))
    reader.press(_("Create the plant"))
    reader.open(_("Import"))
    reader.page.evaluate(DROP, export(reader.language))
    reader.picture("import", ".totals")
    reader.press(_("Import these rows"))
    reader.page.reload()
    reader.picture("pareto", CHART, first=CHART)
    reader.open(_("Parts and faults"))
    reader.open(_("Data quality"))


def monthly_review(reader):
    reader.open(_("Monthly review"))
    image = reader.picture("review", ".reading >> nth=5")
    if reader.language == "en":
        image.save(ROOT / "docs" / "review.png", optimize=True)
    downtime = reader.main.locator("#downtime")
    downtime.get_by_text(_("Set a target")).click()
    downtime.locator("input:visible").fill("40")
    reader.press(_("Save"))
    reader.main.get_by_label(_("What a director should know")).fill("…")
    reader.press(_("Save the comment"))
    with reader.page.expect_download():
        reader.main.get_by_role("link", name=_("Download report")).click()
    reader.press(pgettext("verb", "Share"))
    reader.press(_("Create a link"))


def recurring_fault(reader):
    reader.open(pgettext("side bar", "Actions"))
    expect(reader.main).to_contain_text(_("Keeps coming back"))
    reader.picture("actions", f"li:has-text('{_('Photocell')}')", first=".answer")
    reader.follow(_("Photocell"))
    reader.main.get_by_label(pgettext("FMECA", "Owner")).fill(_("Maintenance"))
    reader.picture("action", CHART)
    reader.main.get_by_text(_("Five whys")).click()
    reader.main.get_by_label(_("Why does it happen?")).fill("…")
    reader.press(_("Take it up"))
    reader.press(_("It is done"))
    reader.open(pgettext("side bar", "Actions"))
    reader.follow(pgettext("actions", "Done"))
    expect(reader.main).to_contain_text(_("Gripper"))


def part_interval(reader):
    reader.open(pgettext("side bar", "Actions"))
    reader.follow(_("Capping head"))
    reader.follow(_("Its costs and its interval"))
    reader.main.get_by_label(_("Cost of a planned replacement")).fill("450")
    reader.press(_("Save for this machine"))
    reader.page.reload()
    reader.picture("part", CHART)
    reader.press(_("Put it in the plan"))


def yearly_plan(reader):
    reader.open(_("Plan"))
    reader.picture("tasks", "#page tbody tr >> nth=3")
    reader.follow(_("Grease the carousel"))
    expect(reader.main.get_by_role("button", name=_("Remove from the plan"))).to_be_visible()
    reader.follow(_("Edit"))
    reader.open(_("Plan"))
    reader.follow(_("Add a task"))
    reader.open(_("Plan"))
    reader.follow(_("52 weeks"))
    reader.page.set_viewport_size(WINDOW | {"width": 1440})
    reader.page.reload()
    reader.picture("year", "#page tbody tr >> nth=8", first=CHART)
    reader.follow(_("Job sheet"))
    expect(reader.main.get_by_role("button", name=_("Print"))).to_be_visible()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_guide_can_be_followed(visit, page, live_server, settings, language):
    cookie = {"name": settings.LANGUAGE_COOKIE_NAME, "value": language, "url": live_server.url}
    page.context.add_cookies([cookie])
    page.set_viewport_size(WINDOW)
    reader = Reader(page, language)
    with translation.override(language):
        visit("/plants/")
        first_import(reader)
        visit("/plants/")
        reader.press(_("Load the examples"))
        assert Plant.objects.filter(name=_("Bottling plant (simulated)")).exists()
        for task in (monthly_review, recurring_fault, part_interval, yearly_plan):
            task(reader)
