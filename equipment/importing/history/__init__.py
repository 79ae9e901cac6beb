"""A maintenance history, or a bare list of lives, as rows of `equipment.columns`."""

import dataclasses
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from equipment.columns import COST_PARTS, HOURS_PER_UNIT, recorded_cost, recorded_downtime
from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.fields._usage import take_written_units, with_units
from equipment.importing.fields.as_above import filled_from_above
from equipment.importing.fields.machines import equipment_codes
from equipment.importing.fields.quantities import Quantities
from equipment.importing.guessing import Mapping
from equipment.importing.guessing.history import is_history, is_own_export, map_history
from equipment.importing.guessing.times import is_dated
from equipment.importing.history._checks import check_result
from equipment.importing.history._interventions import interventions_of
from equipment.importing.history._states import pair_states
from equipment.importing.history._texts import read_texts
from equipment.importing.history._work_details import work_details
from equipment.importing.history.codes import sort_rows
from equipment.importing.history.lives import open_intervals, read_lives, take_suspension_marks
from equipment.importing.history.stops import read_stops
from equipment.importing.options import Options
from equipment.importing.questions import accept_guesses
from equipment.importing.reading import Counts, Notes, Question, Reading, Totals
from equipment.importing.stages import _best_table, accepted_rows, reading_of, tables_of, totals_of
from equipment.importing.tables import Table

_DURATIONS = ("tbf", "age", "tbf_lower", "ttr", "downtime")
_MOST_ROWS_TRIED = 50_000  # a longer table is not read again for each answer


def read_history(data: bytes, name: str, options: Options = Options()) -> Reading:  # noqa: B008
    """Read a file, or pasted cells as UTF-8. `name` only names a machine that the file does not."""
    notes = Notes()
    tables = tables_of(data, options, notes)

    def read(options: Options) -> Reading:
        return _read_tables(tables, name, options, Notes([*notes.assumptions]))

    reading, _proposed, answered = accept_guesses(read, options)
    if not answered:
        return reading

    def trial(question: Question, value: str) -> Totals:
        return accept_guesses(read, question.answer(options, value))[0].totals

    is_long = reading.counts.read > _MOST_ROWS_TRIED
    return dataclasses.replace(_still_asked(reading, answered), trial=None if is_long else trial)


def _still_asked(reading: Reading, answered: tuple[Question, ...]) -> Reading:
    """A reading on the proposed answers, with their questions open again."""
    keys = {question.key for question in answered}
    codes = tuple(
        dataclasses.replace(code, meaning="") if f"{code.option}:{code.code}" in keys else code
        for code in reading.codes
    )
    left = (question for question in reading.questions if question.key not in keys)
    return dataclasses.replace(reading, questions=(*answered, *left), codes=codes)


def _read_tables(tables: list[Table], name: str, options: Options, notes: Notes) -> Reading:
    table = _best_table(tables, options, map_history, is_history, notes)
    sheets = tuple(each.sheets.text(0) for each in tables)
    return _read_rows(map_history(table, options, notes), name, sheets)


def _read_rows(mapping: Mapping, name: str, sheets: tuple[str, ...]) -> Reading:
    dated, verbatim = is_dated(mapping), is_own_export(mapping.table)
    table = mapping.table if verbatim else filled_from_above(mapping)
    if dated and not verbatim and mapping.has("count"):  # a month with no failure is no row
        none = table.columns[mapping.heading("count")].map(lambda v: as_text(v) == "0", bool)
        table = table if none.all() else table.take(~none)
    sorting = sort_rows(Fields(mapping, table, verbatim))
    table, repeating = pair_states(mapping, table, sorting)
    repeating &= ~sorting.skipped
    # A row that has slipped is rejected, whatever stands where its status should be.
    used = ~(sorting.skipped | repeating) | (table.surplus > 0)
    fields = Fields(mapping, table.take(used), verbatim)
    message = _("This type of work is not known, and few rows have it.")
    fields.report(sorting.strays[used], fields.heading("kind"), message, rejects=True)
    columns = _columns(fields, name, dated, usable=is_history(mapping))
    kinds = sorting.kinds[used]
    rows = accepted_rows(fields, columns | {"kind": kinds} | work_details(fields, kinds))
    skipped, folded = int((~used & ~repeating).sum()), int((~used & repeating).sum())
    counts, copies = Counts(len(rows), int(fields.rejected.sum()), skipped, folded), 0
    if dated and not verbatim:
        rows, counts, copies = interventions_of(fields, rows, counts)
        check_result(mapping, fields, rows)
    totals = totals_of(rows, downtime=recorded_downtime(rows), cost=recorded_cost(rows))
    more = {
        "codes": sorting.codes,
        "skipped": sorting.set_aside,
        "cancelled": sorting.cancelled,
        "exact_duplicates": copies,
        "all_sheets": sheets,
    }
    return reading_of(mapping, fields, rows, totals, counts, unit=_unit(fields, dated), **more)


def _columns(fields: Fields, name: str, dated: bool, usable: bool) -> dict[str, Any]:
    open_intervals(fields)
    marked = take_suspension_marks(fields)
    written = take_written_units(fields)
    quantities = Quantities(fields)
    columns = read_stops(fields, quantities, dated)
    columns["equipment"] = equipment_codes(fields, name)
    columns |= read_lives(fields, quantities, columns["equipment"], dated, marked)
    if usable and (not dated or fields.verbatim):
        empty = np.isnan([columns[role] for role in ("tbf", "ttr", "downtime")]).all(axis=0)
        heading = next(filter(None, map(fields.heading, ("start", *_DURATIONS))), "")
        message = _("The row has neither a date nor a duration.")
        fields.report(empty & np.isnat(columns["start"]), heading, message, rejects=True)
    columns |= (
        _costs(fields, quantities) | read_texts(fields) | {"meter": quantities.numbers("meter")}
    )
    return with_units(fields, columns, written)


def _costs(fields: Fields, quantities: Quantities) -> dict[str, np.ndarray]:
    costs = {role: quantities.numbers(role) for role in (*COST_PARTS, "total_cost")}
    other = quantities.numbers("other_cost")
    whole = other + np.nansum([costs[role] for role in COST_PARTS], axis=0)
    total = costs["total_cost"]
    return costs | {"total_cost": np.where(np.isnan(total), whole, total)}


def _unit(fields: Fields, dated: bool) -> str:
    units = [fields.units.get(fields.heading(role), "") for role in _DURATIONS if fields.has(role)]
    return units[0] if units and units[0] in HOURS_PER_UNIT and not dated else "h"
