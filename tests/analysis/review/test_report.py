"""The two pages, and the command."""

import io
import json
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from django.core.management import CommandError, call_command
from django.utils import translation
from pypdf import PdfReader

from analysis.models.review import LONGEST_COMMENT
from analysis.reports.building import Cover
from analysis.reports.renderers import FORMS
from analysis.reports.review import review_snapshot
from analysis.studies.review import Span, review_of
from analysis.studies.review._indicators import INDICATORS
from tests.real import real_file
from tests.reviews import bursty_rows, ledger_of, with_more

LOG = """Equipment,Parent,Family,Date,Type,Downtime (h),Cost
P-1,Line 1,Pumps,2025-01-01,Corrective,1,10
P-1,Line 1,Pumps,2025-02-10,Corrective,2,20
P-2,Line 2,Pumps,2025-03-04,Corrective,3,30
F-1,Line 1,Fans,2025-03-12,Corrective,4,40
F-1,Line 1,Fans,2025-03-31,Preventive,5,50
"""


@pytest.fixture(scope="module")
def crowded():
    """Every indicator with its target, many changes, the longest names and the longest comment."""
    rng = np.random.default_rng(1)
    rows = with_more(rng, bursty_rows(rng, machines=12, days=424), "2023-02", 200, [0, 1, 2])
    days = pd.date_range("2022-01-03", "2023-02-28", freq="14D")
    jobs = [
        {"equipment": f"G-{n}", "start": day, "kind": "preventive"}
        for n in range(5)
        for day in days
    ]
    rows = pd.concat([rows, pd.DataFrame(jobs)], ignore_index=True)
    rows["equipment"] += "-WWW" * 20
    rows["equipment_name"] = rows["description"] = "MACHINE À <b>EMBOUTEILLER</b> #N°2 " * 6
    rows["component"] = [f"{n} ROULEMENT MOTEUR " * 9 for n in rng.integers(9, size=len(rows))]
    rows["production_cost"] = rows["total_cost"] / 2
    with translation.override("fr"):
        review = review_of(
            ledger_of(rows), Span.named("2023-02"), targets=dict.fromkeys(INDICATORS, 0.5)
        )
        comment = ("MOMENT WOW\n" * 200)[: LONGEST_COMMENT - 4] + " FIN"
        review = replace(review, comment=comment, comment_author="W" * 300, actions=review.worst)
        assert len(review.readings) == len(INDICATORS)
        return review_snapshot(review, "USINE " * 40, Cover(company="SOCIÉTÉ " * 25), "W" * 300)


def assert_two_whole_pages(pdf):
    first, second = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert "Perte de production" in first
    assert "FIN" in second


@pytest.mark.tour
def test_the_most_crowded_review_keeps_to_two_pages(crowded):
    assert_two_whole_pages(FORMS["pdf"].render(crowded))


@pytest.mark.tour
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice lays the document out")
def test_so_does_its_word_document(crowded, tmp_path):
    (tmp_path / "review.docx").write_bytes(FORMS["docx"].render(crowded))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "review.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert_two_whole_pages((tmp_path / "review.pdf").read_bytes())


def run(path, *options):
    call_command("review", str(path), *options, stdout=(out := io.StringIO()), stderr=io.StringIO())
    return json.loads(out.getvalue()) if "--json" in options else out.getvalue()


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    return tmp_path / "log.csv"


@pytest.mark.parametrize(
    ("options", "month", "previous"),
    [
        ([], (2, 12, 120), (1, 2, 20)),
        (["--month", "2025-01"], (1, 1, 10), (None, None, None)),
        (["--week", "2025-W11"], (1, 4, 40), (1, 3, 30)),
        (["--equipment", "line 1"], (1, 9, 90), (1, 2, 20)),
        (["--family", "pumps", "--quarter", "last"], (3, 6, 60), (None, None, None)),
    ],
)
def test_the_command_gives_a_period_and_the_one_before(log, options, month, previous):
    found = run(log, "--json", *options)
    for name, expected in (("month", month), ("previous", previous)):
        assert tuple(found[name][key] for key in ("failures", "downtime", "cost")) == expected


def test_the_command_speaks_french_and_writes_a_workbook_of_numbers(log, tmp_path):
    text = run(log, "--language", "fr", "--target", "failures=1")
    assert "Mars 2025\xa0: 2 pannes" in text
    assert "objectif manqué" in text
    run(log, "--output", str(tmp_path / "review.xlsx"))
    sheet = openpyxl.load_workbook(tmp_path / "review.xlsx")["The figures"]
    assert [cell.value for cell in sheet[3][:3]] == ["Downtime (h)", 12, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--month", "2025-13"], "not a month such as 2025-03"),
        (["--month", "2024-06"], "--month: The history runs from"),
        (["--family", "Kilns"], "--family: the file has no “Kilns”"),
        (["--target", "availability=98"], "not a share from 0 to 1"),
    ],
)
def test_the_command_says_what_it_cannot_use(log, options, message):
    with pytest.raises(CommandError, match=message):
        run(log, *options)


@pytest.mark.tour
def test_the_food_groups_months_are_those_of_its_file():
    raw = pd.read_csv(real_file("food-group.csv"))
    months = raw.groupby(raw["WOWO_DECLARATION_DATE"].str[:7])
    found = run(real_file("food-group.csv"), "--json")
    assert (found["month"]["period"], found["findings"]) == ("2024-04", ["recording_changed"])
    for month in found["course"]:
        own = months.get_group(month["period"])
        assert month["failures"] == (own["WOWO_JOB_TYPE"] == "CORR").sum()
        assert month["cost"] == pytest.approx(own["WOWO_TOTAL_COST"].sum())


@pytest.mark.tour
def test_the_excavators_months_are_those_of_their_file():
    raw = pd.read_csv(real_file("excavators.csv"))
    months = raw.groupby(raw["BscStartDate"].str[:7])
    found = run(
        real_file("excavators.csv"), "--json", "--accept-guesses", "--kind", "PM01=corrective"
    )
    assert found["month"]["period"] == "2011-09"
    for month in found["course"]:
        own = months.get_group(month["period"])
        assert month["failures"] == (own["PMType"] == "PM01").sum()
        assert month["cost"] == pytest.approx(own["Cost"].astype(float).sum())


@pytest.mark.tour
def test_the_machine_shops_months_are_those_of_its_jobs():
    """Its file has a row for each technician. Stops that overlap count their hours once."""
    path = real_file("machine-shop-labour.csv")
    raw = pd.read_csv(path, sep=";", decimal=",", encoding="cp1252")
    jobs = raw.drop_duplicates(subset=raw.columns[:7])
    months = jobs.groupby(
        pd.to_datetime(jobs["Date intervention"], dayfirst=True).dt.strftime("%Y-%m")
    )
    course = run(path, "--json", "--accept-guesses")["course"]
    for month in course:
        own = months.get_group(month["period"])
        assert month["failures"] == pytest.approx(len(own), rel=0.03)
        assert month["cost"] == pytest.approx(own["Coût total intervention"].sum(), rel=0.01)
    assert sum(month["downtime"] for month in course) <= jobs["Durée arrêt (h)"].sum()
