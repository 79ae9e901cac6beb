"""A backup is a zip that holds one SQLite database, whichever engine it was made from.

That database lists its own migrations, so any later release can upgrade it and then read it.
"""

import contextlib
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from django.apps import apps
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db import DatabaseError, connection
from django.utils.translation import gettext as _

from fmdsite._stored_text import OF_THE_SERVER, clean_stored_text
from fmdsite.backups import tables
from fmdsite.database import copy_sqlite, needs_migration

DATABASE = "fmd.sqlite3"
_SQLITE_MARK = b"SQLite format 3\0"


class BackupError(Exception):
    """The message says why a file cannot be made or used."""


def write_backup(target: IO[bytes]) -> None:
    """Safe while others write: it holds the data as it was at one moment."""
    with _scratch() as copy:
        if connection.vendor == "sqlite":
            copy_sqlite(Path(connection.settings_dict["NAME"]), copy)
        else:
            _migrate(copy)
            tables.copy_from_postgresql(copy)
        _leave_out(copy)
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            archive.write(copy, DATABASE)


def save_backup(path: Path) -> None:
    """An earlier file of that name stays until the new one is whole."""
    handle, partial = tempfile.mkstemp(".partial", path.name, path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            write_backup(file)
            file.flush()
            os.fsync(handle)
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)


def is_backup(path: Path) -> bool:
    with contextlib.suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return DATABASE in archive.namelist()
    return False


@contextlib.contextmanager
def opened_backup(path: Path) -> Iterator[Path]:
    """A checked, upgraded and cleaned copy of a backup's database, or of a bare SQLite file."""
    with _scratch() as copy:
        try:
            _unpack(path, copy)
            _check(copy)
        except (zipfile.BadZipFile, zlib.error, EOFError, sqlite3.Error, DatabaseError) as error:
            text = _("%(file)s is damaged (%(cause)s). Use another backup.")
            raise BackupError(text % {"file": path, "cause": error}) from error
        with tables.connected_to(copy) as database:
            outdated = needs_migration(database)
        if outdated:
            _migrate(copy)
        with tables.connected_to(copy) as database:
            clean_stored_text(apps, database)
        _leave_out(copy)
        yield copy


def replace_data(copy: Path) -> None:
    """Put an opened backup in the place of all that is stored, wholly or not at all."""
    if connection.vendor == "sqlite":
        connection.close()
        copy_sqlite(copy, Path(connection.settings_dict["NAME"]))
    else:
        tables.copy_into_postgresql(copy)
    ContentType.objects.clear_cache()


@contextlib.contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fmd-", ignore_cleanup_errors=True) as folder:
        yield Path(folder) / DATABASE


def _unpack(path: Path, copy: Path) -> None:
    with path.open("rb") as file:
        bare = file.read(len(_SQLITE_MARK)) == _SQLITE_MARK
    if bare:
        copy_sqlite(path, copy)
    elif is_backup(path):
        with zipfile.ZipFile(path) as archive, copy.open("wb") as unpacked:
            shutil.copyfileobj(archive.open(DATABASE), unpacked)
    else:
        text = _("%(file)s is not a backup of FMD Workbench, or was cut short.")
        raise BackupError(text % {"file": path})


def _check(copy: Path) -> None:
    with contextlib.closing(sqlite3.connect(copy)) as database:
        (verdict,) = database.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            raise sqlite3.DatabaseError(verdict)
        names = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
    if not names >= {"django_migrations", "equipment_plant"}:
        raise BackupError(_("This database does not come from FMD Workbench."))


def _migrate(copy: Path) -> None:
    """In a process for which `copy` is the only database, so no migration can touch another."""
    environment = os.environ | {
        "FMD_DATA_DIR": str(copy.parent),
        "DATABASE_URL": "",
        "DJANGO_SETTINGS_MODULE": "fmdsite.settings",
        "PYTHONIOENCODING": "utf-8",
    }
    command = [sys.executable, "-m", "django", "migrate", "--skip-checks"]
    done = subprocess.run(
        command, env=environment, cwd=settings.PACKAGE.parent, capture_output=True, check=False
    )
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        text = _("The backup's database could not be brought up to date: %(cause)s")
        raise BackupError(text % {"cause": cause})


def _leave_out(copy: Path) -> None:
    with contextlib.closing(sqlite3.connect(copy, isolation_level=None)) as database:
        for label in OF_THE_SERVER:
            database.execute(f'DELETE FROM "{apps.get_model(label)._meta.db_table}"')
        database.execute("VACUUM")  # deleted rows would stay readable in the file
