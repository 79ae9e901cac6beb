"""What `analyze` prints for a person. A large plant is cut to the machines that matter."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.management._names import named_table, names_of
from analysis.management.files import FileStudy
from analysis.studies.digest import Digest, Json
from analysis.studies.findings import Finding
from analysis.studies.pareto import GROUPINGS, Pareto
from analysis.studies.policy.sentences import chance_text, headline
from analysis.studies.risk import FleetRisk
from analysis.studies.risk._pooled_words import cost_text, count_text, hours_text, ranking_answer
from equipment._usage import USAGE_UNITS
from equipment.columns import label_key
from equipment.management.reading import _notes_on, _tally
from fmdsite.display import UNKNOWN, listed, number, percent, unit_symbol
from fmdsite.management._words import MOST_LINES, labelled, lines_left_out


def as_text(
    study: FileStudy, digest: Digest, risk: FleetRisk | None = None, full: bool = False
) -> Iterator[str]:
    most = None if full else MOST_LINES
    names = names_of(digest.ledger)
    shown = _machines_shown(digest, most)
    tally = labelled(study.name, f"{_tally(study.reading)}.")
    yield "\n  - ".join([tally, *_notes_on(study.reading)])
    yield _totals(digest)
    yield _pareto(study.pareto, names, most)
    yield _machines(digest, shown, names)
    if risk:
        yield _risk(digest, risk, names, most)
    one_by_one = full or len(shown) == 1
    for machine in shown:
        code = digest.overview.machines.at[machine, "code"]
        title = " · ".join(filter(None, (code, names.get(label_key(code)))))
        verdict = f"{digest.verdicts[machine]} {headline(digest.recommendations[machine])}"
        doubts = digest.findings[machine] if one_by_one else []
        yield "\n  - ".join([labelled(title, verdict), *map(_finding_text, doubts)])
    if not one_by_one:
        yield _findings_by_kind(digest, shown)


def in_own_units(digest: Digest) -> dict[int, Json]:
    """Each machine's JSON, with its lives in the `unit` that it counts them in."""
    found = {}
    units = digest.overview.machines["unit"]
    for results, (machine, unit) in zip(digest.machines(), units.items(), strict=True):
        found[machine] = results | (
            results["usage"] if unit in USAGE_UNITS else {"unit": digest.unit}
        )
    return found


def _machines_shown(digest: Digest, most: int | None) -> list[int]:
    """The worst first. One that has an interval to follow is never left out."""
    worst = digest.overview.worst.items["name"].map(label_key)
    ranks = {key: rank for rank, key in enumerate(worst)}
    keys = digest.overview.machines["code"].map(label_key)
    ranked = sorted(keys.index, key=lambda machine: ranks.get(keys[machine], len(ranks)))
    if most is None:
        return ranked
    return ranked[:most] + [one for one in ranked[most:] if digest.recommendations[one].period]


def _totals(digest: Digest) -> str:
    overview = digest.overview
    figures = ", ".join(f"{figure.label} {figure.value}" for figure in overview.figures)
    operational = percent(overview.totals.operational_availability)
    if operational not in (UNKNOWN, percent(overview.totals.availability)):
        label = _("Operational availability")
        figures += f", {label} {operational}"
    return f"{overview.dates}\n{figures}\n{overview.counts.differences}".strip()


def _pareto(pareto: Pareto, names: dict[str, str], most: int | None) -> str:
    headings = [
        str(GROUPINGS[pareto.by]),
        pareto.measure_label,
        _("Share"),
        _("Cumulative"),
        _("Zone"),
    ]
    rows = [
        [i.label, pareto.shown(i.value), percent(i.share, 1), percent(i.cumulative, 1), i.zone]
        for i in pareto.items[:most].itertuples()
    ]
    table = named_table(headings, rows, names if pareto.by == "equipment" else {})
    lines = [pareto.sentence, table if rows else "", lines_left_out(len(pareto.items) - len(rows))]
    return "\n".join(filter(None, [*lines, *(finding.message for finding in pareto.findings)]))


def _machines(digest: Digest, shown: list[int], names: dict[str, str]) -> str:
    machines = in_own_units(digest)
    each_its_own = any(machines[machine]["unit"] in USAGE_UNITS for machine in shown)
    unit = "" if each_its_own else f" ({unit_symbol(digest.unit)})"
    repairs = "h" if digest.unit in USAGE_UNITS else unit_symbol(digest.unit)
    headings = [_("Equipment"), _("Failures"), f"MTBF{unit}", f"MTTR ({repairs})"]
    headings += [_("Availability"), "β", f"η{unit}", f"T*{unit}", _("Advised interval")]
    rows = [_figures(machines[one], digest.recommendations[one].planned) for one in shown]
    if each_its_own:
        headings.append(_("Unit"))
        for row, machine in zip(rows, shown, strict=True):
            row.append(unit_symbol(machines[machine]["unit"]))
    table = named_table(headings, rows, names)
    return f"{table}\n{lines_left_out(len(machines) - len(shown))}".rstrip()


def _figures(machine: Json, advised: object) -> list[str]:
    fit = machine["fit"] or {}
    return [
        machine["code"],
        *(number(machine[name], 4) for name in ("failures", "mtbf", "mttr")),
        percent(machine["availability"]),
        *(number(fit.get(name), 4) for name in ("beta", "eta")),
        number(machine["t_star"], 4),
        str(advised or UNKNOWN),
    ]


def _risk(digest: Digest, risk: FleetRisk, names: dict[str, str], most: int | None) -> str:
    ranked = risk.machines.dropna(subset="chance")
    machines = ranked.iloc[:most]
    columns = {
        _("Equipment"): digest.ledger.machines["code"][machines.index],
        _("Chance of failing"): machines["chance"].map(chance_text),
        _("Failures expected"): machines["expected"].map(count_text),
        _("Downtime"): machines["downtime"].map(hours_text, "ignore"),
        _("Cost"): machines["cost"].map(lambda amount: cost_text(amount, ""), "ignore"),
    }
    shown = {heading: cells.fillna("") for heading, cells in columns.items() if cells.notna().any()}
    answer = ranking_answer(digest.ledger, risk)
    lines = [answer.text, *(one.message for one in answer.findings)]
    if shown:
        rows = list(map(list, zip(*shown.values(), strict=True)))
        lines += [named_table(list(shown), rows, names), lines_left_out(len(ranked) - len(rows))]
    return "\n".join(lines).strip()


def _finding_text(finding: Finding) -> str:
    return f"{finding.message} {finding.remedy} [{finding.code}]"


def _findings_by_kind(digest: Digest, shown: list[int]) -> str:
    """Each kind once, in the words of the worst machine that it bears on."""
    kinds: dict[tuple[str, str], list[tuple[str, Finding]]] = {}
    for machine in shown:
        code = digest.overview.machines.at[machine, "code"]
        for finding in digest.findings[machine]:
            kinds.setdefault((finding.code, finding.remedy), []).append((code, finding))
    lines = []
    for (code, finding), *others in kinds.values():
        line = labelled(code, _finding_text(finding))
        if others:
            alike = listed(other for other, _finding in others)
            line += "\n    " + _("The same goes for %(names)s") % {"names": alike}
        lines.append(line)
    if not lines:
        return ""
    return "\n  - ".join([_("Remarks on these machines (--full gives each one's own):"), *lines])
