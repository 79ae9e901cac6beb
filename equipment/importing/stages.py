"""The first and the last stage, which every kind of file shares."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.guessing import Mapping
from equipment.importing.options import Options
from equipment.importing.reading import Column, Counts, Notes, Reading, Totals
from equipment.importing.sheets import read_sheets
from equipment.importing.tables import Table, choose_table, find_tables
from equipment.importing.vocabulary.headings import understand
from equipment.kinds import Kind

_SAMPLES = 4


def tables_of(data: bytes, options: Options, notes: Notes) -> list[Table]:
    sheets = read_sheets(data, options.encoding, notes)
    return find_tables(sheets, options, lambda heading: understand(heading).role)


def open_table(
    data: bytes,
    options: Options,
    map_columns: Callable[[Table, Options, Notes], Mapping],
    suffices: Callable[[Mapping], bool],
) -> tuple[Mapping, tuple[str, ...]]:
    """The table that suits best with its columns' roles, and the names of all the sheets."""
    notes = Notes()
    tables = tables_of(data, options, notes)
    table = _best_table(tables, options, map_columns, suffices, notes)
    return map_columns(table, options, notes), tuple(each.sheets.text(0) for each in tables)


def _best_table(
    tables: list[Table],
    options: Options,
    map_columns: Callable[[Table, Options, Notes], Mapping],
    suffices: Callable[[Mapping], bool],
    notes: Notes,
) -> Table:
    def rate(table: Table) -> set[str]:
        found = {role: name for role, name in options.columns.items() if table.find(name)}
        mapping = map_columns(table, dataclasses.replace(options, columns=found), Notes())
        return set(filter(mapping.has, mapping.roles)) if suffices(mapping) else set()

    return choose_table(tables, options, rate, notes)


def accepted_rows(fields: Fields, columns: dict[str, Any]) -> pd.DataFrame:
    """The rows that are not rejected, with their place in the file. The index is the table's."""
    place = {"sheet": fields.table.sheets.map(str), "row": fields.table.rows}
    kept = ~fields.rejected if fields.rejected.any() else slice(None)  # which copies nothing
    return pd.DataFrame(
        {
            name: pd.array(values[kept], "str", copy=False)
            if values.dtype == object
            else values[kept]
            for name, values in (columns | place).items()
        },
        index=np.flatnonzero(~fields.rejected),
        copy=False,
    )


def columns_of(mapping: Mapping, fields: Fields) -> tuple[Column, ...]:
    roles = {heading: role for role, headings in mapping.roles.items() for heading in headings}
    return tuple(
        Column(
            heading,
            roles.get(heading, ""),
            fields.units.get(heading, ""),
            tuple(text for text in map(as_text, cells.values[: _SAMPLES + 1]) if text)[:_SAMPLES],
        )
        for heading, cells in mapping.table.columns.items()
    )


def reading_of(
    mapping: Mapping,
    fields: Fields,
    rows: pd.DataFrame,
    totals: Totals,
    counts: Counts,
    **more: Any,
) -> Reading:
    table = mapping.table
    totals = dataclasses.replace(totals, rejected=counts.rejected)
    return Reading(
        rows=rows.reset_index(drop=True),
        columns=columns_of(mapping, fields),
        assumptions=tuple(mapping.notes.assumptions),
        questions=tuple(mapping.notes.questions.values()),
        problems=fields.problems(),
        rejected=fields.rejected_rows(),
        counts=counts,
        totals=totals,
        signature=table.signature,
        sheets=tuple(table.sheets.values),
        heading_row=table.heading_row,
        **more,
    )


def totals_of(rows: pd.DataFrame, **sums: pd.Series) -> Totals:
    known: dict[str, Any] = {
        name: float(values.sum()) for name, values in sums.items() if values.notna().any()
    }
    if "start" in rows and rows["start"].notna().any():
        known |= {"first": rows["start"].min().date(), "last": rows["start"].max().date()}
    if "kind" in rows:
        failed = (rows["kind"] == Kind.CORRECTIVE) & ~rows["suspended"]
        known["failures"] = int(rows["count"][failed].sum())
    return Totals(len(rows), rows["equipment"].nunique(), **known)
