"""A sheet of cells, whatever file it came from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from equipment.importing.errors import check_area

# A merged area: its first and last row and column, counted from 0.
Span = tuple[tuple[int, int], tuple[int, int]]

_ROWS_AT_ONCE = 250  # so few are gone before the garbage collector looks at them
_CELLS_UNSHARED = 2_000_000  # past these, equal texts share their memory
_TEXTS_REMEMBERED = 100_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells hold text, numbers, dates, times or durations, and "" if empty.

    `cells[0, 0]` is A1. A text file also has a `separator`, and each row's number of fields.
    """

    name: str
    cells: np.ndarray
    copies: np.ndarray | None = None  # see `fill_merged`
    hidden: bool = False
    separator: str = ""
    lengths: np.ndarray | None = None


def grid(rows: Iterable[Sequence[Any]]) -> tuple[np.ndarray, np.ndarray]:
    """Rows of any lengths as a rectangle, and those lengths."""
    counted: list[int] = []
    flat = np.fromiter(chain.from_iterable(_runs_of_cells(iter(rows), counted)), object)
    lengths = np.array(counted, dtype=np.int32)
    shape = len(lengths), lengths.max(initial=0)
    if len(flat) == shape[0] * shape[1]:
        return flat.reshape(shape), lengths
    cells = np.full(shape, "", dtype=object)
    cells[np.arange(shape[1]) < lengths[:, None]] = flat
    return cells, lengths


def _runs_of_cells(rows: Iterator[Sequence[Any]], lengths: list[int]) -> Iterator[Iterable[Any]]:
    """The cells of some rows at a time. The length of each row is added to `lengths`."""
    seen: dict[str, str] = {}
    width = 0
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        lengths += map(len, chunk)
        width = max(width, *lengths[-len(chunk) :])
        check_area(len(lengths), width)
        cells: Iterable[Any] = chain.from_iterable(chunk)
        if len(lengths) * width > _CELLS_UNSHARED:
            cells = [seen.setdefault(cell, cell) if type(cell) is str else cell for cell in cells]
            if len(seen) > _TEXTS_REMEMBERED:
                seen.clear()
        yield cells


def filled_rows(cells: np.ndarray) -> Iterator[int]:
    """The rows that hold anything, found only as they are asked for."""
    for at in range(0, len(cells), _ROWS_AT_ONCE):
        yield from (
            at + np.flatnonzero((cells[at : at + _ROWS_AT_ONCE] != "").any(axis=1))
        ).tolist()


def fill_merged(cells: np.ndarray, spans: Iterable[Span]) -> np.ndarray | None:
    """Repeat merged values in the cells that they cover, and mark those copies.

    A machine or a date holds for each of its rows, but a downtime or a cost counts once.
    """
    copies = None
    for (top, left), (bottom, right) in spans:
        if top < cells.shape[0] and left < cells.shape[1]:
            copies = np.zeros(cells.shape, dtype=bool) if copies is None else copies
            cells[top : bottom + 1, left : right + 1] = cells[top, left]
            copies[top : bottom + 1, left : right + 1] = True
            copies[top, left] = False
    return copies
