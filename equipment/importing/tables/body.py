"""The rows under the headings, without blank rows, titles, totals and repeated headings."""

import re
from collections import Counter
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, as_text, objects
from equipment.importing.reading import some
from equipment.importing.sheets import Sheet
from equipment.importing.tables.heading_rows import Headings, Recognise, is_value, unique
from equipment.importing.tables.table import TITLE, Table, join
from equipment.importing.values.dates import is_written_date
from equipment.importing.vocabulary import TOTAL_QUALIFIERS, TOTALS, words

_DATA, _BLANK, _HEADINGS, _TOTAL, _TITLE, _NEW_HEADINGS = range(6)
_MAX_TABLES_IN_A_SHEET = 200


def read_body(sheet: Sheet, headings: Headings, recognise: Recognise, depth: int = 0) -> Table:
    """Where other headings follow further down, the rows under them are read by those."""
    positions, remarks = _own_columns(sheet, headings, recognise)
    texts = [headings.texts[at] for at in positions]
    copies = None if sheet.copies is None else sheet.copies[headings.body :].T
    columns = [
        Cells.of(sheet.cells[headings.body :, at], None if copies is None else copies[at])
        for at in positions
    ]
    sorts = _sort_rows(columns, texts, recognise, _titles_above(sheet, headings))
    rows = np.arange(headings.body, len(sheet.cells)) + 1
    others = np.flatnonzero(sorts == _NEW_HEADINGS)[: int(depth < _MAX_TABLES_IN_A_SHEET)]
    sorts[others[0] if len(others) else len(sorts) :] = _BLANK
    named = dict(zip(unique(texts, positions), columns, strict=True))
    table = Table(
        columns=named | _titles(columns, sorts, _title_above(sheet, headings)),
        sheets=Cells.filled(sheet.name.strip(), len(rows)),
        rows=rows,
        surplus=_surplus(sheet, headings),
        heading_row=headings.row + 1,
        hidden=sheet.hidden,
        separator=sheet.separator,
        remarks=(*remarks, *_passed_over(sheet.name, rows[np.isin(sorts, (_TOTAL, _TITLE))])),
    ).take(np.isin(sorts, (_DATA, _NEW_HEADINGS)))
    if not len(others):
        return table
    at = int(rows[others[0]]) - 1
    below = Headings([as_text(cell).strip() for cell in sheet.cells[at]], at, at + 1)
    return join([table, read_body(sheet, below, recognise, depth + 1)])


def _own_columns(
    sheet: Sheet, headings: Headings, recognise: Recognise
) -> tuple[list[int], list[str]]:
    """The table's columns, without a legend that stands beside it behind an empty column."""
    filled = sheet.cells[headings.body :] != ""
    used = filled.any(axis=0) | (objects(headings.texts) != "")
    blocks = [list(run) for kept, run in groupby(range(len(used)), used.__getitem__) if kept]
    if len(blocks) < 2 or headings.row < 0:
        return [at for block in blocks for at in block], []
    rows = [filled[:, block].any(axis=1) for block in blocks]
    known = [len({recognise(headings.texts[at]) for at in block} - {""}) for block in blocks]
    main = max(range(len(blocks)), key=lambda at: (known[at], rows[at].sum()))
    aside = [
        at
        for block, own in zip(blocks, rows, strict=True)
        if own.any() and _stands_apart(own, rows[main])
        for at in block
    ]
    names = unique([headings.texts[at] for at in aside], aside)
    remark = _("What stands beside the table is not read: %(columns)s.") % {"columns": some(names)}
    return [at for block in blocks for at in block if at not in aside], [remark] if aside else []


def _stands_apart(own: np.ndarray, table: np.ndarray) -> bool:
    at = np.flatnonzero(own)
    one_run = at[-1] - at[0] < len(at) + 1
    return bool((own & ~table).sum() > 1 or (one_run and at[0] < 3 and len(at) < 0.8 * table.sum()))


def _titles_above(sheet: Sheet, headings: Headings) -> set[Any]:
    """What stands above the headings comes back at the top of each printed page."""
    return {as_text(cell).strip() for cell in sheet.cells[: headings.body].ravel()} - {""}


def _title_above(sheet: Sheet, headings: Headings) -> str:
    rows = [set(row) - {""} for row in sheet.cells[max(headings.row - 2, 0) : max(headings.row, 0)]]
    return next((as_text(row.pop()).strip() for row in reversed(rows) if len(row) == 1), "")


def _sort_rows(
    columns: list[Cells], texts: list[str], recognise: Recognise, above: set[Any]
) -> np.ndarray:
    """Only the rows that lack the table's date, or its first number, are looked at one by one."""
    if not columns:
        return np.zeros(0, dtype=np.int8)
    blank = np.logical_and.reduce([cells.blank for cells in columns])
    sorts = np.where(blank, _BLANK, _DATA).astype(np.int8)
    dated = [cells for cells in columns if cells.share(is_written_date) > 0.5]
    anchor = min(dated, key=lambda cells: cells.blank.sum(), default=None)
    if anchor is not None and anchor.blank[~blank].mean() > 0.6:
        anchor = None
    odd = ~anchor.map(_starts_as_date, bool) if anchor is not None else ~blank
    first = next((cells for cells in columns if cells.share(is_value) < 0.5), columns[0])
    sorts[first.map(_is_only_total, bool)] = _TOTAL
    for at in np.flatnonzero(odd & (sorts == _DATA)).tolist():
        row = [cells.values[cells.codes[at]] for cells in columns]
        sorts[at] = _sort_row(row, texts, recognise, above, anchor is not None)
    _keep_lone_data(columns, sorts)
    return sorts


def _starts_as_date(cell: Any) -> bool:
    return not isinstance(cell, str) or (cell[:1].isdigit() and cell[-1:].isdigit())


def _is_only_total(cell: Any) -> bool:
    if not isinstance(cell, str) or not 0 < len(cell) < 20 or cell[-1].isdigit():
        return False
    return not cell.strip("*") or _is_total(cell, alone=True)


def _is_total(text: str, alone: bool) -> bool:
    parts = [word for word in words(text[:80]) if word not in TOTAL_QUALIFIERS]
    return bool(parts and {parts[0], parts[-1]} & TOTALS) and (len(parts) == 1 or not alone)


def _sort_row(
    row: list[Any], texts: list[str], recognise: Recognise, above: set[Any], dated: bool
) -> int:
    filled = [cell for cell in row if cell != ""]
    worded = [cell for cell in filled if isinstance(cell, str) and not cell[-1:].isdigit()]
    if len(filled) == len(row) and not worded and not dated:
        return _DATA
    if all(cell in above for cell in filled):
        same = all(cell in text for cell, text in zip(map(as_text, row), texts, strict=True))
        return _HEADINGS if same or len(set(filled) & set(texts)) < 2 else _NEW_HEADINGS
    labels = [cell for cell in filled if not is_value(cell)]
    if any(not cell.strip("*") or _is_total(cell, alone=not dated) for cell in labels[:1]):
        return _TOTAL if len(set(labels)) <= 2 else _DATA
    if len(labels) < len(filled):
        is_footer = (
            dated and len(filled) <= 2 and re.match(r"(?i)p(age|ágina)\b|seite", str(filled[0]))
        )
        return _TITLE if is_footer else _DATA
    if len(set(filled)) == 1 and len(row) > 1:
        return _TITLE if dated or len(filled) > 2 or _is_total(filled[0], alone=False) else _DATA
    known = set(map(recognise, filled)) - {""} if dated else set()
    return _NEW_HEADINGS if len(known) >= max(3, 0.7 * len(filled)) else _DATA


def _keep_lone_data(columns: list[Cells], sorts: np.ndarray) -> None:
    """A lone text is no title if its column holds it in other rows: it is an unfinished row."""
    titles = sorts == _TITLE
    if titles.any():
        lone = np.sum([~cells.blank[titles] for cells in columns], axis=0) == 1
        for cells in columns:
            usual = np.isin(cells.codes[titles], cells.codes[(sorts == _DATA) & ~cells.blank])
            sorts[np.flatnonzero(titles)[usual & lone]] = _DATA


def _titles(columns: list[Cells], sorts: np.ndarray, first: str) -> dict[str, Cells]:
    """The title over each row, if the table is cut into sections."""
    data = np.flatnonzero(sorts == _DATA)
    starts = [at for at in np.flatnonzero(sorts == _TITLE).tolist() if len(data) and at < data[-1]]
    if not starts:
        return {}
    titles = np.full(len(sorts), first, dtype=object)
    for at, end in pairwise([*starts, len(sorts)]):
        titles[at:end] = next(cells.text(at) for cells in columns if not cells.blank[at])
    return {TITLE: Cells.of(titles)}


def _surplus(sheet: Sheet, headings: Headings) -> np.ndarray:
    """An unquoted separator makes a row longer than the rest, and a cut file its last shorter."""
    surplus = np.zeros(len(sheet.cells) - headings.body, dtype=np.int32)
    if sheet.lengths is None or not len(surplus):
        return surplus
    lengths = sheet.lengths[headings.body :]
    width = int(sheet.lengths[headings.row]) if headings.row >= 0 else 0
    usual = Counter(lengths[lengths > 1].tolist()).most_common(1) or [(1, 0)]
    if usual[0][0] > width and (not width or (lengths[lengths > 1] > width).all()):
        width = int(lengths[lengths > 1].min()) if width else usual[0][0]
    beyond = (sheet.cells[headings.body :, width:] != "").any(axis=1)
    regular = (lengths[lengths > 1] == width).mean() > 0.7 if usual[0][1] else False
    return np.where(beyond | regular, lengths - width, surplus)


def _passed_over(sheet: str, rows: np.ndarray) -> list[str]:
    if not len(rows):
        return []
    sentence = _("Titles and totals are passed over, in rows %(rows)s.") % {
        "rows": some(rows.tolist())
    }
    return [f"{sheet}: {sentence}" if sheet else sentence]
