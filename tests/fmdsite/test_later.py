"""Long exports and comparisons of laws are given by the worker. Here, a few rows are long."""

import datetime
import errno
import io
import re
import sqlite3
import zipfile

import pytest
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from equipment.models import Plant
from equipment.storing.batches import new_batch
from fmdsite._later import working
from fmdsite.accounts.models import AnswerPart, Role
from fmdsite.jobs import run_waiting_jobs
from tests.accounts import client_of, member
from tests.later import POLL, answered, started

LIVES = [310, 120, 480, 260, 90, 390, 220, 560]


@pytest.fixture(autouse=True)
def pump(monkeypatch, add_machine):
    monkeypatch.setattr("fmdsite.spreadsheets._MOST_CELLS", {"xlsx": 200, "csv": 200})
    monkeypatch.setattr("fmdsite.jobs._store_progress", lambda *progress: None)
    add_machine("V-2", [100])
    return add_machine("P-1", LIVES)


@pytest.fixture
def export(plant):
    return f"{reverse('intervention_export', args=[plant.pk])}?form=csv&later=1"


def downloaded(client, job):
    return client.get(job, {"download": 1}).getvalue()


def test_a_long_export_is_the_file_that_a_program_gets_at_once(plant, export, monkeypatch):
    monkeypatch.setattr(working, "_PART_BYTES", 100)
    viewer = client_of(member("viewer", plant, Role.VIEWER))
    viewer.defaults["HTTP_ACCEPT_LANGUAGE"] = "fr"
    assert "later=1" in viewer.get(reverse("intervention_list", args=[plant.pk])).text
    direct = viewer.get(export.replace("later=1", "equipment=P-1"))
    page = viewer.get(f"{export}&equipment=P-1")
    assert not DBTaskResult.objects.exists()  # a GET never writes
    job = started(viewer, page)
    assert started(viewer, page) == job
    assert "<progress" in viewer.get(job).text
    run_waiting_jobs()
    assert "Le fichier est prêt" in viewer.get(job, headers=POLL).text
    later = viewer.get(job, {"download": 1})
    content = later.getvalue()
    assert content == direct.getvalue()
    assert (content.count(b"P-1;"), content.count(b"V-2")) == (9, 0)
    assert int(later["Content-Length"]) == len(content)
    assert "Historique" in later["Content-Disposition"]


def test_a_short_export_is_immediate(signed_in, export):
    assert signed_in.get(f"{export}&equipment=V-2").getvalue().count(b"V-2,") == 2


@pytest.mark.parametrize(
    ("route", "form", "limit"),
    [
        ("equipment_export", "csv", "fmdsite.spreadsheets._MOST_CELLS"),
        ("plan_export", "csv", "analysis.views.plan._MOST_MACHINES"),
        ("tasks_export", "csv", "analysis.views.tasks.pages._TASKS_AT_ONCE"),
        ("tasks_export", "ics", "analysis.views.tasks.pages._EVENTS_AT_ONCE"),
    ],
)
def test_each_export_that_grows_can_wait(route, form, limit, signed_in, plant, pump, monkeypatch):
    pump.tasks.create(name="Grease", interval=30)
    url = f"{reverse(route, args=[plant.pk])}?form={form}&later=1"
    assert b"P-1" in signed_in.get(url).getvalue()
    monkeypatch.setattr(limit, {"csv": 0} if limit.endswith("CELLS") else 0)
    assert b"P-1" in downloaded(signed_in, answered(signed_in, url))


def test_an_answer_is_for_its_asker_while_they_have_the_role(plant, signed_in, monkeypatch):
    monkeypatch.setattr("equipment.storing.drafts.LARGEST_AT_ONCE", 0)
    file = b"Equipment,Date\nP-1,2020-03-25\nP-1,2020-03-26\nP-1,2020-03-27\nP-1,someday"
    batch, editor = new_batch(plant, "log.csv", file), member("editor", plant, Role.EDITOR)
    client = client_of(editor)
    url = f"{reverse('import_rejected', args=[plant.pk, batch.pk])}?form=csv&later=1"
    page = client.get(url)
    job = answered(client, url)
    assert b"someday" in downloaded(client, job)
    assert signed_in.get(job, {"download": 1}).status_code == 404
    ticket = re.search(r'name="ticket" value="(.*?)"', page.text)[1]
    assert signed_in.post(reverse("job_start"), {"ticket": ticket}).status_code == 404
    assert client.post(reverse("job_start"), {"ticket": ticket[1:]}).url == reverse("home")
    editor.memberships.update(role=Role.VIEWER)
    assert client.get(job, {"download": 1}).status_code == 403
    editor.memberships.all().delete()
    assert client.get(job, {"download": 1}).status_code == 404


def test_an_answer_goes_with_a_newer_one_after_a_day_or_with_its_plant(signed_in, plant, export):
    first = answered(signed_in, export)
    second = answered(signed_in, export)
    assert (signed_in.get(first).status_code, AnswerPart.objects.count()) == (404, 1)
    for hours, status in ((23, 200), (25, 404)):
        DBTaskResult.objects.update(finished_at=timezone.now() - datetime.timedelta(hours=hours))
        working.forget_old_answers()
        assert signed_in.get(second).status_code == status
    answered(signed_in, export)
    plant.delete()
    assert not AnswerPart.objects.exists()


def test_a_plant_that_is_deleted_under_a_job_does_not_stop_the_worker(
    transactional_db, signed_in, plant, export, monkeypatch, caplog
):
    started(signed_in, signed_in.get(export))
    monkeypatch.setattr(working, "_in_parts", lambda response: plant.delete() and [])
    with caplog.at_level("INFO", "fmdsite"):
        run_waiting_jobs()
    assert "deleted with its plant" in caplog.text


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), "No space left on device"),
        (MemoryError(), "ran out of memory"),
        (ZeroDivisionError(), "unexpected error"),
    ],
)
def test_a_job_that_failed_says_why_and_can_be_tried_again(
    error, reason, signed_in, export, monkeypatch
):
    def fail(*arguments):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr("fmdsite.spreadsheets.write_table", fail)
        page = signed_in.get(answered(signed_in, export))
    assert reason in page.text
    job = started(signed_in, page)
    run_waiting_jobs()
    assert b"P-1" in downloaded(signed_in, job)


def test_a_refusal_of_the_view_is_passed_on(signed_in, plant, monkeypatch):
    monkeypatch.setattr("analysis.views.plan._MOST_MACHINES", 0)
    url = f"{reverse('plan_export', args=[plant.pk])}?form=ics&later=1"
    assert "There is no date to export yet" in signed_in.get(answered(signed_in, url)).text


def test_a_backup_holds_no_earlier_answer_and_goes_with_any_plant(
    transactional_db, export, monkeypatch, tmp_path
):
    monkeypatch.setattr("fmdsite.accounts.views.backup._MOST_BYTES", 0)
    other, root = Plant.objects.create(name="South"), client_of(member("root", is_superuser=True))
    answered(root, export)
    job = root.post(f"{reverse('backup')}?later=1").url
    run_waiting_jobs()
    path = zipfile.ZipFile(io.BytesIO(downloaded(root, job))).extract("fmd.sqlite3", tmp_path)
    copy = sqlite3.connect(path)
    for table, count in (("equipment_plant", 2), ("accounts_answerpart", 0)):
        assert copy.execute(f"SELECT COUNT(*) FROM {table}").fetchone() == (count,)
    copy.close()
    other.delete()
    assert (root.get(job).status_code, AnswerPart.objects.count()) == (404, 1)


def test_a_long_comparison_is_kept_until_the_lives_change(plant, pump, monkeypatch):
    viewer = client_of(member("viewer", plant, Role.VIEWER))
    url = f"{reverse('equipment_tab', args=[plant.pk, pump.pk, 'laws'])}?law=exponential"
    ranking = re.compile(r"<tbody>.*?</tbody>", re.DOTALL)
    at_once = ranking.findall(viewer.get(url).text)
    assert len(at_once) == 3  # the ranking, the tests and the Kolmogorov–Smirnov table
    monkeypatch.setattr("analysis.views._comparing._MOST_LIVES", 5)
    assert "AICc" not in viewer.get(url).text
    job = answered(viewer, url)
    assert ranking.findall(viewer.get(job, headers=POLL).text) == at_once
    assert ranking.findall(viewer.get(job, follow=True).text) == at_once
    assert "AICc" not in viewer.get(url, headers={"Accept-Language": "fr"}).text
    pump.interventions.order_by("start").last().delete()
    assert "AICc" not in viewer.get(url).text


def test_repair_laws_and_a_machines_report_wait_alike(signed_in, plant, pump, monkeypatch):
    monkeypatch.setattr("analysis.views._comparing._MOST_LIVES", 5)
    for hours, row in enumerate(pump.interventions.all(), 1):
        row.downtime = hours
        row.save()
    repairs = f"{reverse('equipment_tab', args=[plant.pk, pump.pk, 'repairs'])}?compare=1"
    answered(signed_in, f"{repairs}&repair_law=lognormal")
    assert "repair_law=gamma" in signed_in.get(f"{repairs}&repair_law=lognormal").text
    report = f"{reverse('equipment_report', args=[plant.pk, pump.pk])}?form=xlsx&later=1"
    assert downloaded(signed_in, answered(signed_in, report)).startswith(b"PK")
