"""The main job on a file, storing nothing."""

import json
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext_lazy

from analysis.management import arguments
from analysis.management._analysis_text import as_text
from analysis.management.files import FileCommand, FileStudy, _asks_for_labels
from analysis.studies.digest import Digest, Json
from analysis.studies.risk import FleetRisk, fleet_risk
from equipment._usage import is_untimed
from equipment.management._questions import answers_json
from fmdsite.management._words import MOST_LINES

SHOWN = MOST_LINES


class Command(FileCommand):
    help = gettext_lazy("Give a history's Pareto, and each machine's MTBF, MTTR, life law and T*.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print JSON instead of tables")
        parser.add_argument("--full", action="store_true", help="print every machine in full")
        parser.add_argument(
            "--risk-days",
            type=arguments.days,
            metavar="N",
            help="add each machine's chance of failing, and its failures to expect, within N days",
        )

    def uses_labels(self, options: dict[str, Any]) -> bool:
        return _asks_for_labels(options)

    def handle(self, *args: Any, **options: Any) -> None:
        study = self.study(options)
        digest, days = Digest(study.ledger, study.overrides, _unit_of(study)), options["risk_days"]
        risk = fleet_risk(study.ledger, days) if days else None
        if options["json"]:
            self.stdout.write(json.dumps(as_json(study, digest, risk), allow_nan=False))
        else:
            paragraphs = as_text(study, digest, risk, options["full"])
            self.stdout.write("\n\n".join(filter(None, paragraphs)))


def _unit_of(study: FileStudy) -> str:
    """A bare list keeps its own unit, be it the kilometre. Its repairs then stay in hours."""
    units = study.ledger.machines["unit"]
    if units.nunique() == 1 and all(map(is_untimed, units)):
        return units.iloc[0]
    return study.reading.unit


def as_json(study: FileStudy, digest: Digest, risk: FleetRisk | None = None) -> Json:
    reading, counts = study.reading, study.reading.counts
    return {
        "unit": digest.unit,
        "rows": {"read": counts.read, "accepted": counts.accepted, **asdict(counts)},
        "assumptions": list(reading.assumptions),
        "questions": answers_json(reading.answered),
        "unused_columns": [column.heading for column in reading.unused],
        "problems": [asdict(problem) for problem in reading.problems],
        "totals": digest.totals(),
        "counts": digest.counts(),
        "pareto_by": study.pareto.by,
        "pareto_measure": study.pareto.measure,
        "pareto": digest.ranking(study.pareto),
        "equipment": digest.machines(risk),
    }
