"""What moved between two versions of a report."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from analysis.reports.snapshot import Column, Snapshot

# A figure has moved when it reads differently and is this far, as a share, from what it was.
LEAST_MOVE = 0.01


@dataclass(frozen=True)
class Move:
    """`change` is relative, for two known numbers of which the first is not zero."""

    name: str
    label: str
    before: str
    after: str
    change: float | None


@dataclass(frozen=True)
class Changes:
    """`moves` are in the report's order, so the worst machines come first."""

    moves: list[Move]
    added: list[str]
    removed: list[str]


class _Cell(NamedTuple):
    name: str
    column: Column
    value: Any
    text: str


_Rows = dict[str, dict[str, _Cell]]  # by the row's code, then by the column's key


def changes(old: Snapshot, new: Snapshot) -> Changes:
    """Compares the columns with a key. One that only one version has did not move."""
    before, after = _rows(old), _rows(new)
    pairs = (
        (before[row][key], cell)
        for row, cells in after.items()
        for key, cell in cells.items()
        if key in before.get(row, ())
    )
    moves = [_move(*pair) for pair in pairs if _has_moved(*pair)]
    return Changes(moves, _only_in(after, before), _only_in(before, after))


def _rows(snapshot: Snapshot) -> _Rows:
    rows: _Rows = defaultdict(dict)
    for names, *columns in (table.columns for table in snapshot.tables):
        for column in (column for column in columns if column.key):
            lines = zip(names.values, names.texts, column.values, column.texts, strict=True)
            for row, name, value, text in lines:
                rows[row][column.key] = _Cell(name, column, value, text)
    return rows


def _only_in(rows: _Rows, others: _Rows) -> list[str]:
    return [next(iter(cells.values())).name for row, cells in rows.items() if row not in others]


def _has_moved(before: _Cell, after: _Cell) -> bool:
    old, new = before.value, after.value
    if old == new or before.text == after.text:
        return False
    if after.column.kind in ("text", "date") or old is None or new is None:
        return True
    # One more failure counts, and so does 99.9% against 99.8%: the time lost has doubled.
    size = min(abs(old), abs(1 - old)) if after.column.kind == "percent" else abs(old)
    return abs(new - old) >= LEAST_MOVE * size or (old == round(old) and new == round(new))


def _move(before: _Cell, after: _Cell) -> Move:
    relative = after.column.kind == "number" and before.value and after.value is not None
    change = (after.value - before.value) / abs(before.value) if relative else None
    return Move(after.name, after.column.label, before.text, after.text, change)
