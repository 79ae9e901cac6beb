"""What each row under the headings is: data, or a blank, a title, a total, headings again."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from equipment.importing.cells import Cells, as_text
from equipment.importing.tables.heading_rows import Recognise, is_value
from equipment.importing.values.dates import is_written_date
from equipment.importing.values.durations import is_duration
from equipment.importing.values.number_columns import parse_durations, parse_numbers
from equipment.importing.values.numbers import is_number
from equipment.importing.vocabulary import TOTAL_QUALIFIERS, TOTALS, words

DATA, BLANK, HEADINGS, TOTAL, TITLE, NEW_HEADINGS = range(6)

_PAGE = re.compile(r"(page|página|seite) +\d", re.IGNORECASE)
_PLAIN_TOTAL = re.compile(r"\*+|(sous.|sub.?|grand )?tota(l|ux|ls)", re.IGNORECASE)
_STARTS_A_TOTAL = re.compile("[*sgt]", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    headings: list[str]
    above: set[str]  # the titles and headings, which come back at the top of each printed page
    recognise: Recognise
    worded: bool  # rows of words, which need no date, and among which "Total loss" is no total


def sort_rows(columns: list[Cells], layout: Layout) -> np.ndarray:
    """Only the rows that stand out, mostly by lacking the table's date, are looked at singly."""
    if not columns:
        return np.zeros(0, dtype=np.int8)
    blank = np.logical_and.reduce([cells.blank for cells in columns])
    sorts = np.where(blank, BLANK, DATA).astype(np.int8)
    dates = None if layout.worded else _dates(columns, blank)
    if dates is None:
        marked = [
            cells.map(lambda cell: cell in layout.above or _is_total(cell), bool)
            for cells in columns[:2]
        ]
        odd = np.logical_or.reduce([*marked, columns[-1].copied])
    else:
        odd = _undated(dates)
        _mark_dated_totals(columns, sorts)
    for at in np.flatnonzero(odd & (sorts == DATA)).tolist():
        row = [cells.values[cells.codes[at]] for cells in columns]
        sorts[at] = _sort_row(row, layout, dated=dates is not None)
    _keep_unfinished_rows(columns, sorts)
    if dates is not None:
        _mark_bare_sums(columns, dates, sorts)
    return sorts


def _dates(columns: list[Cells], blank: np.ndarray) -> Cells | None:
    dated = [cells for cells in columns if cells.share(is_written_date) > 0.3]
    fullest = min(dated, key=lambda cells: cells.blank.sum(), default=None)
    return fullest if fullest and fullest.blank[~blank].mean() < 0.6 else None


def _undated(dates: Cells) -> np.ndarray:
    if dates.mentions("otal", "OTAL"):  # as "2023 Total" does
        return ~dates.map(_starts_as_date, bool)
    return dates.passes(lambda _text: True, lambda letter: not letter.isdigit())


def _starts_as_date(cell: Any) -> bool:
    return not isinstance(cell, str) or (cell[:1].isdigit() and cell[-4:] not in ("otal", "OTAL"))


def _is_total(cell: Any) -> bool:
    if not isinstance(cell, str) or not 0 < len(cell) < 80 or _starts_as_date(cell):
        return False
    parts = [word for word in words(cell) if word not in TOTAL_QUALIFIERS]
    return not cell.strip("*") or bool(parts and {parts[0], parts[-1]} & TOTALS)


def _mark_dated_totals(columns: list[Cells], sorts: np.ndarray) -> None:
    """A day's subtotal has its date, the word "Total", and no other text."""
    texts = (cells for cells in columns if cells.share(is_value) < 0.5)
    if first := next(texts, None):
        totals = first.passes(_PLAIN_TOTAL.fullmatch, _STARTS_A_TOTAL.match)
        if totals.any():
            sorts[np.logical_and.reduce([totals, *(cells.blank for cells in texts)])] = TOTAL


def _mark_bare_sums(columns: list[Cells], dates: Cells, sorts: np.ndarray) -> None:
    """A row of nothing but numbers is a total if one is the sum of the rows above, or of all."""
    bare = dates.blank & (sorts == DATA)
    if not bare.any():
        return
    numeric = [
        cells for cells in columns if cells.share(is_duration) + cells.share(is_number) > 0.8
    ]
    bare &= np.logical_and.reduce([cells.blank for cells in columns if cells not in numeric])
    rows = np.flatnonzero(bare)
    for cells in numeric if len(rows) else ():
        parsed = (
            parse_durations(cells.values)
            if cells.share(is_duration) > 0.5
            else parse_numbers(cells.values)
        )
        for first, second in (("point", "comma"), ("comma", "point")):
            numbers = np.where(np.isnan(parsed[first]), parsed[second], parsed[first])[cells.codes]
            sums = np.nancumsum(np.where(bare | (sorts != DATA), 0, numbers))
            for expected in (sums[rows], np.diff(sums[rows], prepend=0), sums[-1]):
                is_sum = np.isclose(numbers[rows], expected, rtol=1e-3) & (numbers[rows] > 0)
                sorts[rows[is_sum]] = TOTAL


def _sort_row(row: list[Any], layout: Layout, dated: bool) -> int:
    filled = [cell for cell in row if cell != ""]
    if all(cell in layout.above for cell in filled):
        same = all(as_text(cell) in text for cell, text in zip(row, layout.headings, strict=True))
        return HEADINGS if same or len(set(filled) & set(layout.headings)) < 2 else NEW_HEADINGS
    if dated and any(map(is_written_date, filled)):
        return DATA
    labels = [cell for cell in filled if not is_value(cell)]
    has_values = len(labels) < len(filled)
    is_total = _PLAIN_TOTAL.fullmatch if layout.worded else _is_total
    if labels and is_total(labels[0]) and (dated or has_values):
        return TOTAL if len(set(labels)) <= 2 else DATA
    if has_values:
        return TITLE if len(filled) == 2 and any(map(_PAGE.match, labels)) else DATA
    if len(set(filled)) == 1 and len(row) > 1:
        return TITLE if dated or len(filled) > 2 else DATA
    known = set(map(layout.recognise, filled)) - {""} if dated else set()
    return NEW_HEADINGS if len(known) >= max(3, 0.7 * len(filled)) else DATA


def _keep_unfinished_rows(columns: list[Cells], sorts: np.ndarray) -> None:
    """A lone text is no title if its column holds it in other rows."""
    titles = sorts == TITLE
    if titles.any():
        lone = np.sum([~cells.blank[titles] for cells in columns], axis=0) == 1
        for cells in columns:
            usual = np.isin(cells.codes[titles], cells.codes[(sorts == DATA) & ~cells.blank])
            sorts[np.flatnonzero(titles)[usual & lone]] = DATA
