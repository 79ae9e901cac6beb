"""Brings the database up to date before a command uses it."""

import contextlib
import logging
import sqlite3
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from django.utils.translation import gettext as _

from fmdsite.accounts.models import SharedKey
from fmdsite.caching.triggers import watch_changes
from fmdsite.datafolder import new_secret
from fmdsite.locks import database_lock

logger = logging.getLogger(__name__)


class LaterReleaseError(CommandError):
    def __init__(self) -> None:
        super().__init__(
            _("This data was written by a later release of FMD Workbench. Install that release.")
        )


def prepare_database() -> None:
    """Several processes may do this at once."""
    try:
        with database_lock("migrate", wait=True):
            if needs_migration(connection):
                call_command("migrate", interactive=False, verbosity=0)
            watch_changes(connection.alias)
            if settings.POSTGRESQL:
                call_command("createcachetable", verbosity=0)
                key, _new = SharedKey.objects.get_or_create(pk=1, defaults={"value": new_secret()})
                settings.SECRET_KEY = key.value
    except (DatabaseError, OSError) as error:
        if settings.POSTGRESQL:
            cure = _("Check DATABASE_URL, and that PostgreSQL is running.")
        else:
            cure = _(
                "Check that %(folder)s can be written to, or choose another folder with "
                "FMD_DATA_DIR. If the file is damaged, `restore` puts a backup in its place."
            ) % {"folder": settings.DATA_DIR}
        refusal = _("The database cannot be opened (%(cause)s).") % {"cause": error}
        raise CommandError(f"{refusal} {cure}") from error


def needs_migration(database: BaseDatabaseWrapper) -> bool:
    executor = MigrationExecutor(database)
    loader = executor.loader
    squashed = {old for migration in loader.replacements.values() for old in migration.replaces}
    known = {*loader.disk_migrations, *squashed}
    if any(key not in known for key in loader.applied_migrations if key[0] in loader.migrated_apps):
        raise LaterReleaseError
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))


def copy_before_migration(using: str, plan: Any = None, **signal: Any) -> None:
    database = connections[using]
    if plan and database.vendor == "sqlite" and MigrationRecorder(database).applied_migrations():
        copy = safety_copy_path("before-upgrade", ".sqlite3")
        copy_sqlite(Path(database.settings_dict["NAME"]), copy)
        logger.warning("The database is being upgraded. It was first copied to %s", copy)


def safety_copy_path(reason: str, suffix: str) -> Path:
    folder = settings.DATA_DIR / "backups"
    folder.mkdir(exist_ok=True)
    return folder / f"{reason}-{timezone.now():%Y%m%d-%H%M%S-%f}{suffix}"


def copy_sqlite(source: Path, target: Path) -> None:
    """As it was at one moment, whoever is writing. The target changes wholly or not at all."""
    with (
        contextlib.closing(sqlite3.connect(source)) as reading,
        contextlib.closing(sqlite3.connect(target)) as writing,
    ):
        reading.backup(writing)
