"""Puts a backup in the place of what is stored."""

import sqlite3
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.db import DatabaseError, connection
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmdsite.backups.archive import BackupError, opened_backup, replace_data, save_backup
from fmdsite.backups.contents import contents, is_empty
from fmdsite.database import prepare_database, safety_copy_path
from fmdsite.jobs import any_job_running
from fmdsite.locks import folder_lock
from fmdsite.management._base import TranslatedCommand

ASK = gettext_lazy("Add --overwrite to replace it.")


class Command(TranslatedCommand):
    help = gettext_lazy("Restore a backup made by this release or an earlier one.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--overwrite", action="store_true", help="replace what is stored, keeping a copy of it"
        )

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            with opened_backup(file) as backup:
                self._make_room(overwrite)
                replace_data(backup)
        except BackupError as error:
            raise CommandError(error) from error
        except (OSError, DatabaseError, sqlite3.Error) as error:
            raise CommandError(_("Nothing was restored: %(cause)s") % {"cause": error}) from error
        text = _("Restored from %(file)s (%(contents)s).")
        self.stdout.write(text % {"file": file, "contents": contents()})

    def _make_room(self, overwrite: bool) -> None:
        try:
            prepare_database()
            if is_empty():
                return
            if not overwrite:
                text = _("There is data here already (%(contents)s).") % {"contents": contents()}
                raise BackupError(f"{text} {ASK}")
            if any_job_running():
                raise BackupError(_("An import or another job is running. Wait until it ends."))
            kept = safety_copy_path("before-restore", ".zip")
            save_backup(kept)
        except (CommandError, DatabaseError, sqlite3.Error) as error:
            if settings.POSTGRESQL:
                raise
            if not overwrite:
                raise CommandError(f"{error} {ASK}") from error
            kept = _set_aside()
        self.stdout.write(_("What was stored before is kept in %(file)s") % {"file": kept})


def _set_aside() -> Path:
    """Move away a SQLite database that is damaged, or that a later release wrote."""
    connection.close()
    kept = safety_copy_path("unreadable", ".sqlite3")
    with folder_lock("serve", wait=False) as stopped:
        if not stopped:
            raise BackupError(
                _("The database cannot be read. Stop the server, then restore again.")
            )
        for suffix in ("", "-wal", "-shm"):
            part = Path(f"{connection.settings_dict['NAME']}{suffix}")
            if part.exists():
                part.replace(f"{kept}{suffix}")
    return kept
