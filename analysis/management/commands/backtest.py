"""How the predictions and the advice would have fared on a file's own history."""

import json
from collections.abc import Iterator
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management import arguments
from analysis.management.files import FileCommand, _asks_for_labels
from analysis.management.tabulate import tabulate
from analysis.studies.answer import Answer, TextTable
from analysis.studies.risk import DEFAULT_DAYS
from analysis.studies.risk._pooled_words import count_text
from analysis.studies.track_record import TrackRecord, track_record
from analysis.studies.track_record._scripting import track_record_json
from analysis.studies.track_record._words import advice_answer, risk_answer, scores_table
from equipment.management._questions import answers_json
from equipment.management.reading import SHOWN, _notes_on
from fmdsite.display import day, number
from fmdsite.management._words import labelled


class Command(FileCommand):
    help = gettext_lazy("Check past predictions and advice against what then happened.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--risk-days",
            type=arguments.days,
            default=DEFAULT_DAYS,
            metavar="N",
            help=f"how far each prediction looks ahead (default: {DEFAULT_DAYS})",
        )
        parser.add_argument("--json", action="store_true", help="print JSON instead of text")

    def uses_labels(self, options: dict[str, Any]) -> bool:
        return _asks_for_labels(options)

    def handle(self, *args: Any, **options: Any) -> None:
        study = self.study(options)
        reading = study.reading
        record = track_record(study.ledger, options["risk_days"], study.overrides)
        if options["json"]:
            found = track_record_json(record, reading.unit)
            found["assumptions"] = list(reading.assumptions)
            found["questions"] = answers_json(reading.answered)
            self.stdout.write(json.dumps(found, allow_nan=False))
        else:
            notes = "\n".join(_notes_on(reading, SHOWN))
            self.stdout.write("\n\n".join(filter(None, [*_paragraphs(record), notes])))


def _paragraphs(record: TrackRecord) -> Iterator[str]:
    yield from _answer(risk_answer(record))
    if record.trials:
        rows = [
            [day(trial.cut), count_text(trial.expected), number(trial.actual)]
            for trial in record.trials
        ]
        yield tabulate([_("Date"), _("Failures expected"), _("Failures that came")], rows)
        yield from _answer(advice_answer(record, currency=""))
        yield _table(scores_table(record))


def _answer(answer: Answer) -> Iterator[str]:
    yield "\n".join([answer.verdict, answer.detail, *(one.message for one in answer.findings)])
    yield "\n".join(labelled(one.label, f"{one.value} ({one.note})") for one in answer.figures)
    if answer.table:
        yield _table(answer.table)


def _table(table: TextTable) -> str:
    return f"{tabulate(table.headings, table.rows)}\n{table.caption}"
