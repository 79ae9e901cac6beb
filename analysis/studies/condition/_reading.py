"""A file of readings: a row for each, or a column for each parameter. No database."""

import dataclasses
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.lives import Floats
from analysis.studies.condition._columns import (
    Layout,
    is_bare,
    layout_of,
    name_and_unit,
    number_and_unit,
    recognise,
)
from analysis.studies.condition._study import Readings
from equipment.columns import label_key
from equipment.importing import Options, Problem, Question, UnreadableFile
from equipment.importing.cells import objects
from equipment.importing.fields import Fields
from equipment.importing.fields.as_above import filled_from_above
from equipment.importing.fields.moments import Moments
from equipment.importing.guessing import Mapping
from equipment.importing.reading import Notes, some
from equipment.importing.sheets import read_sheets
from equipment.importing.tables import SHEET, TITLE, Table, choose_table, find_tables
from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import DAY, NONE
from equipment.importing.values.number_columns import parse_numbers

_SHARED_ROLES = ("equipment", "start", "start_time")
_POINT = ["equipment", "component", "parameter"]
_LONGEST_NAME, _LONGEST_UNIT = 200, 30


@dataclass(frozen=True)
class ReadingsFile:
    """While a question is open, `points` are provisional. With no machine, `equipment` is ""."""

    points: list[Readings]
    headings: list[str]
    layout: Layout
    assumptions: tuple[str, ...]
    questions: tuple[Question, ...]
    problems: tuple[Problem, ...]


def read_readings(data: bytes, options: Options) -> ReadingsFile:
    """Raises `UnreadableFile`."""
    notes = Notes()
    tables = find_tables(read_sheets(data, options.encoding, notes), options, recognise)
    table = choose_table(tables, options, lambda one: _rated(layout_of(one, options)), notes)
    layout = layout_of(table, options)
    _check(table, layout, options)
    options = _with_monthly_order(table, layout, options, notes)
    shared = {role: [layout.roles[role]] for role in _SHARED_ROLES if role in layout.roles}
    mapping = Mapping(table, options, notes, _SHARED_ROLES, shared)
    fields = Fields(mapping, filled_from_above(mapping))
    rows = _rows(fields, layout)
    if unread := _unread(table, layout):
        notes.assume(_("Columns not read: %(columns)s.") % {"columns": some(unread)})
    return ReadingsFile(
        _points(rows, notes),
        [heading for heading in table.columns if heading != TITLE],
        layout,
        tuple(notes.assumptions),
        tuple(notes.questions.values()),
        fields.problems(),
    )


def _rated(layout: Layout) -> set[str]:
    if "start" in layout.roles and layout.measures:
        return {*layout.roles, "value"}
    return set()


def _unread(table: Table, layout: Layout) -> list[str]:
    known = layout.headings | {SHEET, TITLE}
    return [name for name, cells in table.columns.items() if cells.sample and name not in known]


def _check(table: Table, layout: Layout, options: Options) -> None:
    said = {"columns": some(list(table.columns), 12)}
    for name in filter(None, options.columns.values()):
        if not table.find(name):
            text = _("The file has no column “%(name)s”. Its columns are: %(columns)s.")
            raise UnreadableFile(text % (said | {"name": name}))
    if "start" not in layout.roles:
        text = _("No column holds the dates of the readings. The columns are: %(columns)s.")
        raise UnreadableFile(text % said, "--column date=HEADING")
    if not layout.measures:
        text = _("No column holds measured values. The columns are: %(columns)s.")
        raise UnreadableFile(text % said, "--column value=HEADING")


def _with_monthly_order(table: Table, layout: Layout, options: Options, notes: Notes) -> Options:
    """01/03, 01/04, 01/05 are a monthly round, and not three days of January."""
    parsed = parse_dates(table.columns[layout.roles["start"]].values)[0]
    parsed = parsed[(parsed["dmy"] != NONE) | (parsed["mdy"] != NONE)]
    if options.dates or len(parsed) < 3 or (parsed["dmy"] == parsed["mdy"]).all():
        return options
    for order in ("dmy", "mdy"):
        if (parsed[order] != NONE).all():
            dates = pd.DatetimeIndex(parsed[order].astype("datetime64[D]"))
            if dates.day.nunique() == 1 and dates.nunique() >= 3:
                notes.assume(_("The dates are read as the same day of each month."))
                return dataclasses.replace(options, dates=order)
    return options


def _rows(fields: Fields, layout: Layout) -> pd.DataFrame:
    """One for each value that can be used."""
    seconds = Moments(fields).times("start", needed=True).seconds
    machines = fields.labels("equipment")
    machines = np.where(machines == "", fields.options.equipment, machines)
    if "equipment" in layout.roles:
        message = _("The machine is missing.")
        fields.report(machines == "", layout.roles["equipment"], message, rejects=True)
    parameters, parts = (
        _texts(fields, layout.roles.get(role)) for role in ("parameter", "component")
    )
    if "parameter" in layout.roles and len(layout.measures) == 1:
        message = _("The name of what was measured is missing.")
        fields.report(parameters == "", layout.roles["parameter"], message, rejects=True)
    if not any(parts) and (
        heading := _telling_apart(fields, layout, [machines, parameters, seconds])
    ):
        layout.roles["component"], parts = heading, _texts(fields, heading)
    places = pd.DataFrame(
        {"equipment": machines, "component": parts, "parameter": parameters, "seconds": seconds}
    )
    frames = [_rows_of(fields, layout, places, heading) for heading in layout.measures]
    return pd.concat(frames, ignore_index=True)


def _rows_of(fields: Fields, layout: Layout, places: pd.DataFrame, heading: str) -> pd.DataFrame:
    """For one column of values. `places` says where and when each row was read."""
    parameters, parts = places["parameter"].to_numpy(), places["component"].to_numpy()
    name, unit = name_and_unit(heading)
    names = np.full(len(parts), name, dtype=object)
    if "parameter" in layout.roles:
        names = parameters if len(layout.measures) == 1 else parameters + " " + names
    values, written = _numbers(fields, heading)
    units = _texts(fields, layout.roles.get("unit"))
    units = np.where(written != "", written, np.where(units != "", units, unit))
    frame = places.assign(parameter=names)
    if is_bare(heading) and "parameter" not in layout.roles and all(parts):
        frame = frame.assign(component="", parameter=parts)
    frame = frame.assign(value=values, unit=units)
    for role in ("alarm", "limit"):
        level = layout.levels.get((role, heading))
        frame[role] = _numbers(fields, level)[0] if level else np.nan
    return frame[~fields.rejected & ~np.isnan(values)]


def _texts(fields: Fields, heading: str | None) -> np.ndarray:
    if heading is None:
        return np.full(len(fields.table), "", dtype=object)
    cells = fields.table.columns[heading].texts()
    return np.where(cells.blank, "", cells.values[cells.codes])


def _telling_apart(fields: Fields, layout: Layout, known: list[np.ndarray]) -> str:
    """A column of any name that tells apart the rows of one date, such as "Side" or "Axis"."""
    if "component" in fields.options.columns:
        return ""
    rows = pd.DataFrame(dict(enumerate(known)))
    repeats = rows.duplicated().mean()
    for heading in _unread(fields.table, layout) if repeats > 0.2 else ():
        texts = _texts(fields, heading)
        few = len(set(texts)) <= len(texts) / 3
        if few and rows.assign(other=texts).duplicated().mean() < repeats / 10:
            text = _("The column “%(heading)s” is taken to tell the points of a machine apart.")
            fields.notes.assume(text % {"heading": heading})
            return heading
    return ""


def _numbers(fields: Fields, heading: str) -> tuple[Floats, np.ndarray]:
    """A column's values, and the unit that each cell may state."""
    cells = fields.table.columns[heading]
    written, units = zip(*map(number_and_unit, cells.values), strict=True)
    parsed = parse_numbers(objects(list(written)))
    point, comma = parsed["point"], parsed["comma"]
    doubtful = abs(point - comma) > 0
    proved = {".": np.isnan(comma) & ~np.isnan(point), ",": np.isnan(point) & ~np.isnan(comma)}
    marks = [mark for mark, proofs in proved.items() if proofs.any()]
    mark = fields.options.decimal or (marks[0] if len(marks) == 1 else "")
    if mark:
        first, second = (comma, point) if mark == "," else (point, comma)
        values = np.where(np.isnan(first), second, first)
    else:  # 12,345 is a measure to three decimals, unless it stands beside 980
        values = np.fmin(point, comma)
        if (abs(values[~doubtful]) >= 100).any():
            values = np.fmax(point, comma)
        if doubtful.any():
            at = int(doubtful.argmax())
            text = _("In “%(heading)s”, %(written)s is read as %(value)s.")
            said = {"heading": heading, "written": written[at], "value": f"{values[at]:.10g}"}
            if said["written"] != said["value"]:
                fields.notes.assume(text % said)
    values = values[cells.codes]
    fields.report(np.isnan(values) & ~cells.blank, heading, _("This is not a number."))
    return values, objects(list(units))[cells.codes]


def _points(rows: pd.DataFrame, notes: Notes) -> list[Readings]:
    for name in _POINT:
        spelt: dict[str, str] = {}
        texts = {text: text[:_LONGEST_NAME] for text in rows[name].unique()}
        first = {text: spelt.setdefault(label_key(cut), cut) for text, cut in texts.items()}
        rows[name] = rows[name].map(first)
    points = []
    for _names, own in rows.groupby(_POINT, sort=False):
        keys = own["unit"].map({unit: label_key(unit) for unit in own["unit"].unique()})
        if keys[keys != ""].nunique() < 2:
            points.append(_point(own))
            continue
        for _key, same in own.groupby(keys, sort=False):  # mm/s and g are two measures
            name = f"{same['parameter'].iat[0][: _LONGEST_NAME - 40]} {same['unit'].iat[0][:30]}"
            points.append(_point(same.assign(parameter=name.strip())))
    moment = [*_POINT, "unit", "seconds"]
    if count := int(rows.drop_duplicates([*moment, "value"]).duplicated(moment).sum()):
        text = ngettext(
            "%(count)s reading has the date of another on the same point. Both are kept.",
            "%(count)s readings have the date of another on the same point. All are kept.",
            count,
        )
        notes.assume(text % {"count": count})
    return points


def _point(rows: pd.DataFrame) -> Readings:
    """Copies are dropped. Readings of one moment are set a second apart, in the file's order."""
    rows = rows.drop_duplicates(["seconds", "value"]).sort_values("seconds", kind="stable")
    order = np.arange(len(rows))
    seconds = np.maximum.accumulate(rows["seconds"].to_numpy() - order) + order
    alarm, limit = (rows[role].dropna() for role in ("alarm", "limit"))
    return Readings(
        equipment=rows["equipment"].iat[0],
        parameter=rows["parameter"].iat[0],
        days=seconds / DAY,
        values=rows["value"].to_numpy(float),
        component=rows["component"].iat[0],
        unit=max(rows["unit"])[:_LONGEST_UNIT],
        alarm=float(alarm.iat[-1]) if len(alarm) else None,
        limit=float(limit.iat[-1]) if len(limit) else None,
    )
