"""Writes everything stored to one file."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmdsite.backups.archive import BackupError, is_backup, save_backup
from fmdsite.backups.contents import contents, is_empty
from fmdsite.database import prepare_database
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import cause_of


class Command(TranslatedCommand):
    help = gettext_lazy("Write everything stored to one file. The server may be running.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="such as fmd-backup.zip")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        prepare_database()
        try:
            self._check_replaceable(file)
            save_backup(file)
        except BackupError as error:
            raise CommandError(error) from error
        except OSError as error:
            text = _("%(file)s cannot be written (%(cause)s). Check its folder and the free space.")
            raise CommandError(text % {"file": file, "cause": cause_of(error)}) from error
        text = _("Saved in %(file)s (%(contents)s).")
        self.stdout.write(text % {"file": file, "contents": contents()})

    def _check_replaceable(self, file: Path) -> None:
        if not file.exists() or (file.is_file() and not file.stat().st_size):
            return
        if not is_backup(file):
            text = _("%(file)s exists and is not a backup. Give the name of a new file.")
            raise CommandError(text % {"file": file})
        if is_empty():  # as when a nightly task runs under another account
            text = _(
                "Nothing is stored, so %(file)s was not replaced. Check DATABASE_URL or "
                "FMD_DATA_DIR: the data folder is %(folder)s."
            )
            raise CommandError(text % {"file": file, "folder": settings.DATA_DIR})
