"""Solves a fault tree given in Open-PSA XML. It stores nothing."""

import json
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.management import arguments
from analysis.management.tabulate import tabulate
from analysis.stats.fault_trees.limits import LIMITS, Limits
from analysis.stats.fault_trees.logic import Solution
from analysis.studies.fault_trees.chances import chances_of
from analysis.studies.fault_trees.open_psa import MOST_BYTES, MissingError, read_tree
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.tables import cut_set_listing, importance_listing
from analysis.studies.fault_trees.tree import RefusedError
from analysis.studies.fault_trees.wording import answer_of
from fmdsite.display import listed
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._words import cannot_open, labelled

SHOWN = 20
_FLAGS = {"top": "--top", "mission": "--mission-time"}


class Command(TranslatedCommand):
    help = gettext_lazy("Give the top probability and the minimal cut sets of a fault tree.")

    def add_arguments(self, parser: CommandParser) -> None:
        add, positive = parser.add_argument, arguments.positive
        add("file", type=Path, metavar="FILE.xml")
        add("--top", default="", help="the top gate, where the file has several")
        add("--mission-time", type=positive, metavar="HOURS", help="for events that have a rate")
        add("--importance", action="store_true", help="add Birnbaum and Fussell-Vesely importance")
        add("--seconds", type=positive, default=LIMITS.seconds, help="the limit of time")
        add("--megabytes", type=positive, default=LIMITS.megabytes, help="the limit of memory")
        add("--json", action="store_true", help="print JSON, not a table")

    def handle(self, *args: Any, importance: bool, **options: Any) -> None:
        limits = Limits(min(options["seconds"], 1e6), options["megabytes"])
        study = _read(options["file"], options["top"], options["mission_time"])
        study = study.solved(limits, importance)
        if study.solution is None:
            cure = _("--seconds and --megabytes set the limits.")
            raise CommandError(f"{study.refusal} {cure}")
        show = _json if options["json"] else _text
        self.stdout.write(show(study, study.solution, importance))


def _read(path: Path, top: str, mission: float | None) -> Study:
    try:
        with path.open("rb") as file:
            title, tree = read_tree(file.read(MOST_BYTES + 1), top, mission)
    except OSError as error:
        raise CommandError(cannot_open(path, error)) from error
    except MissingError as error:
        cure = _("Use %(flag)s.") % {"flag": _FLAGS[error.option]}
        raise CommandError(f"{error} {cure}") from error
    except RefusedError as error:
        raise CommandError(str(error)) from error
    study = Study(title, tree, chances_of(tree))
    if tree.unfinished:
        text = _("These gates have no input: %(names)s.")
        raise CommandError(text % {"names": listed(tree.unfinished)})
    if study.unknown:
        text = _("These events have no probability: %(names)s.")
        raise CommandError(text % {"names": listed(study.unknown)})
    return study


def _json(study: Study, solution: Solution, importance: bool) -> str:
    result: dict[str, Any] = {
        "top": study.tree.top,
        "probability": solution.probability,
        "cut_sets": solution.cut_sets,
        "cut_sets_by_order": solution.orders,
        "single_points": solution.single_points,
    }
    if importance:
        result["importance"] = [
            {
                "event": name,
                "birnbaum": solution.birnbaum[name],
                "fussell_vesely": solution.fussell_vesely.get(name),
            }
            for name in study.ranked
        ]
    return json.dumps(result)


def _text(study: Study, solution: Solution, importance: bool) -> str:
    answer = answer_of(study)
    cut_sets = labelled(_("Minimal cut sets"), solution.cut_sets)
    parts = [f"{answer.verdict}\n{answer.detail}\n{cut_sets}"]
    listings = cut_set_listing(study), importance_listing(study) if importance else None
    parts += [tabulate(one.text.headings, one.text.rows[:SHOWN]) for one in listings if one]
    return "\n\n".join(parts)
