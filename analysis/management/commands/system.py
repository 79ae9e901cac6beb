"""Solves the system in a JSON file. It stores nothing."""

import json
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management import arguments
from analysis.management.tabulate import tabulate
from analysis.stats.systems.simulation import Simulated
from analysis.studies.answer import Answer, TextTable
from analysis.studies.systems import exchange, simulating, tables
from analysis.studies.systems.comparison import simulation_answer
from analysis.studies.systems.document import NORMAL, REGIMES, UnusableSystemError, parse
from analysis.studies.systems.sources import Sources
from analysis.studies.systems.study import SystemStudy
from analysis.studies.systems.wording import answer_of
from equipment.calendars import HOURS_A_YEAR
from equipment.management.reading import file_bytes
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import labelled


class Command(TranslatedCommand):
    help = gettext_lazy("Give the availability of a system with redundancy, from a JSON file.")

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, help='{"series": [group, ...]}, with times in hours')
        add("--regime", choices=REGIMES, default=NORMAL)
        add("--hours-a-year", type=arguments.positive, default=HOURS_A_YEAR, metavar="HOURS")
        add("--simulate", action="store_true", help="simulate too, with the units' own laws")
        add("--runs", type=int, help="default: %(default)s")
        add("--years", type=float, help="of a run (default: %(default)s)")
        add("--seed", type=int, help="default: %(default)s")
        add("--json", action="store_true", help="print JSON, not a table")
        parser.set_defaults(**simulating.USUAL)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        terms = {name: options[name] for name in simulating.LIMITS}
        for name, (low, high) in simulating.LIMITS.items():
            if not low <= terms[name] <= high:
                text = _("--%(flag)s must be from %(low)s to %(high)s.")
                raise CommandError(text % {"flag": name, "low": low, "high": high})
        try:
            groups = parse(file_bytes(Path(file)))["series"]
            study = SystemStudy(groups, Sources(), options["regime"], options["hours_a_year"])
            found = simulating.run_simulation(study, **terms) if options["simulate"] else None
            self.stdout.write((_as_json if options["json"] else _as_text)(study, found))
        except UnusableSystemError as error:
            raise CommandError(
                "\n".join([labelled(Path(file).name, "").strip(), *error.args])
            ) from error


def _as_json(study: SystemStudy, found: Simulated | None) -> str:
    simulated = exchange.simulated_results(found, study.hours_a_year) if found else None
    if simulated and not study.solvable:
        return json.dumps({"method": "simulation", **simulated, "simulation": simulated})
    return json.dumps(exchange.results(study) | {"simulation": simulated})


def _as_text(study: SystemStudy, found: Simulated | None) -> str:
    parts = []
    if study.solvable or not found:
        shown = (tables.ranking_table, tables.what_if_table, tables.regimes_table)
        parts += _answer(answer_of(study), *(table(study) for table in shown))
    if found:
        answer = simulation_answer(study, found)
        parts += _answer(answer, answer.table)
    return "\n\n".join(filter(None, parts))


def _answer(answer: Answer, *shown: TextTable | None) -> list[str]:
    return [
        answer.text,
        *(f"{finding.message} {finding.remedy}" for finding in answer.findings),
        "\n".join(
            labelled(one.label, f"{one.value}  {one.note}").strip() for one in answer.figures
        ),
        *(
            f"{table.title}\n{tabulate(table.headings, table.rows)}\n{table.caption}".strip()
            for table in filter(None, shown)
        ),
    ]
