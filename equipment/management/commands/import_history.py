import argparse
import json
from functools import partial
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from equipment._proposals.jobs import first_to_read
from equipment._proposals.storing import read_descriptions
from equipment.importing import Options, Reading, add_options, options_from
from equipment.management._questions import answers_json
from equipment.management.reading import (
    _notes_on,
    _tally,
    file_bytes,
    settled_reading,
)
from equipment.models import Content, ImportBatch, Plant
from equipment.storing.batches import store_batch
from equipment.storing.outcome import Outcome
from equipment.storing.profiles import _over, read_batch
from equipment.storing.sentences import outcome_sentences
from fmdsite import display
from fmdsite._text import clean_text
from fmdsite.database import prepare_database
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import labelled


class Command(TranslatedCommand):
    help = gettext_lazy("Store a history, a list of equipment or meter readings in a plant.")
    requires_system_checks = ["models"]  # with none, Django drops the flag --skip-checks

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path)
        add("--plant", required=True, metavar="NAME", help="created if there is none of this name")
        add("--content", choices=Content.values, help="what the file holds, if it is misjudged")
        add(
            "--overlap",
            choices=ImportBatch.Overlap.values,
            default=ImportBatch.Overlap.MERGE.value,
            help="rows already stored: update them but keep what was done by hand (merge, the "
            "default), update them regardless (overwrite), or store them again (add)",
        )
        add("--forget", action="store_true", help="do not use the remembered mapping")
        add("--json", action="store_true", help="print the result as JSON")
        add_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        # Apart, so that the file's rows have left memory before the plant's are read.
        batch = self._store(options)
        if (since := first_to_read(batch)) is not None:
            read_descriptions(batch.plant, since=since)

    def _store(self, options: dict[str, Any]) -> ImportBatch:
        plant = _plant(options["plant"].strip())
        batch = ImportBatch(
            plant=plant,
            file_name=clean_text(options["file"].name)[-255:],
            content=options["content"] or "",
            options=options_from(options).to_json(),
            overlap=options["overlap"],
            recalled=False if options["forget"] else None,
        )
        data = file_bytes(options["file"])
        reading = settled_reading(
            data,
            batch.file_name,
            options_from(options),
            partial(_read, batch),
            options["accept_guesses"],
        )
        with transaction.atomic():
            batch.plant, _created = Plant.objects.get_or_create(name=plant.name)
            batch.save()
            batch.keep_file(data)
            outcome = store_batch(batch, reading, propose=False)
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(reading, outcome)))
        else:
            self.stdout.write("\n".join(_as_lines(batch, reading, outcome)))
        return batch


def _read(batch: ImportBatch, data: bytes, _name: str, options: Options) -> Reading:
    """The batch keeps the options, over any that were recalled for it."""
    batch.options = _over(options, Options.from_json(batch.options)).to_json()
    return read_batch(batch, data)


def _plant(name: str) -> Plant:
    """A new plant is saved only with its first rows."""
    if plant := Plant.objects.filter(name=name).first():
        return plant
    plant = Plant(name=name)
    try:
        plant.full_clean()
    except ValidationError as error:
        raise CommandError(labelled("--plant", " ".join(error.messages))) from error
    return plant


def _as_json(reading: Reading, outcome: Outcome) -> dict[str, Any]:
    counts = reading.counts
    return outcome.counts() | {
        "rows": {"read": counts.read, "accepted": counts.accepted, "rejected": counts.rejected},
        "assumptions": reading.assumptions,
        "questions": answers_json(reading.answered),
        "unused_columns": [column.heading for column in reading.unused],
        "problems": [
            {"row": each.row, "column": each.column, "message": each.message}
            for each in reading.problems
        ],
    }


def _as_lines(batch: ImportBatch, reading: Reading, outcome: Outcome) -> list[str]:
    totals, period = reading.totals, display.UNKNOWN
    if totals.first:
        dates = {"first": display.day(totals.first), "last": display.day(totals.last)}
        period = _("From %(first)s to %(last)s") % dates
    table = {
        _("Machines"): display.number(totals.equipment),
        _("Period"): period,
        _("Downtime"): display.duration(totals.downtime),
        _("Cost"): display.money(totals.cost, batch.plant.currency),
        _("Rows created"): display.number(outcome.created),
        _("Rows updated"): display.number(outcome.updated),
        _("Rows unchanged"): display.number(outcome.unchanged),
    }
    width = max(map(len, table))
    recalled = [_("Read like the last file with these headings (--forget to start afresh).")]
    return [
        labelled(batch.file_name, f"{_tally(reading)}."),
        *(f"{label:{width}}  {value}" for label, value in table.items()),
        *outcome_sentences(outcome.counts(), batch.overlap),
        *(recalled if batch.recalled else []),
        *_notes_on(reading),
    ]
