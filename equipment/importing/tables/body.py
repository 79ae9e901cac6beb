"""The rows under the headings, without blank rows, titles, totals and repeated headings."""

from itertools import groupby, pairwise

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.importing.cells import Cells, as_text, objects, tidy
from equipment.importing.reading import some
from equipment.importing.sheets import Sheet
from equipment.importing.tables import rows as sorting
from equipment.importing.tables.heading_rows import Headings, Recognise, unique
from equipment.importing.tables.table import TITLE, Table, join
from equipment.importing.vocabulary.titles import machine_in

_MAX_TABLES_IN_A_SHEET = 200
_TITLE_ROWS = 10


def read_body(
    sheet: Sheet, headings: Headings, recognise: Recognise, worded: bool, depth: int = 0
) -> Table:
    """Where other headings follow further down, the rows under them are read by those."""
    positions, remarks = _own_columns(sheet, headings, recognise)
    texts = [headings.texts[at] for at in positions]
    copies = None if sheet.copies is None else sheet.copies[headings.body :].T
    columns = [
        Cells.of(sheet.cells[headings.body :, at], None if copies is None else copies[at])
        for at in positions
    ]
    sorts = sorting.sort_rows(
        columns, sorting.Layout(texts, _titles_above(sheet, headings), recognise, worded)
    )
    rows = np.arange(headings.body, len(sheet.cells)) + 1
    others = np.flatnonzero(sorts == sorting.NEW_HEADINGS)[: int(depth < _MAX_TABLES_IN_A_SHEET)]
    sorts[others[0] if len(others) else len(sorts) :] = sorting.BLANK
    named = dict(zip(unique(texts, positions), columns, strict=True))
    titles = _titles(columns, sorts, _title_above(sheet, headings))
    table = Table(
        columns=named | (titles or _machine_above(sheet, headings, recognise)),
        sheets=Cells.filled(sheet.name.strip(), len(rows)),
        rows=rows,
        surplus=_surplus(sheet, headings),
        heading_row=headings.row + 1,
        hidden=sheet.hidden,
        separator=sheet.separator,
        title=_title_above(sheet, headings),
        remarks=(
            *remarks,
            *_passed_over(sheet.name, rows[np.isin(sorts, (sorting.TOTAL, sorting.TITLE))]),
        ),
    ).take(np.isin(sorts, (sorting.DATA, sorting.NEW_HEADINGS)))
    if not len(others):
        return table
    at = int(rows[others[0]]) - 1
    below = Headings([as_text(tidy(cell)) for cell in sheet.cells[at]], at, at + 1)
    return join([table, read_body(sheet, below, recognise, worded, depth + 1)])


def _own_columns(
    sheet: Sheet, headings: Headings, recognise: Recognise
) -> tuple[list[int], list[str]]:
    """The table's columns, without a legend that stands beside it behind an empty column."""
    if all(headings.texts):
        return list(range(len(headings.texts))), []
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


def _titles_above(sheet: Sheet, headings: Headings) -> set[str]:
    return {as_text(tidy(cell)) for cell in sheet.cells[: headings.body].ravel()} - {""}


def _title_above(sheet: Sheet, headings: Headings) -> str:
    rows = [set(row) - {""} for row in sheet.cells[max(headings.row - 2, 0) : max(headings.row, 0)]]
    return next((as_text(tidy(row.pop())) for row in reversed(rows) if len(row) == 1), "")


def _machine_above(sheet: Sheet, headings: Headings, recognise: Recognise) -> dict[str, Cells]:
    """The title that names the machine, in one cell or two, where no column does."""
    if any(recognise(text) == "equipment" for text in headings.texts):
        return {}
    for row in sheet.cells[max(headings.row - _TITLE_ROWS, 0) : max(headings.row, 0)][::-1]:
        texts = [text for cell in dict.fromkeys(row) if (text := as_text(tidy(cell)))]
        beside = set(pairwise(as_text(tidy(cell)) for cell in row))
        # Apart, or over the columns that it names, a text is a banner and not a label's value.
        pairs = [
            f"{label.rstrip(': ')}: {name}"
            for label, name in pairwise(texts)
            if ":" not in label.rstrip(": ") + name
            if label.endswith(":") or ((label, name) in beside and not recognise(name))
        ]
        if title := next(filter(machine_in, [*texts, *pairs]), ""):
            return {TITLE: Cells.filled(title, len(sheet.cells) - headings.body)}
    return {}


def _titles(columns: list[Cells], sorts: np.ndarray, first: str) -> dict[str, Cells]:
    """The title over each row, if the table is cut into sections."""
    data = np.flatnonzero(sorts == sorting.DATA)
    starts = [
        at for at in np.flatnonzero(sorts == sorting.TITLE).tolist() if len(data) and at < data[-1]
    ]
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
    counts = lengths[lengths > 1]
    if not len(counts):
        return surplus
    if not width:
        width = int(np.bincount(counts).argmax())
    elif counts.min() > width and sheet.separator != ",":  # the last column has no heading
        width = int(counts.min())
    beyond = (sheet.cells[headings.body :, width:] != "").any(axis=1)
    regular = (counts == width).mean() > 0.7
    return np.where(beyond | regular, lengths - width, surplus)


def _passed_over(sheet: str, rows: np.ndarray) -> list[str]:
    if not len(rows):
        return []
    sentence = ngettext(
        "Titles and totals are passed over, in row %(rows)s.",
        "Titles and totals are passed over, in rows %(rows)s.",
        len(rows),
    ) % {"rows": some(rows.tolist())}
    return [f"{sheet}: {sentence}" if sheet else sentence]
