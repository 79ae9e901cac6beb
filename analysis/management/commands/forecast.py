"""A forecast from a file, storing nothing."""

import datetime
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management import arguments
from analysis.management.files import add_clock, add_window, file_ledger
from analysis.management.tabulate import tabulate
from analysis.stats.forecasting.contest import Model
from analysis.studies.forecast import (
    MEASURES,
    Forecast,
    NoSeries,
    Series,
    Settings,
    Step,
    forecast_of,
    series_of,
    wording,
)
from analysis.studies.forecast.outlook import LONGEST_HORIZON, typed_orders
from analysis.studies.forecast.periods import named_period
from analysis.studies.forecast.reading import NotASeries, read_series
from analysis.studies.forecast.scripting import forecast_json
from equipment.columns import label_key
from equipment.importing import Question, UnreadableFile, add_options, options_from
from equipment.management._questions import answers_json
from equipment.management.reading import (
    SHOWN,
    _notes_on,
    _rejected_text,
    file_bytes,
    settled_reading,
)
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import labelled


class Command(TranslatedCommand):
    help = gettext_lazy("Forecast a series, or a history's failures, downtime or cost.")
    answered: tuple[Question, ...] = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a row for each period, or a history")
        add = parser.add_argument
        add("--json", action="store_true", help="print JSON instead of tables")
        add("--by", choices=[step.value for step in Step], help="default: a series' own, or month")
        add("--horizon", type=_horizon, metavar="N", help="periods to forecast (default: a year)")
        add("--model", choices=["auto", *map(str, Model)], default="auto")
        add("--order", metavar="p,d,q", help="of SARIMA (default: chosen)")
        add("--seasonal", metavar="P,D,Q,s", help="of SARIMA")
        add("--level", type=arguments.level, default=0.9, help="of the intervals (default: 0.9)")
        add = parser.add_argument_group("for a series").add_argument
        add("--values", metavar="HEADING", help="the column to forecast, if there are several")
        add("--first", type=_period, metavar="PERIOD", help="of a bare list: 2024-03 or 2024Q1")
        add = parser.add_argument_group("for a history").add_argument
        add("--measure", choices=MEASURES, help="default: failures")
        add_window(add)
        add_clock(add)
        parser.set_defaults(component="", mode="")
        add_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path, settings = Path(options["file"]), _settings(options)
        try:
            forecast = forecast_of(self._series(path, options), settings)
        except (NoSeries, UnreadableFile) as error:
            raise CommandError(labelled(path.name, error)) from error
        if options["json"]:
            self.stdout.write(
                json.dumps(
                    forecast_json(forecast) | {"questions": answers_json(self.answered)},
                    allow_nan=False,
                )
            )
        else:
            self.stdout.write("\n\n".join(_as_text(forecast)))

    def _series(self, path: Path, options: dict[str, Any]) -> Series:
        data, asked = file_bytes(path), options_from(options)
        try:
            return _picked(
                read_series(data, asked, datetime.date.today(), options["first"]), options
            )
        except NotASeries as no_series:
            try:
                reading = settled_reading(data, path.name, asked, accept=options["accept_guesses"])
            except CommandError as error:
                other = labelled(_("As a series (see --first)"), no_series)
                raise CommandError(f"{error}\n{other}") from error
        if reading.rows["start"].isna().all():
            raise NoSeries(_("It has no dates. For a bare list of values, give --first PERIOD."))
        if options["values"]:
            raise NoSeries(_("It is a history: use --measure, and not --values."))
        self.answered = reading.answered
        for line in _notes_on(reading, SHOWN):
            self.stderr.write(line)
        if reading.counts.rejected:
            self.stderr.write(_rejected_text(reading))
        measure, step = options["measure"] or "failures", Step(options["by"] or Step.MONTH)
        return series_of(file_ledger(reading, options), measure, step)


def _horizon(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= LONGEST_HORIZON):
        expected = _("a whole number from 1 to %(most)s") % {"most": LONGEST_HORIZON}
        raise arguments._refusal(text, expected)
    return int(text)


def _period(text: str) -> pd.Period:
    if period := named_period(text):
        return period
    raise arguments._unlike(text, "2024-03", "2024Q1")


def _settings(options: dict[str, Any]) -> Settings:
    try:
        orders = typed_orders(options["order"], options["seasonal"])
    except ValueError as error:
        raise CommandError(labelled("--order, --seasonal", error)) from error
    model = None if options["model"] == "auto" else Model(options["model"])
    if orders and model not in (None, Model.SARIMA):
        raise CommandError(_("--order and --seasonal only go with --model sarima."))
    return Settings(options["horizon"], model, orders, options["level"])


def _picked(columns: list[Series], options: dict[str, Any]) -> Series:
    if any(options[name] for name in ("measure", "equipment", "start", "end")):
        raise NoSeries(_("It is a series: leave out --measure, --equipment, --from and --to."))
    asked = options["values"]
    found = [one for one in columns if not asked or label_key(one.name) == label_key(asked)]
    if len(found) != 1:
        names = ", ".join(one.name for one in columns)
        text = _("Name one of its columns with --values HEADING: %(names)s.")
        raise NoSeries(text % {"names": names})
    return found[0].by(Step(options["by"] or found[0].step))


def _as_text(forecast: Forecast) -> Iterator[str]:
    answer = wording.answer_of(forecast)
    doubts = (f"  - {one.message} {one.remedy} [{one.code}]" for one in answer.findings)
    yield "\n".join([answer.verdict, answer.detail, *doubts])
    for table in (wording.periods_table(forecast), wording.models_table(forecast)):
        yield f"{tabulate(table.headings, table.rows)}\n{table.caption}".rstrip()
    yield wording.residual_verdict(forecast)
