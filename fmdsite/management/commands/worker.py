"""Runs long jobs for the servers that share this database."""

import contextlib
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmdsite.database import prepare_database
from fmdsite.management._base import TranslatedCommand
from fmdsite.workers import work


class Command(TranslatedCommand):
    help = gettext_lazy("Run long jobs, such as imports, and serve no pages.")

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        self.stdout.write(_("Waiting for jobs (Ctrl+C stops it)."))
        self.stdout.flush()
        # A job is done for a user of the pages, not for the reader of this terminal.
        with contextlib.suppress(KeyboardInterrupt), translation.override(settings.LANGUAGE_CODE):
            work()
