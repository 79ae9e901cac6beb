"""A sheet of cells, whatever file it came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from equipment.importing.errors import check_area

# A merged area: its first and last row and column, counted from 0.
Span = tuple[tuple[int, int], tuple[int, int]]

_ROWS_AT_ONCE = 20_000
_CELLS_UNSHARED = 2_000_000  # past these, equal cells share their memory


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
    rows = iter(rows)
    lengths: list[int] = []
    blocks, width = [], 0
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        lengths += map(len, chunk)
        width = max(width, max(lengths[-len(chunk) :]))
        check_area(len(lengths), width)
        blocks.append(_block(chunk, width, shared=len(lengths) * width > _CELLS_UNSHARED))
    cells = np.full((len(lengths), width), "", dtype="O")
    for at, block in enumerate(blocks):
        cells[at * _ROWS_AT_ONCE :][: len(block), : block.shape[1]] = block
    return cells, np.array(lengths, dtype=np.int32)


def _block(rows: list[Sequence[Any]], width: int, shared: bool) -> np.ndarray:
    block = np.empty((len(rows), width), dtype=object)
    block[:] = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows]
    for column in block.T if shared else ():
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        column[:] = distinct[codes]
    return block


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
