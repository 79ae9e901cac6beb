"""A worksheet as a table to export, and what a table that was read would change in it."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from analysis.models.fmeca import FailureMode
from analysis.studies.fmeca.drafting import append, lock, make_own
from analysis.studies.fmeca.wording import tie_text
from analysis.studies.fmeca.worksheet import Line
from equipment.columns import label_key
from equipment.importing.cells import tidy
from equipment.importing.worksheets import FIELDS, OWN_HEADING, ROLES, ModeRow
from equipment.models import Equipment


def label_of(role: str) -> str:
    computed = {"criticality": _("Criticality C"), "criticality_after": _("C after action")}
    return computed.get(role) or str(FailureMode._meta.get_field(role).verbose_name)  # type: ignore[union-attr]


def shown(row: FailureMode, role: str) -> Any:
    return row.get_status_display() if role == "status" else getattr(row, role)


def export_headings() -> list[str]:
    return [*map(label_of, ROLES), str(OWN_HEADING)]


def export_lines(lines: list[Line]) -> Iterator[list[Any]]:
    return ([*(shown(line.row, role) for role in ROLES), tie_text(line)] for line in lines)


@dataclass(frozen=True)
class Change:
    """A row of the file, the stored row that it is (if any), and the values that differ."""

    stored: FailureMode | None
    values: dict[str, Any]

    @property
    def incoming(self) -> FailureMode:
        return FailureMode(**self.values)

    @property
    def differences(self) -> list[tuple[str, Any, Any]]:
        """Each field's label, stored value and new value."""
        old, new = self.stored or FailureMode(), self.incoming
        return [(label_of(name), shown(old, name), shown(new, name)) for name in self.values]


@dataclass(frozen=True)
class Changes:
    added: list[Change]
    updated: list[Change]
    unchanged: int

    @property
    def fingerprint(self) -> str:
        """Equal as long as the same values would be written over."""
        replaced = [(one.stored and one.stored.pk, one.differences) for one in self.updated]
        return hashlib.sha256(ascii((len(self.added), replaced)).encode()).hexdigest()


def changes_of(equipment: Equipment, rows: list[ModeRow]) -> Changes:
    """No stored row is deleted, and a field that the file does not give is left as it is."""
    added, updated = [], []
    for row, stored in zip(rows, _matches(rows, list(equipment.failure_modes.all())), strict=True):
        given = {name: value for name, value in row.values.items() if name in FIELDS}
        if stored is None:
            added.append(Change(None, given))
        elif differing := {n: v for n, v in given.items() if not _same(getattr(stored, n), v)}:
            updated.append(Change(stored, differing))
    return Changes(added, updated, len(rows) - len(added) - len(updated))


@transaction.atomic
def store(equipment: Equipment, rows: list[ModeRow], fingerprint: str) -> Changes | None:
    """None, with nothing stored, if the changes are no longer those that the user was shown."""
    lock(equipment)
    changes = changes_of(equipment, rows)
    if changes.fingerprint != fingerprint:
        return None
    append(equipment.failure_modes, [change.incoming for change in changes.added])
    for change in changes.updated:
        assert change.stored
        for name, value in change.values.items():
            setattr(change.stored, name, value)
            make_own(change.stored, name)
        change.stored.save()
    return changes


def _same(stored: Any, read: Any) -> bool:
    if isinstance(stored, str):
        return read.split() in (stored.split(), tidy(stored).split())
    return stored == read


def _matches(rows: list[ModeRow], stored: list[FailureMode]) -> list[FailureMode | None]:
    """Rows of one mode are paired by all their names first, then by fewer, each in order."""
    found: list[FailureMode | None] = [None] * len(rows)
    mode = ("subassembly", "mode")
    for names in ((*mode, "function", "cause", "effect"), (*mode, "cause"), mode):
        free, taken = defaultdict(list), set(found)
        for own in stored:
            if own not in taken:
                free[tuple(label_key(getattr(own, name)) for name in names)].append(own)
        keys = [tuple(label_key(row.values.get(name, "")) for name in names) for row in rows]
        waiting = Counter(key for key, own in zip(keys, found, strict=True) if own is None)
        for at, key in enumerate(keys):
            # A cause was reworded only if one row of its mode is left on each side.
            sure = names != mode or (key[1] and waiting[key] == len(free[key]) == 1)
            if found[at] is None and free[key] and sure:
                found[at] = free[key].pop(0)
    return found
