"""Equipment lists and meter readings, and telling them from histories."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing._machine_files import file_columns, settle_file_columns
from equipment.importing.errors import UnreadableFile
from equipment.importing.fields import Fields
from equipment.importing.fields._usage import listed_units, take_written_units, with_units
from equipment.importing.fields.as_above import filled_from_above
from equipment.importing.fields.machines import equipment_codes
from equipment.importing.fields.moments import Moments
from equipment.importing.fields.quantities import Quantities
from equipment.importing.guessing import Mapping, map_by_headings, weigh_rivals
from equipment.importing.guessing._meters import settle_meter
from equipment.importing.guessing.equipment import settle_equipment
from equipment.importing.guessing.history import is_history, map_history
from equipment.importing.guessing.scores import repeats
from equipment.importing.guessing.times import is_dated, settle_times
from equipment.importing.options import Options
from equipment.importing.reading import Counts, Notes, Reading
from equipment.importing.roles import (
    _UNIT_ROLES,
    CODED_ROLES,
    DEFAULT_COSTS,
    DEFAULT_TIMES,
    EQUIPMENT_ROLES,
    METER_ROLES,
    ROLES,
)
from equipment.importing.stages import accepted_rows, open_table, reading_of, tables_of, totals_of
from equipment.importing.tables import Table
from equipment.importing.values.numbers import is_number
from equipment.importing.worksheets.columns import SCORES, map_columns

_EVENTS = ("kind", "downtime", "ttr", "cause", "mode", "stop_reason", "work_order", "total_cost")


def content_of(data: bytes, options: Options = Options()) -> str:  # noqa: B008
    """What a file most likely holds: "history", "meters" or "equipment". An FMECA is refused."""
    found = {_content(table, options) for table in tables_of(data, options, Notes())}
    if found - {""} == {"fmeca"}:
        raise UnreadableFile(
            _(
                "This file is an FMECA worksheet: it scores failure modes, and holds no history. "
                "Import it on the FMECA page."
            )
        )
    return next((each for each in ("history", "meters", "equipment") if each in found), "history")


def _content(table: Table, options: Options) -> str:
    history = map_history(table, options, Notes())
    if not is_history(history) and _is_worksheet(table):
        return "fmeca"
    if is_dated(history) and not history.has("tbf", *_EVENTS):
        meters = _map_meters(table, options, Notes())
        if meters.has("meter") and meters.score("meter"):
            return "meters"
    machines = _map_equipment(table, options, Notes())
    in_service = machines.heading("commissioned") == history.heading("start")
    if is_history(history) and not (is_dated(history) and in_service and not history.has(*_EVENTS)):
        return "history"
    is_list = machines.has("equipment") and not repeats(machines.cells("equipment"))
    return "equipment" if is_list else "history" if is_history(history) else ""


def _is_worksheet(table: Table) -> bool:
    roles = map_columns(table, {}).keys()
    return "mode" in roles and len(roles & set(SCORES)) >= 2


def _ask_if_missing(mapping: Mapping, role: str) -> None:
    if not mapping.has(role):
        text = _("Which column is “%(role)s”?") % {"role": ROLES[role].label}
        mapping.ask(role, text, list(mapping.table.columns))


def _map_equipment(table: Table, options: Options, notes: Notes) -> Mapping:
    mapping = map_by_headings(table, EQUIPMENT_ROLES, options, notes)
    settle_equipment(mapping)
    settle_file_columns(mapping)
    weigh_rivals(mapping)
    _ask_if_missing(mapping, "equipment")
    return mapping


def read_equipment_list(data: bytes, name: str, options: Options = Options()) -> Reading:  # noqa: B008
    """One row a machine, with the columns of `EQUIPMENT_ROLES`. `name` is not used."""
    mapping, sheets = open_table(data, options, _map_equipment, lambda m: m.has("equipment"))
    fields = Fields(mapping, mapping.table)
    moments, quantities = Moments(fields), Quantities(fields)
    labels = ("equipment", "equipment_name", "family", "parent")
    columns = {role: fields.labels(role) for role in labels}
    columns |= {role: moments.times(role).dates for role in ("commissioned", "retired")}
    for role in DEFAULT_COSTS:
        costs = quantities.numbers(role)
        fields.discard(costs < 0, fields.heading(role), _("A default cost cannot be negative."))
        columns[role] = np.where(costs < 0, np.nan, costs)
    columns |= {role: quantities.hours(role) for role in DEFAULT_TIMES}
    columns |= {role: _coded(fields, role) for role in CODED_ROLES}
    columns |= {role: listed_units(fields, role) for role in _UNIT_ROLES}
    columns |= file_columns(mapping, fields)
    early = columns["retired"] < columns["commissioned"]
    fields.discard(early, fields.heading("retired"), _("The end is before the start."))
    columns["retired"] = np.where(early, np.datetime64("NaT", "s"), columns["retired"])
    if fields.has("equipment"):
        _check_codes(fields, columns["equipment"])
        columns["parent"] = _without_loops(fields, columns["equipment"], columns["parent"])
    return _reading(mapping, fields, columns, sheets)


def _coded(fields: Fields, role: str) -> np.ndarray:
    codes = fields.text_cells(role).map(str.lower)
    unknown = ~np.isin(codes, ["", *CODED_ROLES[role]])
    message = _("Write one of these: %(codes)s.") % {"codes": ", ".join(CODED_ROLES[role])}
    fields.discard(unknown, fields.heading(role), message)
    return np.where(unknown, "", codes)


def _check_codes(fields: Fields, codes: np.ndarray) -> None:
    heading = fields.heading("equipment")
    fields.report(codes == "", heading, _("The equipment is missing."), rejects=True)
    again = pd.Series(np.where(fields.rejected, "", codes)).duplicated().to_numpy()
    fields.report(again, heading, _("An earlier row has the same code."), rejects=True)


def _without_loops(fields: Fields, codes: np.ndarray, parents: np.ndarray) -> np.ndarray:
    rows = {label_key(codes[at]): at for at in np.flatnonzero(~fields.rejected).tolist()}
    above = np.array([*(rows.get(label_key(parent), -1) for parent in parents), -1])
    parents = np.where(above[:-1] >= 0, codes[above[:-1]], parents)
    for _doubling in range(len(codes).bit_length() + 1):
        above = above[above]  # in the end, each row is at a root, or somewhere on a loop
    looped = np.isin(np.arange(len(codes)), above)
    fields.discard(looped, fields.heading("parent"), _("A machine cannot be part of itself."))
    return np.where(looped, "", parents)


def _map_meters(table: Table, options: Options, notes: Notes) -> Mapping:
    mapping = map_by_headings(table, METER_ROLES, options, notes)
    settle_times(mapping)
    settle_equipment(mapping)
    settle_meter(mapping)
    if mapping.is_open("meter") and len(numbers := mapping.unused(is_number)) == 1:
        mapping.assume("meter", numbers[0])
    weigh_rivals(mapping)
    if not is_dated(mapping):
        _ask_if_missing(mapping, "start")
    _ask_if_missing(mapping, "meter")
    return mapping


def read_meter_readings(data: bytes, name: str, options: Options = Options()) -> Reading:  # noqa: B008
    """Rows of `equipment`, `start`, `start_timed`, `meter` and, if stated, `meter_unit`."""
    mapping, sheets = open_table(
        data, options, _map_meters, lambda m: is_dated(m) and m.has("meter")
    )
    fields = Fields(mapping, filled_from_above(mapping))
    times = Moments(fields).times("start", needed=is_dated(mapping))
    written = take_written_units(fields)
    codes, meter = equipment_codes(fields, name), Quantities(fields).numbers("meter", needed=True)
    if fields.has("meter"):
        message = _("The reading is missing or negative.")
        fields.report(~(meter >= 0), fields.heading("meter"), message, rejects=True)
    columns = {"equipment": codes, "start": times.dates, "start_timed": times.timed, "meter": meter}
    columns = with_units(fields, columns, written)
    ordered = pd.DataFrame(columns)[~fields.rejected].sort_values(["start", "meter"])
    falls = (ordered.groupby("equipment")["meter"].diff() < 0).reindex(
        range(len(meter)), fill_value=False
    )
    message = _("The reading is lower than the one before. Was the meter replaced?")
    fields.report(falls.to_numpy(), fields.heading("meter"), message)
    return _reading(mapping, fields, columns, sheets)


def _reading(
    mapping: Mapping, fields: Fields, columns: dict[str, np.ndarray], sheets: tuple[str, ...]
) -> Reading:
    rows = accepted_rows(fields, columns)
    counts = Counts(len(rows), int(fields.rejected.sum()))
    return reading_of(mapping, fields, rows, totals_of(rows), counts, all_sheets=sheets)
