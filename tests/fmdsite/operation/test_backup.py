"""Backups, restoring them, and the copy before a migration."""

import contextlib
import datetime
import io
import sqlite3
import zipfile

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.db import connection, connections
from django.urls import reverse

from equipment.models import Document, Equipment, Intervention, Plant
from equipment.storing.batches import new_batch
from fmdsite.backups.archive import DATABASE
from fmdsite.database import prepare_database
from tests.accounts import client_of, member
from tests.documents import attach

MANUAL = bytes(range(256)) * 1000
FORGET_SESSIONS = "DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'"


def run(*arguments):
    call_command(*arguments, stdout=(printed := io.StringIO()))
    return printed.getvalue()


def everything():
    own = ("auth", "accounts", "equipment", "analysis")
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for label in own
        for model in apps.get_app_config(label).get_models(include_auto_created=True)
        if model._meta.model_name != "sharedkey"
    }


def altered(backup, script):
    """The backup's database as a bare file, after these statements."""
    with zipfile.ZipFile(backup) as archive:
        path = archive.extract(DATABASE, backup.parent)
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return path


@pytest.fixture
def backup(transactional_db, settings, plant, signed_in, add_machine, tmp_path):
    settings.DATA_DIR = tmp_path
    pump = add_machine("=1+1 مضخة", [100, 1 / 3], total_cost=0.1, maker="KSB")
    attach(pump, "manual.pdf", "manual", MANUAL)
    add_machine("DELETED").delete()
    new_batch(plant, "history.xlsx", bytes(range(256)), counts={"created": 3})
    run("backup", tmp_path / "fmd.zip")
    return tmp_path / "fmd.zip"


def test_restoring_gives_back_every_row_and_never_overwrites_unasked(backup, plant, tmp_path):
    before = everything()
    Equipment.objects.all().delete()
    with pytest.raises(CommandError, match=r"plants: 1, interventions: 0.*--overwrite"):
        run("restore", backup)
    assert not Equipment.objects.exists()
    printed = run("restore", backup, "--overwrite")
    assert everything() == before
    assert Document.objects.get().file() == MANUAL
    assert not Session.objects.exists()
    (kept,) = (tmp_path / "backups").iterdir()
    assert str(kept) in printed
    deleted = Equipment.history.filter(code="DELETED").first().id
    assert Equipment.objects.create(plant=plant, code="NEW").pk > deleted


def test_restoring_gives_back_tasks_readings_actions_and_reviews(backup, plant, tmp_path):
    pump, day = Equipment.objects.get(), datetime.date(2025, 3, 4)
    task = pump.tasks.create(name="Round", interval=2, unit="w", routine={"days": 14})
    task.done.create(equipment=pump, day=day)
    point = pump.measuring_points.create(parameter="Vibration", limit=7.1, round=task)
    point.readings.create(taken=datetime.datetime(2025, 3, 4, 8, 30), value=1 / 3)
    pump.taken_actions.create(kind="repeat_failures", why_1="Misaligned", rows=[1, 2], due=day)
    plant.reviewnotes.create(period="2025-03", comment="Un mois calme", equipment=pump)
    plant.reviewtargets.create(indicator="availability", value=0.98)
    before = everything()
    run("backup", tmp_path / "later.zip")
    Plant.objects.all().delete()
    assert not everything()["analysis.ConditionReading"]
    run("restore", tmp_path / "later.zip", "--overwrite")
    assert everything() == before


@pytest.mark.tour
def test_a_backup_of_an_earlier_release_is_upgraded_into_an_empty_database(backup):
    earlier = altered(backup, FORGET_SESSIONS)
    call_command("flush", interactive=False)
    assert "plants: 1, interventions: 3, accounts: 1" in run("restore", earlier)
    assert Session.objects.count() == 0  # its table is back


def test_restoring_cleans_the_text_of_a_backup_that_needs_no_upgrade(backup, plant):
    script = """
        UPDATE equipment_intervention SET cause = 'We' || char(0) || 'ar';
        UPDATE equipment_importbatch SET counts = '{"created": 3, "sheet": "A\\u0000\\ud83d"}';
        UPDATE auth_user SET password = password || char(1);
    """
    run("restore", altered(backup, script), "--overwrite")
    assert set(plant.interventions.values_list("cause", flat=True)) == {"Wear"}
    assert plant.batches.get().counts == {"created": 3, "sheet": "A"}
    assert apps.get_model("auth.User").objects.get().password.endswith("\x01")


def test_a_file_that_cannot_be_restored_is_named_and_changes_nothing(backup, tmp_path):
    whole, before = backup.read_bytes(), everything()
    later = "INSERT INTO django_migrations VALUES (999, 'equipment', '9999_future', '2099-01-01')"
    for content, cause in [
        (b"Date;Machine", "not a backup"),
        (whole[:-100], "cut short"),
        (whole[:2000] + bytes(50) + whole[2050:], "damaged"),
        (b"SQLite format 3\0" + bytes(5000), "damaged"),
    ]:
        (tmp_path / "wrong").write_bytes(content)
        with pytest.raises(CommandError, match=cause):
            run("restore", tmp_path / "wrong", "--overwrite")
    with pytest.raises(CommandError, match="later release"):
        run("restore", altered(backup, later), "--overwrite")
    with pytest.raises(CommandError, match="No such file"):
        run("restore", tmp_path / "absent.zip", "--overwrite")
    assert everything() == before


def test_a_backup_replaces_neither_another_file_nor_a_backup_by_nothing(backup, tmp_path):
    (tmp_path / "history.csv").write_bytes(b"Date;Machine")
    with pytest.raises(CommandError, match="is not a backup"):
        run("backup", tmp_path / "history.csv")
    call_command("flush", interactive=False)
    with pytest.raises(CommandError, match="Nothing is stored"):
        run("backup", backup)


def test_a_download_while_another_writes_holds_only_what_is_committed(
    transactional_db, plant, tmp_path
):
    root = client_of(member("root", is_superuser=True))
    with contextlib.closing(connections.create_connection("default")) as other:
        other.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)
        other.cursor().execute("UPDATE equipment_plant SET name = 'Half done'")
        (tmp_path / "fmd.zip").write_bytes(root.post(reverse("backup")).getvalue())
    with contextlib.closing(sqlite3.connect(altered(tmp_path / "fmd.zip", ""))) as copy:
        assert copy.execute("SELECT name FROM equipment_plant").fetchall() == [("North works",)]
        assert copy.execute("SELECT * FROM django_session").fetchall() == []


def test_sqlite_is_copied_before_a_migration_and_only_then(backup, settings, tmp_path):
    if settings.POSTGRESQL:
        pytest.skip("about SQLite")
    prepare_database()
    assert not (tmp_path / "backups").exists()
    connection.connection.executescript(FORGET_SESSIONS)
    prepare_database()
    (path,) = (tmp_path / "backups").iterdir()
    with contextlib.closing(sqlite3.connect(path)) as copy:
        tables = {name for (name,) in copy.execute("SELECT name FROM sqlite_master")}
        assert copy.execute("SELECT name FROM equipment_plant").fetchall() == [("North works",)]
    assert "django_session" not in tables


def on_sqlite(start, folder, *command):
    own = {"DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "fmdsite.settings"}
    process = start("manage.py", *command, FMD_DATA_DIR=str(folder), **own)
    printed, _errors = process.communicate()
    assert process.returncode == 0, printed
    return printed


@pytest.mark.tour
def test_a_damaged_database_is_set_aside_and_replaced(backup, start, tmp_path):
    (tmp_path / DATABASE).write_bytes(b"not a database" * 100)
    assert "interventions: 3" in on_sqlite(start, tmp_path, "restore", backup, "--overwrite")
    (kept,) = (tmp_path / "backups").iterdir()
    assert kept.read_bytes() == b"not a database" * 100


def test_a_plant_moves_from_sqlite_to_postgresql(start, settings, tmp_path):
    if not settings.POSTGRESQL:
        pytest.skip("needs DATABASE_URL")
    on_sqlite(start, tmp_path, "load_examples")
    saved = on_sqlite(start, tmp_path, "backup", tmp_path / "fmd.zip")
    assert run("restore", tmp_path / "fmd.zip").split("(")[-1] == saved.split("(")[-1]
    with contextlib.closing(sqlite3.connect(tmp_path / DATABASE)) as source:
        rows = source.execute("SELECT start, downtime FROM equipment_intervention ORDER BY id")
        moved = Intervention.objects.order_by("pk").values_list("start", "downtime")
        assert [(when and str(when), downtime) for when, downtime in moved] == rows.fetchall()
    assert Plant.objects.create(name="New").pk == Plant.objects.count()


def test_a_restore_that_postgresql_refuses_halfway_changes_nothing(backup, settings):
    if not settings.POSTGRESQL:
        pytest.skip("needs DATABASE_URL")
    before = everything()
    too_long = altered(backup, "UPDATE equipment_equipment SET name = hex(zeroblob(300))")
    with pytest.raises(CommandError, match=r"Nothing was restored.*equipment_equipment"):
        run("restore", too_long, "--overwrite")
    assert everything() == before
