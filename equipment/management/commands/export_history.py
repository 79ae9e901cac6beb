import argparse
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from equipment.models import Plant
from equipment.resources import EquipmentExport, HistoryExport
from fmdsite.database import prepare_database
from fmdsite.spreadsheets import FORMS, write_table


class Command(BaseCommand):
    help = "Write a plant's history to a file that import_history reads back unchanged."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--plant", required=True, metavar="NAME")
        add("--output", required=True, type=Path, metavar="X.csv|X.xlsx")
        add("--content", choices=("history", "equipment"), default="history", help="what to write")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["output"]
        form = path.suffix.lower().removeprefix(".")
        if form not in FORMS:
            raise CommandError("--output must end in .csv or .xlsx.")
        prepare_database()
        plant = Plant.objects.filter(name=options["plant"].strip()).first()
        if plant is None:
            names = ", ".join(Plant.objects.values_list("name", flat=True)) or "none yet"
            raise CommandError(f"--plant: there is no plant “{options['plant']}”. Plants: {names}.")
        history = options["content"] == "history"
        resource = HistoryExport() if history else EquipmentExport()
        rows = plant.interventions.all() if history else plant.equipment.all()
        try:
            with path.open("wb") as out:
                write_table(out, form, resource.headings(rows), resource.lines(rows))
        except OSError as error:
            raise CommandError(f"{path} cannot be written: {error.strerror}.") from error
        self.stdout.write(f"{rows.count()} rows written to {path}")
