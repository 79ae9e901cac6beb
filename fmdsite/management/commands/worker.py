"""Runs long jobs for the servers that share this database."""

import contextlib
from typing import Any

from django.core.management.base import BaseCommand

from fmdsite.database import prepare_database
from fmdsite.workers import work


class Command(BaseCommand):
    help = "Run long jobs, such as imports, and serve no pages. `serve` starts a worker itself."
    requires_system_checks = []  # they would load every page

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        self.stdout.write("Waiting for jobs (Ctrl+C stops it).")
        self.stdout.flush()
        with contextlib.suppress(KeyboardInterrupt):
            work()
