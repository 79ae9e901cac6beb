"""What moved between two versions of a report."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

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


@dataclass(frozen=True)
class _Cell:
    name: str
    column: Column
    value: Any
    text: str


def changes(old: Snapshot, new: Snapshot) -> Changes:
    """Compares the columns with a key. One that only one version has did not move."""
    before, after = dict(_cells(old)), dict(_cells(new))
    rows = list(dict.fromkeys(row for row, _key in after))
    order = {row: rank for rank, row in enumerate(rows)}
    shared = sorted((place for place in after if place in before), key=lambda at: order[at[0]])
    moves = [_move(before[at], after[at]) for at in shared if _has_moved(before[at], after[at])]
    return Changes(moves, _only_in(after, before), _only_in(before, after))


def _cells(snapshot: Snapshot) -> Iterator[tuple[tuple[str, str], _Cell]]:
    for names, *columns in (table.columns for table in snapshot.tables):
        for column in (column for column in columns if column.key):
            lines = zip(names.values, names.texts, column.values, column.texts, strict=True)
            for row, name, value, text in lines:
                yield (row, column.key), _Cell(name, column, value, text)


def _only_in(
    cells: dict[tuple[str, str], _Cell], others: dict[tuple[str, str], _Cell]
) -> list[str]:
    rows = {row for row, _key in others}
    return list(dict.fromkeys(cell.name for (row, _key), cell in cells.items() if row not in rows))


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
