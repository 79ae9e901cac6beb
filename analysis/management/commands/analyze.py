"""The main job on a file, storing nothing."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser

from analysis.management import arguments
from analysis.management.files import FileCommand, FileStudy, _asks_for_labels
from analysis.management.tabulate import tabulate
from analysis.studies.digest import Digest, Json
from analysis.studies.pareto import GROUPINGS
from analysis.studies.policy.sentences import chance_text, headline
from analysis.studies.risk import FleetRisk, fleet_risk
from analysis.studies.risk._pooled_words import cost_text, count_text, hours_text, ranking_answer
from equipment._usage import USAGE_UNITS, is_untimed
from equipment.management._questions import answers_json, answers_taken
from equipment.management.reading import problem_line
from fmdsite.display import UNKNOWN, number, percent

SHOWN = 20


class Command(FileCommand):
    help = "Give a history's Pareto, and each machine's MTBF, MTTR, life law and T*."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print JSON instead of tables")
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
            self.stdout.write("\n\n".join(filter(None, as_text(study, digest, risk))))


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


def as_text(study: FileStudy, digest: Digest, risk: FleetRisk | None = None) -> Iterator[str]:
    yield _reading(study)
    overview = digest.overview
    figures = ", ".join(f"{figure.label} {figure.value}" for figure in overview.figures)
    operational = overview.totals.operational_availability
    if percent(operational) not in (UNKNOWN, percent(overview.totals.availability)):
        figures += f", Operational availability {percent(operational)}"
    yield f"{overview.dates}\n{figures}\n{overview.counts.differences}".strip()
    yield _pareto(study)
    yield _machines(digest)
    if risk:
        yield _risk(digest, risk)
    for machine, code in overview.machines["code"].items():
        verdict = f"{digest.verdicts[machine]} {headline(digest.recommendations[machine])}"
        doubts = (f"  - {f.message} {f.remedy} [{f.code}]" for f in digest.findings[machine])
        yield "\n".join([f"{code}: {verdict}", *doubts])


def _reading(study: FileStudy) -> str:
    counts, problems = study.reading.counts, study.reading.problems
    notes = [
        *answers_taken(study.reading.answered),
        *study.reading.assumptions,
        *map(problem_line, problems[:SHOWN]),
    ]
    if len(problems) > SHOWN:
        notes.append(f"{len(problems) - SHOWN} more problems: --json lists them all.")
    tally = f"{counts.read} rows read, {counts.accepted} accepted, {counts.rejected} rejected."
    return "\n  - ".join([f"{study.name}: {tally}", *notes])


def _pareto(study: FileStudy) -> str:
    pareto = study.pareto
    headings = [str(GROUPINGS[pareto.by]), pareto.measure_label, "Share", "Cumulative", "Zone"]
    rows = [
        [i.label, pareto.shown(i.value), percent(i.share, 1), percent(i.cumulative, 1), i.zone]
        for i in pareto.items.itertuples()
    ]
    lines = [pareto.sentence, tabulate(headings, rows) if rows else ""]
    return "\n".join(filter(None, [*lines, *(finding.message for finding in pareto.findings)]))


def _machines(digest: Digest) -> str:
    unit = f"({digest.unit})"
    repairs = "(h)" if digest.unit in USAGE_UNITS else unit
    machines = digest.machines()
    each_its_own = any(own in USAGE_UNITS for own in digest.overview.machines["unit"])
    if each_its_own:
        unit = ""
    headings = ["Equipment", "Failures", f"MTBF {unit}", f"MTTR {repairs}", "Availability", "β"]
    rows = []
    for machine, (pk, own) in zip(machines, digest.overview.machines["unit"].items(), strict=True):
        if own in USAGE_UNITS:
            machine |= machine["usage"]
        fit, advised = machine["fit"] or {}, digest.recommendations[pk].planned
        record = [number(machine[name], 4) for name in ("failures", "mtbf", "mttr")]
        law = [number(fit.get(name), 4) for name in ("beta", "eta")]
        periods = [number(machine["t_star"], 4), str(advised or UNKNOWN)]
        rows.append([machine["code"], *record, percent(machine["availability"]), *law, *periods])
        rows[-1] += [machine.get("unit", digest.unit)] * each_its_own
    headings += [f"η {unit}", f"T* {unit}", "Advised", *["Lives in"] * each_its_own]
    return tabulate([heading.strip() for heading in headings], rows)


def _risk(digest: Digest, risk: FleetRisk) -> str:
    machines = risk.machines.dropna(subset="chance")
    columns = {
        "Equipment": digest.ledger.machines["code"][machines.index],
        "Chance": machines["chance"].map(chance_text),
        "Failures expected": machines["expected"].map(count_text),
        "Downtime": machines["downtime"].map(hours_text, "ignore"),
        "Cost": machines["cost"].map(lambda amount: cost_text(amount, ""), "ignore"),
    }
    shown = {heading: cells.fillna("") for heading, cells in columns.items() if cells.notna().any()}
    answer = ranking_answer(digest.ledger, risk)
    table = tabulate(list(shown), zip(*shown.values(), strict=True)) if shown else ""
    return "\n".join([answer.text, *(one.message for one in answer.findings), table]).strip()
