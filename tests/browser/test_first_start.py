"""A newcomer's whole path, on a real server with an empty data folder."""

import datetime
import os
import re
import subprocess
import sys

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import drawn, violations
from tests.reference import ROOT, STUDIES

# PC5 of the oxygen plant has β 1.812979 and η 658.3998 h (tests/data/expected.json). With minimal
# repair, T* = η·(Cp/(Cc·(β−1)))^(1/β), which is 207.3 h where a failure costs ten planned jobs.
T_STAR = re.compile(r"207[.,]3\sh")


@pytest.fixture
def welcome_link(browser, tmp_path):
    inherited = {n: v for n, v in os.environ.items() if not n.startswith(("DJANGO_", "DATABASE_"))}
    with subprocess.Popen(
        [sys.executable, str(ROOT / "manage.py"), "serve", "--port", "0", "--no-browser"],
        env=inherited | {"FMD_DATA_DIR": str(tmp_path / "data")},
        stdout=subprocess.PIPE,
        encoding="utf-8",
    ) as server:
        try:
            yield next(line.split()[-1] for line in server.stdout if "/welcome/" in line)
        finally:
            server.kill()


@pytest.fixture
def workbook(tmp_path):
    """The oxygen plant's lives, shuffled and dated, as a French workbook."""
    book = openpyxl.Workbook()
    book.active.append(["Équipement", "Date de panne", "Durée d'arrêt (h)"])
    lines = (STUDIES / "oxygen-plant.csv").read_text(encoding="utf-8").splitlines()
    lives = [float(line.split(",")[1]) for line in lines if line.startswith("PC5,")]
    when = datetime.datetime(2021, 3, 15, 8)
    for life in [0, *(lives[step * 11 % 36] for step in range(36))]:
        when += datetime.timedelta(seconds=round(life * 3600))
        book.active.append(["PC5", when, 10])
        when += datetime.timedelta(hours=10)
    book.active.append(["P-2", datetime.datetime(2022, 1, 20, 9), 30])
    book.save(tmp_path / "historique.xlsx")
    return tmp_path / "historique.xlsx"


def audit_once_drawn(page):
    page.locator(".chart[data-state=drawn]").first.wait_for()
    assert violations(page) == []


def test_from_the_first_start_to_a_downloaded_report(page, welcome_link, workbook, tmp_path):
    page.goto(welcome_link)
    assert violations(page) == []
    page.fill("#id_username", "amina")
    page.fill("#id_password1", "une longue phrase")
    page.fill("#id_password2", "une longue phrase")
    page.get_by_role("button", name="Create the account").click()
    page.fill("#id_name", "Annaba")
    page.get_by_role("button", name="Create the plant").click()

    page.get_by_role("link", name="Import a history").click()
    page.wait_for_load_state()
    page.set_input_files("#id_file", workbook)
    page.locator("#preview").wait_for()
    assert violations(page) == []
    page.get_by_role("button", name="Import these rows").first.click()
    expect(page.locator(".answer")).to_contain_text("PC5 accounts for 92.5%")  # 370 of 400 h
    audit_once_drawn(page)
    assert page.locator(".modebar-btn[data-title*='loud']").count() == 0
    page.locator(".chart .bars .point").last.click(force=True)
    expect(page.locator("tbody tr")).to_have_count(1)  # the row of P-2

    page.get_by_role("searchbox").first.fill("pc5")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("Wears out (β 1.8")
    page.get_by_role("link", name="Enter the costs").click()
    page.select_option("#policy-menu", "minimal")
    page.wait_for_url(re.compile("policy=minimal"))
    page.fill("#term-corrective_cost", "10000")
    page.fill("#term-preventive_cost", "1000")
    expect(page.locator("#policy-results")).to_contain_text(T_STAR)
    audit_once_drawn(page)
    with page.expect_navigation(url=lambda url: "corrective_cost" not in url):
        page.get_by_role("button", name="Save for this machine").click()

    page.get_by_role("button", name="FR", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Télécharger le rapport").click()
    download.value.save_as(tmp_path / "rapport.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "rapport.html").as_uri())
    page.locator(".chart[data-state=drawn]").first.wait_for()
    drawn(page)
    expect(page.locator("body")).to_contain_text("Disponibilité intrinsèque")
    expect(page.locator("body")).to_contain_text(T_STAR)
