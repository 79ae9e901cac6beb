"""Sheets to one table. What kind of table is sought is for the caller to say."""

import dataclasses
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing.cells import tidy
from equipment.importing.errors import UnreadableFile
from equipment.importing.options import Options
from equipment.importing.reading import Choice, Notes, Question, some
from equipment.importing.sheets import Sheet
from equipment.importing.tables.body import read_body
from equipment.importing.tables.heading_rows import Recognise, find_headings
from equipment.importing.tables.table import SHEET, TITLE, Table, join
from equipment.importing.values.durations import outlasted
from equipment.importing.values.numbers import is_number

__all__ = ["SHEET", "TITLE", "Table", "choose_table", "find_tables"]

# The roles that a table has, or none if it lacks one that is needed.
Rate = Callable[[Table], set[str]]


def find_tables(
    sheets: Sequence[Sheet], options: Options, recognise: Recognise, worded: bool = False
) -> list[Table]:
    """The table of each sheet that has rows. For `worded`, see `rows.Layout`."""
    tables = []
    for sheet in map(_upright, sheets):
        headings = find_headings(sheet.cells, recognise, options.heading_row)
        tables.append(read_body(sheet, headings, recognise, worded).corrected(options.corrections))
    if not any(tables):
        raise UnreadableFile(
            _(
                "The file has no rows under its headings. Check the export's filters and run it "
                "again."
            )
        )
    return [table for table in tables if len(table)]


def _upright(sheet: Sheet) -> Sheet:
    """Numbers typed on one line are a list."""
    if len(sheet.cells) != 1:
        return sheet
    cells = [tidy(cell) for cell in sheet.cells[0] if cell != ""]
    cells = cells[0].split() if len(cells) == 1 and isinstance(cells[0], str) else cells
    if len(cells) < 3 or not all(is_number(outlasted(cell) or cell) for cell in cells):
        return sheet
    return Sheet(sheet.name, np.array(cells, dtype=object)[:, None], separator=sheet.separator)


def choose_table(tables: list[Table], options: Options, rate: Rate, notes: Notes) -> Table:
    """The sheets asked for, else the best one with those that are laid out like it."""
    names = {_name(table): table for table in tables}
    keys = {label_key(name): name for name in names}
    chosen = [keys.get(label_key(name)) for name in options.sheets]
    if None in chosen:
        text = _("The file has no sheet “%(sheet)s” with rows. Which sheet is to be read?")
        _ask_sheet(text % {"sheet": options.sheets[chosen.index(None)]}, list(names), notes)
    if chosen and None not in chosen:
        read = [table for name, table in names.items() if name in chosen]
    else:
        read = _best(tables, rate, notes) if len(tables) > 1 else tables
    if len(tables) > 1:
        notes.assume(_("Sheets read: %(sheets)s.") % {"sheets": some(list(map(_name, read)))})
    if left := [name for name, table in names.items() if table not in read]:
        notes.assume(_("Sheets not read: %(sheets)s.") % {"sheets": some(left)})
    table = join(read)
    for remark in table.remarks:
        notes.assume(remark)
    return dataclasses.replace(table, remarks=())


def _name(table: Table) -> str:
    return table.sheets.text(0)


def _ask_sheet(text: str, names: list[str], notes: Notes, proposed: str = "") -> None:
    choices = tuple(Choice(name, name) for name in names)
    reason = _("It has the most rows.") if proposed else ""
    notes.ask(Question(text, choices, "--sheet NAME", "sheets", "", proposed, reason))


def _best(tables: list[Table], rate: Rate, notes: Notes) -> list[Table]:
    roles = {table: rate(table) for table in tables}
    best = max(tables, key=lambda t: (bool(roles[t]), not t.hidden, len(roles[t]), len(t)))
    rivals = [table for table in tables if roles[table] and table.hidden == best.hidden]
    alike = [
        table
        for table in rivals
        if _overlap(roles[table], roles[best]) >= 0.75
        or _overlap(set(table.columns), set(best.columns)) >= 0.75
    ]
    if any(len(roles[table]) == len(roles[best]) for table in rivals if table not in alike):
        text = _("Several sheets could be the one to read, and they are not alike. Which is it?")
        _ask_sheet(text, list(map(_name, rivals)), notes, _name(best))
    return _without_extracts(alike, notes) or [best]


def _overlap(one: set[str], other: set[str]) -> float:
    return len(one & other) / len(one | other)


def _without_extracts(tables: list[Table], notes: Notes) -> list[Table]:
    """A sheet that copies rows of a larger one would count them twice."""
    kept: list[Table] = []
    for table in sorted(tables, key=lambda table: -len(table) * len(table.columns)):
        source = next((other for other in kept if _copies(table, other)), None)
        if source is None:
            kept.append(table)
        else:
            notes.assume(
                _("The sheet “%(copy)s” only repeats rows of “%(sheet)s”.")
                % {"copy": _name(table), "sheet": _name(source)}
            )
    return [table for table in tables if table in kept]


def _copies(table: Table, source: Table) -> bool:
    shared = [heading for heading in table.columns if heading in source.columns]
    if len(shared) < 2:
        return False
    for heading in shared:  # most sheets differ in their first date already
        if not set(table.columns[heading].sample) <= set(source.columns[heading].values):
            return False
    own, others = (
        pd.MultiIndex.from_arrays([each.columns[heading].map(str) for heading in shared])
        for each in (table, source)
    )
    return bool(own.isin(others).all())
