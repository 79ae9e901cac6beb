"""Brings the database up to date before a command uses it."""

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError


def prepare_database() -> None:
    try:
        call_command("migrate", interactive=False, verbosity=0)
        call_command("createcachetable", verbosity=0)
    except OperationalError as error:
        raise CommandError(
            f"The database cannot be opened ({error}). Check that {settings.DATA_DIR} can be "
            "written to, or choose another folder with FMD_DATA_DIR."
        ) from error
