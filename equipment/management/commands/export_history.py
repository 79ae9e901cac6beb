import argparse
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from equipment.models import Plant
from equipment.resources import EquipmentExport, HistoryExport
from fmdsite.database import prepare_database
from fmdsite.display import number
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import cause_of
from fmdsite.spreadsheets import FORMS, write_table


class Command(TranslatedCommand):
    help = gettext_lazy("Write a plant's history to a file that can be imported again.")
    requires_system_checks = ["models"]  # with none, Django drops the flag --skip-checks

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--plant", required=True, metavar="NAME")
        add("--output", required=True, type=Path, metavar="X.csv|X.xlsx")
        add("--content", choices=("history", "equipment"), default="history", help="what to write")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["output"]
        form = path.suffix.lower().removeprefix(".")
        if form not in FORMS:
            raise CommandError(_("--output must end in .csv or .xlsx."))
        prepare_database()
        plant = Plant.objects.filter(name=options["plant"].strip()).first()
        if plant is None:
            names = ", ".join(Plant.objects.values_list("name", flat=True)) or _("none yet")
            text = _("--plant: there is no plant “%(name)s”. Plants: %(known)s.")
            raise CommandError(text % {"name": options["plant"], "known": names})
        try:
            count = self.in_file_language(lambda: _write(plant, options["content"], path, form))
        except OSError as error:
            text = _("%(file)s cannot be written: %(cause)s.")
            raise CommandError(text % {"file": path, "cause": cause_of(error)}) from error
        text = ngettext(
            "%(count)s row written to %(file)s", "%(count)s rows written to %(file)s", count
        )
        self.stdout.write(text % {"count": number(count), "file": path})


def _write(plant: Plant, content: str, path: Path, form: str) -> int:
    history = content == "history"
    resource = HistoryExport() if history else EquipmentExport()
    rows = plant.interventions.all() if history else plant.equipment.all()
    with path.open("wb") as out:
        write_table(out, form, resource.headings(rows), resource.lines(rows))
    return rows.count()
