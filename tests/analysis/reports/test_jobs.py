"""A large plant's reports are written by the worker. Here, three rows make a plant large."""

import datetime
import io

import openpyxl
import pytest
from django.urls import reverse
from django_tasks_db.models import DBTaskResult

from analysis.models.report import Report, Version
from analysis.reports import jobs
from fmdsite.accounts.models import Role
from fmdsite.jobs import run_waiting_jobs
from tests.accounts import client_of, member

POLL = {"HX-Request": "true"}


@pytest.fixture(autouse=True)
def _large(monkeypatch, add_machine):
    monkeypatch.setattr(jobs, "MOST_ROWS", 2)
    monkeypatch.setattr("analysis.reports.building.report_progress", lambda share: None)
    add_machine("P-1", [100, 2000])


def test_a_version_is_saved_by_the_job_and_its_page_then_leads_to_it(write, signed_in):
    page = write(comment="Check the seals", until="2020-12-31").url
    assert "<progress" in signed_in.get(page).text
    assert not Report.objects.exists()
    run_waiting_jobs()
    assert signed_in.get(page, headers=POLL)["HX-Refresh"] == "true"
    assert "Check the seals" in signed_in.get(page, follow=True).text
    assert Version.objects.get().report.until == datetime.date(2020, 12, 31)


def test_a_job_that_is_refused_gives_the_form_back_as_it_was(write, signed_in, version):
    page = write(version.report, number=2, until="2001-01-01", comment="A long afternoon").url
    run_waiting_jobs()
    form = signed_in.get(page).text
    assert "Nothing is recorded for this equipment in this period" in form
    assert "A long afternoon" in form
    assert Report.objects.get().comment == ""
    signed_in.post(page, {"language": "en", "detailed": 0, "number": 2, "comment": "Again"})
    run_waiting_jobs()
    assert (Report.objects.get().comment, version.report.versions.count()) == ("Again", 2)


def test_a_viewer_gets_the_plants_file_for_their_period_and_language(plant):
    viewer = client_of(member("viewer", plant, Role.VIEWER))
    url = f"{reverse('plant_report', args=[plant.pk])}?form=xlsx&until=2020-01-31"
    assert "<progress" in viewer.get(url).text
    assert not DBTaskResult.objects.exists()
    page = viewer.post(url, headers={"Accept-Language": "fr"}).url
    run_waiting_jobs()
    assert "The file is ready" in viewer.get(page).text
    book = openpyxl.load_workbook(io.BytesIO(viewer.get(page, {"download": 1}).getvalue()))
    headings, line = book["Toutes les machines"].values
    assert dict(zip(headings, line, strict=True))["Pannes"] == 2


def test_a_long_workbook_is_a_job_whose_file_gives_way_to_later_ones(
    signed_in, plant, version, monkeypatch
):
    monkeypatch.setattr(jobs, "MOST_LINES", -1)
    url = reverse("report_file", args=[plant.pk, version.report_id, 1])
    assert "The frozen words" in signed_in.get(url).text
    page = signed_in.post(f"{url}?form=xlsx").url
    run_waiting_jobs()
    assert "Pumps-v1.xlsx" in signed_in.get(page, {"download": 1})["Content-Disposition"]
    signed_in.post(f"{url}?form=xlsx")
    assert signed_in.get(page).status_code == 404


def test_a_file_that_a_program_started_is_fetched_from_its_page(signed_in, plant, version):
    job = jobs.start_file(plant, "Pumps", "html", version_id=version.pk)
    run_waiting_jobs()
    page = reverse("report_file_job", args=[plant.pk, job])
    assert "The report is ready" in signed_in.get(page).text
    assert "The frozen words" in signed_in.get(page, {"download": 1}).text
