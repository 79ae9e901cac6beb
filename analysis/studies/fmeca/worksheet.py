"""A machine's worksheet, with each row held against what the record says today."""

import datetime
import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q
from django.utils.translation import gettext as _

from analysis.models.fmeca import SCORES, SCORES_AFTER, FailureMode, MachineFunction, Worksheet
from analysis.studies.fmeca._described import described_evidence
from analysis.studies.fmeca.evidence import Evidence, evidence_of
from analysis.studies.fmeca.scales import Scales, scales_of
from analysis.studies.ledger import plant_ledger
from equipment.columns import label_key
from equipment.models import Equipment, Plant

# Why a score is marked.
MOVED, GONE, OFF_SCALE = "moved", "gone", "off_scale"


@dataclass(frozen=True)
class Recorded:
    """A mode of the record, as a worksheet names it. Those of a machine's parts bear their code."""

    evidence: Evidence
    of_a_part: bool

    @cached_property
    def key(self) -> str:
        seen = self.evidence
        labels = map(label_key, (seen.component, seen.mode, seen.cause))
        key = [seen.machine if self.of_a_part else 0, *labels]
        return json.dumps([*key, "rest"] if seen.rest else key)

    @property
    def subassembly(self) -> str:
        names = (self.evidence.code if self.of_a_part else "", self.evidence.component)
        return " · ".join(filter(None, names))

    @property
    def mode(self) -> str:
        seen = self.evidence
        unstated = _("Replaced, with no fault stated") if seen.replaced else _("Mode not recorded")
        return seen.mode or seen.cause or unstated

    @property
    def label(self) -> str:
        return FailureMode(subassembly=self.subassembly, mode=self.mode).label


@dataclass(frozen=True)
class Line:
    """`shared`: other rows have the same recorded mode, so its figures are not this row's alone."""

    row: FailureMode
    scales: Scales
    today: datetime.date
    recorded: Recorded | None
    shared: bool = False

    @cached_property
    def suggested(self) -> dict[str, int | None]:
        """F and G as the record has them."""
        if self.recorded is None or (self.shared and self.row.source != self.recorded.key):
            return {}
        seen = self.recorded.evidence
        return {
            "frequency": self.scales.frequency(seen.a_year),
            "severity": self.scales.severity(seen.mean_stop),
        }

    @cached_property
    def doubts(self) -> dict[str, str]:
        return {name: why for name in (*SCORES, *SCORES_AFTER) if (why := self._doubt(name))}

    def _doubt(self, name: str) -> str:
        """An engineer's score that already differed from the record is marked if that moves."""
        score, suggested = getattr(self.row, name), self.suggested.get(name)
        if score is None:
            return ""
        if score > self.scales.size:
            return OFF_SCALE
        if suggested is None:
            return GONE if name in self.row.proposed else ""
        return "" if suggested in (score, self.row.reviewed.get(name)) else MOVED

    @property
    def critical(self) -> bool:
        return self.scales.is_critical(self.row.criticality)

    @property
    def critical_after(self) -> bool:
        return self.scales.is_critical(self.row.criticality_after)

    @property
    def late(self) -> bool:
        return bool(self.row.action_is_open and self.row.due and self.row.due < self.today)


@dataclass(frozen=True)
class Sheet:
    equipment: Equipment
    scales: Scales
    lines: list[Line]
    recorded: list[Recorded]
    note: str
    set_aside: Collection[str]

    @cached_property
    def unlisted(self) -> list[Recorded]:
        """The recorded modes that no row stands for."""
        listed = {line.recorded.key for line in self.lines if line.recorded}
        return [mode for mode in self.recorded if mode.key not in listed]

    @property
    def new(self) -> list[Recorded]:
        offered = (mode for mode in self.unlisted if not mode.evidence.minor)
        return [mode for mode in offered if mode.key not in self.set_aside]

    @property
    def critical(self) -> list[Line]:
        return [line for line in self.lines if line.critical]

    @property
    def unscored(self) -> list[Line]:
        return [line for line in self.lines if line.row.criticality is None]

    @property
    def doubted(self) -> list[Line]:
        return [line for line in self.lines if line.doubts]

    @property
    def open_actions(self) -> list[Line]:
        return open_actions([self])

    def reloaded(self) -> "Sheet":
        """With its rows as they are stored now. The history is not read again."""
        machine = self.equipment
        rows, worksheets = _stored([machine])
        return _sheet(machine, self.scales, self.recorded, rows[machine.pk], worksheets[machine.pk])

    def line(self, row: FailureMode) -> Line:
        return next(line for line in self.lines if line.row.pk == row.pk)


def ranked(lines: Iterable[Line]) -> list[Line]:
    """The most critical first, the more severe of two equals first, and the unscored last."""
    return sorted(lines, key=lambda line: (-(line.row.criticality or 0), -(line.row.severity or 0)))


def open_actions(sheets: Iterable[Sheet]) -> list[Line]:
    """By due date, then by criticality."""
    lines = ranked(line for sheet in sheets for line in sheet.lines if line.row.action_is_open)
    return sorted(lines, key=lambda line: line.row.due or datetime.date.max)


def sheet_of(equipment: Equipment) -> Sheet:
    return _sheets(equipment.plant, [equipment])[0]


def sheets_of(plant: Plant, machines: Collection[int] | None = None) -> list[Sheet]:
    """The worksheets that were begun, or those of the given ids, the most critical first."""
    kinds = FailureMode.objects, MachineFunction.objects
    modes, functions = (kind.values("equipment") for kind in kinds)
    begun = plant.equipment.filter(Q(pk__in=modes) | Q(pk__in=functions))
    chosen = [one for one in begun if machines is None or one.pk in machines]
    return sorted(
        _sheets(plant, chosen) if chosen else [],
        key=lambda sheet: -max((line.row.criticality or 0 for line in sheet.lines), default=0),
    )


def _sheets(plant: Plant, machines: list[Equipment]) -> list[Sheet]:
    wholes = set(plant.equipment.filter(parent__in=machines).values_list("parent", flat=True))
    parts = {one.pk: one.subtree_ids() if one.pk in wholes else [one.pk] for one in machines}
    ledger = plant_ledger(plant, machines={part for own in parts.values() for part in own})
    evidence = evidence_of(ledger)
    scales = scales_of(plant)

    rows, worksheets = _stored(machines)

    def listed(machine: int, by_machine: dict[int, list[Evidence]]) -> list[Recorded]:
        found = (seen for part in parts[machine] for seen in by_machine.get(part, ()))
        return [Recorded(seen, of_a_part=seen.machine != machine) for seen in found]

    def recorded(machine: int) -> list[Recorded]:
        plain = listed(machine, evidence)
        if not any(part in with_proposals for part in parts[machine]):
            return plain
        described = described_evidence(ledger, parts[machine], _taken(rows[machine], plain))
        return listed(machine, described) if described else plain

    proposed = ledger.rows["component_proposed"] | ledger.rows["mode_proposed"]
    with_proposals = set(ledger.rows.loc[proposed, "machine"])
    return [
        _sheet(one, scales, recorded(one.pk), rows[one.pk], worksheets[one.pk]) for one in machines
    ]


def _taken(rows: list[FailureMode], recorded: list[Recorded]) -> set[int]:
    """The failures of the named modes that have a row, whose scores no proposal may move."""
    ties = zip(rows, _ties(rows, recorded), strict=True)
    tied = [tie.evidence for row, tie in ties if tie and row.source in ("", tie.key)]
    return {pk for seen in tied if seen.component or seen.mode or seen.cause for pk in seen.rows}


def _stored(machines: list[Equipment]) -> tuple[dict[int, list[FailureMode]], dict[int, Worksheet]]:
    """By machine, its rows and its worksheet, which may be a blank one."""
    by_id, rows = {one.pk: one for one in machines}, defaultdict(list)
    for row in FailureMode.objects.filter(equipment__in=machines):
        row.equipment = by_id[row.equipment_id]
        rows[row.equipment_id].append(row)
    worksheets = {one.equipment_id: one for one in Worksheet.objects.filter(equipment__in=machines)}
    return rows, defaultdict(Worksheet, worksheets)


def _sheet(
    machine: Equipment,
    scales: Scales,
    recorded: list[Recorded],
    rows: list[FailureMode],
    own: Worksheet,
) -> Sheet:
    today = machine.plant.now().date()
    ties = _ties(rows, recorded)
    uses = Counter(tie.key for tie in ties if tie)
    lines = [
        Line(row, scales, today, tie, shared=bool(tie and uses[tie.key] > 1))
        for row, tie in zip(rows, ties, strict=True)
    ]
    return Sheet(machine, scales, lines, recorded, own.note, own.set_aside)


def _ties(rows: list[FailureMode], recorded: list[Recorded]) -> list[Recorded | None]:
    """The mode that each row was drafted from or tied to, else the one that has its name."""
    by_key = {mode.key: mode for mode in recorded}
    by_name = {(label_key(one.subassembly), label_key(one.mode)): one for one in reversed(recorded)}
    return [
        by_key.get(row.source)
        or by_name.get((label_key(row.subassembly), label_key(row.mode)))
        or by_name.get(("", label_key(row.mode)))
        for row in rows
    ]
