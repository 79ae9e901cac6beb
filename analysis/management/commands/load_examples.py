"""Stores the example plants."""

from typing import Any

from django.core.management.base import BaseCommand

from analysis.examples.loading import load_examples
from fmdsite.database import prepare_database


class Command(BaseCommand):
    help = "Add the example plants: five published studies and a simulated plant."

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        for plant in load_examples():
            self.stdout.write(plant.name)
