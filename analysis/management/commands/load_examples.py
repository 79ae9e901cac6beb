"""Stores the example plants."""

from typing import Any

from django.utils.translation import gettext_lazy

from analysis.examples.loading import load_examples
from fmdsite.database import prepare_database
from fmdsite.management._base import TranslatedCommand


class Command(TranslatedCommand):
    help = gettext_lazy("Add the example plants.")
    requires_system_checks = ["models"]  # with none, Django drops the flag --skip-checks

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        for plant in self.in_file_language(load_examples):
            self.stdout.write(plant.name)
