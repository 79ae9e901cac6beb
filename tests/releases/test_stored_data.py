"""What users stored with a release opens whole."""

import contextlib
import csv
import datetime
import gzip
import io
import json
import os
import sqlite3
import subprocess
import sys

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from analysis.models.plan import Decision
from analysis.models.report import Report
from analysis.studies.tasks import plant_tasks
from equipment.models import Equipment, Intervention, Plant
from tests.accounts import client_of
from tests.analysis.reports.test_forms import text_of
from tests.reference import ROOT
from tests.releases.samples import RELEASES

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
OWN_TABLES = ("equipment_", "analysis_", "accounts_", "auth_user")


def run(*arguments):
    call_command(*map(str, arguments), stdout=(printed := io.StringIO()))
    return printed.getvalue()


def on_sqlite(folder, *arguments):
    own = {"DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "fmdsite.settings"}
    subprocess.run(
        [sys.executable, "manage.py", *arguments],
        cwd=ROOT,
        env=os.environ | own | {"FMD_DATA_DIR": str(folder)},
        check=True,
        capture_output=True,
    )


def tables_of(path):
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            name: [dict(row) for row in database.execute(f'SELECT * FROM "{name}" ORDER BY 1')]
            for (name,) in names
            if name.startswith(OWN_TABLES)
        }


def assert_holds(now, then):
    """Every row of `then`, in order, whatever columns were added since."""
    assert len(now) == len(then)
    assert [{name: new[name] for name in old} for new, old in zip(now, then, strict=True)] == then


def rows_of(export):
    with export.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_data_folder_is_upgraded_with_every_value_kept(release, tmp_path):
    database, export = tmp_path / "fmd.sqlite3", tmp_path / "export.csv"
    database.write_bytes(gzip.decompress((release / "fmd.sqlite3.gz").read_bytes()))
    before = tables_of(database)
    assert len(before["equipment_intervention"]) == 729
    on_sqlite(tmp_path, "export_history", "--plant", "Imported", "--output", export)
    after = tables_of(database)
    for name, rows in before.items():
        assert_holds(after[name], rows)
    assert {(each["meter_unit"], each["tbf_unit"]) for each in after["equipment_equipment"]} == {
        ("h", "h")
    }
    assert after["analysis_partcost"] == after["accounts_answerpart"] == []
    assert_holds(rows_of(export), rows_of(release / "export.csv"))


@pytest.mark.tour
def test_a_backup_is_restored_and_its_pages_and_reports_open(
    release, transactional_db, settings, tmp_path, monkeypatch
):
    settings.DATA_DIR = tmp_path
    run("restore", release / "backup.zip")
    counts = Plant.objects.count(), Intervention.objects.count(), Decision.objects.count()
    assert counts == (8, 729, 15)

    report = Report.objects.get()
    assert report.detailed == 1
    assert report.title in Client().get("/shared/sample-link/").text
    admin = client_of(User.objects.get(username="admin"))
    saved = reverse("report_file", args=[report.plant_id, report.pk, 1])
    assert b"".join(admin.get(saved, {"form": "docx"})).startswith(b"PK")
    for page in ("overview", "plan", "plan_advice", "plan_calendar", "risk", "changes"):
        assert admin.get(reverse(page, args=[report.plant_id])).status_code == 200, page

    # Seven of its decisions set an interval, and the job marked done was the boiler's overhaul.
    later = datetime.datetime(2027, 1, 4, tzinfo=datetime.UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: later)
    tasks = {one.code: one for one in plant_tasks(Plant.objects.get(pk=1)).tasks if one.decided}
    assert sorted(tasks) == ["B-1", "C-2", "CAP-1", "P-101", "P-102", "P-103", "P-201"]
    assert (tasks["CAP-1"].origin, tasks["P-101"].origin) == ("typed", "advised")
    assert tasks["B-1"].task == "Overhaul"
    assert tasks["B-1"].last == datetime.date(2026, 12, 21)

    # The file of a stored import still knows its rows, one corrected and one deleted by hand.
    imported = Plant.objects.get(name="Imported")
    (again := tmp_path / "again.csv").write_bytes(imported.batches.get().file())
    outcome = json.loads(run("import_history", again, "--plant", "Imported", "--json"))
    assert (outcome["created"], outcome["updated"]) == (0, 0)


def with_control_characters(release, folder):
    """Its database, with what its forms, its API and its importer let in."""
    path = folder / "fmd.sqlite3"
    path.write_bytes(gzip.decompress((release / "fmd.sqlite3.gz").read_bytes()))
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        (snapshot,) = database.execute("SELECT snapshot FROM analysis_version").fetchone()
        assert "P-101" in snapshot
        machine = "UPDATE equipment_equipment SET code = ?, key = ? WHERE plant_id = 1 AND code = ?"
        for statement, *values in (
            (machine, "P-\x01101", "p-\x01101", "P-102"),
            (machine, "P-10\x003", "p-10\x003", "P-103"),
            (machine, "\x07", "\x07", "P-201"),
            ("UPDATE equipment_plant SET name = ? WHERE id = 1", "Imported\x1b"),
            ("UPDATE equipment_intervention SET description = ?", "Seal\0\x0bworn\n\uffffout"),
            ("UPDATE analysis_report SET codes = ?", json.dumps(["P-\x01101", "B-\x001\ud800"])),
            ("UPDATE analysis_version SET snapshot = ?", snapshot.replace("P-1", "P-\\u00011")),
            ("UPDATE analysis_failuremode SET source = ?", json.dumps([0, "é\x01", "a\\b", ""])),
        ):
            assert database.execute(statement, values).rowcount, statement
    return path, json.loads(snapshot)


@pytest.mark.tour
def test_an_upgrade_cleans_stored_text_and_loses_no_row(release, tmp_path):
    database, snapshot = with_control_characters(release, tmp_path)
    before = tables_of(database)
    on_sqlite(tmp_path, "migrate", "--skip-checks")
    after = tables_of(database)
    assert {name: len(after[name]) for name in before} == {n: len(before[n]) for n in before}

    def changed(table, *names):
        pairs = zip(before[table], after[table], strict=True)
        return {
            tuple(new[name] for name in names) for old, new in pairs if old.items() - new.items()
        }

    assert changed("equipment_equipment", "code", "key") == {
        ("P-101 (2)", "p-101(2)"),
        ("P-103", "p-103"),
        ("?", "?"),
    }
    assert changed("equipment_plant", "name") == {("Imported (2)",)}
    assert changed("equipment_intervention", "description") == {("Seal worn\nout",)}
    assert changed("analysis_report", "codes") == {('["P-101 (2)", "B-1"]',)}
    assert changed("analysis_failuremode", "source") == {(json.dumps([0, "é", "a\\b", ""]),)}
    assert json.loads(after["analysis_version"][0]["snapshot"]) == snapshot


@pytest.mark.tour
def test_text_with_control_characters_is_restored_and_printed(
    release, transactional_db, settings, tmp_path
):
    """On PostgreSQL, this is the move from SQLite."""
    settings.DATA_DIR = tmp_path
    (old := tmp_path / "old").mkdir()
    run("restore", with_control_characters(release, old)[0])
    assert Intervention.objects.filter(description="Seal worn\nout").count() == 729
    admin, report = client_of(User.objects.get(username="admin")), Report.objects.get()
    saved = reverse("report_file", args=[report.plant_id, report.pk, 1])
    assert "P-101" in text_of("pdf", admin.get(saved, {"form": "pdf"}).getvalue())
    machine = Equipment.objects.get(code="P-101 (2)")
    new = admin.get(reverse("equipment_report", args=[1, machine.pk]), {"form": "pdf"})
    assert "P-101 (2)" in text_of("pdf", new.getvalue())


def test_an_export_is_read_back_unchanged(release, db, monkeypatch, tmp_path):
    monkeypatch.setattr("fmdsite.database.call_command", lambda *args, **options: None)
    run("import_history", release / "export.csv", "--plant", "Again")
    run("export_history", "--plant", "Again", "--output", tmp_path / "export.csv")
    assert_holds(rows_of(tmp_path / "export.csv"), rows_of(release / "export.csv"))
