"""Fills a worksheet from the record. What an engineer typed is never written over."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import F, Max

from analysis.models.fmeca import FailureMode, Worksheet
from analysis.studies.fmeca.worksheet import Line, Recorded, sheet_of
from equipment.models import Equipment

MOST_CAUSES = 3
_LEAST_SHARE = 0.05  # of the failures that state a cause: the commonest of many texts explains none
MOST_DRAFTED = 200  # at a time: a column of free text would give a row for each failure


class Drafted(NamedTuple):
    added: int
    refreshed: int


def lock(equipment: Equipment) -> None:
    """Writers of one worksheet take turns, until the transaction ends."""
    Equipment.objects.select_for_update().filter(pk=equipment.pk).first()


@transaction.atomic
def draft(equipment: Equipment, only: Collection[str] = ()) -> Drafted:
    """Add the new modes and renew the proposals; or add `only` the modes with these keys."""
    lock(equipment)
    sheet = sheet_of(equipment)
    wanted = [mode for mode in sheet.unlisted if mode.key in only] if only else sheet.new
    rows = []
    for mode in wanted[:MOST_DRAFTED]:
        row = FailureMode(subassembly=mode.subassembly, mode=mode.mode, source=mode.key)
        _propose(Line(row, sheet.scales, equipment.plant.now().date(), mode))
        rows.append(row)
    append(equipment.failure_modes, rows)
    changed = [line.row for line in sheet.lines if not only and _propose(line)]
    for row in changed:
        row.save()
    return Drafted(len(rows), len(changed))


def _propose(line: Line) -> bool:
    """Set the fields that are still the record's, or were never filled. Whether any changed."""
    if line.recorded is None or not line.suggested:
        return False
    row, changed = line.row, False
    for name, value in {**line.suggested, "cause": _likeliest_causes(line.recorded)}.items():
        untouched = getattr(row, name) in (None, "") and name not in row.reviewed
        if value and value != getattr(row, name) and (untouched or name in row.proposed):
            setattr(row, name, value)
            row.proposed, changed = sorted({*row.proposed, name}), True
    return changed


def _likeliest_causes(mode: Recorded) -> str:
    causes = [] if mode.evidence.described else mode.evidence.causes
    least = _LEAST_SHARE * sum(count for _text, count in causes)
    return ", ".join(text for text, count in causes[:MOST_CAUSES] if count >= least)


def make_own(row: FailureMode, name: str, suggested: int | None = None) -> None:
    """Note that an engineer chose this field's value, while the record `suggested` that one."""
    row.proposed = [other for other in row.proposed if other != name]
    if name in ("frequency", "severity", "cause"):
        row.reviewed = row.reviewed | {name: suggested}


@transaction.atomic
def set_aside(equipment: Equipment, key: str) -> None:
    """This recorded mode is no longer new, though no row stands for it."""
    lock(equipment)
    worksheet, _created = Worksheet.objects.get_or_create(equipment=equipment)
    worksheet.set_aside = sorted({*worksheet.set_aside, key})
    worksheet.save()


def append(siblings: Any, rows: Iterable[Any]) -> None:
    """Store `rows` at the end of a machine's modes or functions, given as its related manager."""
    last = siblings.aggregate(last=Max("position", default=0))["last"]
    for position, row in enumerate(rows, last + 1):
        row.position = position
        siblings.add(row, bulk=False)


def insert_under(siblings: Any, above: Any, row: Any) -> None:
    siblings.filter(position__gt=above.position).update(position=F("position") + 1)
    row.position = above.position + 1
    siblings.add(row, bulk=False)
