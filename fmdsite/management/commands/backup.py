"""Writes everything stored to one file."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from fmdsite.backups.archive import BackupError, is_backup, save_backup
from fmdsite.backups.contents import contents, is_empty
from fmdsite.database import prepare_database


class Command(BaseCommand):
    help = "Write everything stored to one file. The server may be running."
    requires_system_checks = []  # they would load every page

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
            raise CommandError(
                f"{file} cannot be written ({error.strerror}). Check its folder and the free space."
            ) from error
        self.stdout.write(f"Saved in {file} ({contents()}).")

    def _check_replaceable(self, file: Path) -> None:
        if not file.exists() or (file.is_file() and not file.stat().st_size):
            return
        if not is_backup(file):
            raise CommandError(f"{file} exists and is not a backup. Give the name of a new file.")
        if is_empty():  # as when a nightly task runs under another account
            raise CommandError(
                f"Nothing is stored, so {file} was not replaced. Check DATABASE_URL or "
                f"FMD_DATA_DIR: the data folder is {settings.DATA_DIR}."
            )
