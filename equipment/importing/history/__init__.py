"""A maintenance history, or a bare list of lives, as rows of `equipment.columns`."""

import dataclasses
import re
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.columns import COST_PARTS, HOURS_PER_UNIT, recorded_cost, recorded_downtime
from equipment.importing.cells import Cells, as_text
from equipment.importing.errors import check_area
from equipment.importing.fields import Fields
from equipment.importing.fields._usage import take_written_units, with_units
from equipment.importing.fields.as_above import filled_from_above
from equipment.importing.fields.machines import equipment_codes, rounded_codes
from equipment.importing.fields.quantities import Quantities
from equipment.importing.guessing import Mapping
from equipment.importing.guessing._sums import is_stop_flag
from equipment.importing.guessing.history import is_history, is_own_export, map_history
from equipment.importing.guessing.times import is_dated
from equipment.importing.history._checks import check_result
from equipment.importing.history._states import pair_states
from equipment.importing.history._work_details import work_details
from equipment.importing.history.codes import sort_rows
from equipment.importing.history.lives import open_intervals, read_lives, take_suspension_marks
from equipment.importing.history.repeats import costed_once, exact_copies, fold_repeats
from equipment.importing.history.stops import read_stops
from equipment.importing.options import KEEP, SKIP, Options
from equipment.importing.questions import accept_guesses
from equipment.importing.reading import Choice, Counts, Notes, Question, Reading, Totals, some
from equipment.importing.stages import _best_table, accepted_rows, reading_of, tables_of, totals_of
from equipment.importing.tables import Table
from equipment.importing.vocabulary._clues import is_production_stop
from equipment.importing.vocabulary.codes import kind_of
from equipment.importing.vocabulary.headings import understand
from fmdsite.display import number

_DURATIONS = ("tbf", "age", "tbf_lower", "ttr", "downtime")
_MOST_ROWS_TRIED = 50_000  # a longer table is not read again for each answer
_DETAIL = re.compile(r"\s*\(.*", re.DOTALL)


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
        rows, counts, copies = _interventions(fields, rows, counts)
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


def _interventions(
    fields: Fields, rows: pd.DataFrame, counts: Counts
) -> tuple[pd.DataFrame, Counts, int]:
    """One row for each, what became of the others, and how many are exact copies."""
    working = _without_idle_shifts(fields, rows)
    single = costed_once(fields, fold_repeats(fields, working))
    kept, copies = _settle_duplicates(fields, single)
    duplicates = len(single) - len(kept)
    if fields.has("count") and not fields.has("tbf"):
        kept = _one_a_failure(fields, kept)
    skipped, folded = len(rows) - len(working), len(working) - len(single)
    counts = Counts(
        len(kept), counts.rejected, counts.skipped + skipped, counts.folded + folded, duplicates
    )
    return kept, counts, copies


def _one_a_failure(fields: Fields, rows: pd.DataFrame) -> pd.DataFrame:
    """A row that counts several failures becomes as many, which share its hours and its costs."""
    check_area(int(rows["count"].sum()), 1)
    shared = ("downtime", "ttr", "labour_hours", *COST_PARTS, "total_cost")
    each = rows.assign(**{name: rows[name] / rows["count"] for name in shared}, count=1)
    text = _("A row counts for as many failures as “%(heading)s” says, which share its figures.")
    fields.notes.assume(text % {"heading": fields.heading("count")})
    return each.loc[rows.index.repeat(rows["count"])]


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
    columns |= _costs(fields, quantities) | _texts(fields) | {"meter": quantities.numbers("meter")}
    return with_units(fields, columns, written)


def _costs(fields: Fields, quantities: Quantities) -> dict[str, np.ndarray]:
    costs = {role: quantities.numbers(role) for role in (*COST_PARTS, "total_cost")}
    other = quantities.numbers("other_cost")
    whole = other + np.nansum([costs[role] for role in COST_PARTS], axis=0)
    total = costs["total_cost"]
    return costs | {"total_cost": np.where(np.isnan(total), whole, total)}


def _texts(fields: Fields) -> dict[str, np.ndarray]:
    labels = ("equipment_name", "family", "parent", "component", "mode", "cause")
    texts = {role: fields.labels(role) for role in labels}
    texts |= {role: fields.texts(role) for role in ("description", "work_order", "excluded_reason")}
    texts["was_a_stop"] = _stop_answers(fields)
    if not fields.verbatim:
        useless = (texts["work_order"] == "0") | rounded_codes(fields, "work_order")
        texts["work_order"] = np.where(useless, "", texts["work_order"])
    if fields.has("stop_reason") and not fields.has("cause"):
        texts["cause"] = fields.labels("stop_reason")
    elif not fields.has("cause") and not fields.verbatim and _are_reasons(fields):
        texts["cause"] = fields.labels("kind")
    elif not fields.verbatim and "cause" not in {*fields.roles, *fields.options.columns}:
        texts["cause"] = _causes_in(fields, texts["description"])
    return texts


def _stop_answers(fields: Fields) -> np.ndarray:
    answers = fields.texts("was_a_stop")
    if not fields.has("was_a_stop"):
        return answers
    if is_stop_flag(fields.heading("was_a_stop")) and not fields.verbatim:  # see `read_stops`
        return np.full(len(answers), "", dtype=object)
    unclear = ~np.isin(answers, ["", "yes", "no"])
    fields.report(unclear, fields.heading("was_a_stop"), _("Write yes or no, or leave it empty."))
    return np.where(unclear, "", answers)


def _are_reasons(fields: Fields) -> bool:
    """Whether the column of types names each stop's reason, changeovers among them."""
    for _heading, cells in fields.columns("kind"):
        labels = [as_text(value) for value in cells.values[:300]]
        unknown = sum(not kind_of(label) or " " in label for label in labels)
        is_cause = "cause" not in fields.options.columns and unknown > len(labels) / 2
        return is_cause and any(
            is_production_stop(label) and not kind_of(label) for label in labels
        )
    return False


def _causes_in(fields: Fields, descriptions: np.ndarray) -> np.ndarray:
    """Descriptions that repeat a few labels, each with its detail in brackets, give causes."""
    cells = Cells(*pd.factorize(descriptions))
    if cells.share(_DETAIL.search) > 0.5:
        labels = cells.map(lambda text: _DETAIL.sub("", text))
        if len(set(labels)) <= min(50, len(labels) / 3):
            fields.notes.assume(
                _("The cause is what stands before the brackets in “%(heading)s”.")
                % {"heading": fields.heading("description")}
            )
            return fields.labels("cause", labels)
    return np.full(len(descriptions), "", dtype=object)


def _without_idle_shifts(fields: Fields, rows: pd.DataFrame) -> pd.DataFrame:
    """A production report has a row for each shift, whether or not the machine stopped."""
    idle = (rows["downtime"] == 0) & (rows["kind"] == "corrective")
    choice = fields.options.zero_downtime
    if not idle.any() or choice == KEEP or (fields.has("kind") and not choice):
        return rows
    values = {"count": number(idle.sum())}
    if choice == SKIP:
        fields.notes.assume(
            ngettext(
                "%(count)s row with a downtime of 0 is skipped.",
                "%(count)s rows with a downtime of 0 are skipped.",
                int(idle.sum()),
            )
            % values
        )
        return rows[~idle]
    by_shift = any("shift" in understand(heading).notions for heading in fields.table.columns)
    if by_shift or (idle.mean() > 0.3 and not fields.has("work_order")):
        text = (
            ngettext(
                "%(count)s row has a downtime of 0. Is it a failure?",
                "%(count)s rows have a downtime of 0. Are they failures?",
                int(idle.sum()),
            )
            % values
        )
        choices = Choice(SKIP, _("No, skip them")), Choice(KEEP, _("Yes, keep them"))
        proposed, reason = SKIP, _("Nothing in these rows speaks of a stop.")
        if (rows.loc[idle, ["description", "cause", "mode"]] != "").any(axis=1).mean() > 0.5:
            proposed, reason = KEEP, _("These rows have a cause or a description.")
        flag = "--zero-downtime skip|keep"
        fields.notes.ask(Question(text, choices, flag, "zero_downtime", "", proposed, reason))
    else:
        text = ngettext(
            "%(count)s row with a downtime of 0 counts as a failure.",
            "%(count)s rows with a downtime of 0 count as failures.",
            int(idle.sum()),
        )
        fields.notes.assume(text % values)
    return rows


def _settle_duplicates(fields: Fields, rows: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    copies = exact_copies(fields, rows)
    if copies.any():
        if fields.options.drop_duplicates:
            text = ngettext(
                "%(count)s exact copy of another row is dropped (row %(rows)s).",
                "%(count)s exact copies of other rows are dropped (rows %(rows)s).",
                int(copies.sum()),
            )
        else:
            text = ngettext(
                "%(count)s exact copy of another row is kept, as it may be real (row %(rows)s). "
                "You can drop it.",
                "%(count)s exact copies of other rows are kept, as they may be real (rows "
                "%(rows)s). You can drop them.",
                int(copies.sum()),
            )
        fields.notes.assume(
            text % {"rows": some(rows["row"][copies].tolist()), "count": number(copies.sum())}
        )
    return rows[~copies] if fields.options.drop_duplicates else rows, int(copies.sum())


def _unit(fields: Fields, dated: bool) -> str:
    units = [fields.units.get(fields.heading(role), "") for role in _DURATIONS if fields.has(role)]
    return units[0] if units and units[0] in HOURS_PER_UNIT and not dated else "h"
