"""The unit of a meter, and of a TBF that is no time. Their numbers are kept as they are."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment._usage import HOURS, METER_UNITS, USAGE_UNITS, conversion
from equipment.importing.cells import Cells, as_text
from equipment.importing.fields import Fields
from equipment.importing.fields._unit_doubts import MIXED, doubt_lives, doubt_meter, hint_lives
from equipment.importing.vocabulary._usage import WITH_UNIT, scale_of, stated_unit, written_unit
from equipment.importing.vocabulary.headings import understand

_LIFE_ROLES = ("tbf", "age", "tbf_lower", "tbf_entry")
_LIFE_COLUMNS = ("tbf", "tbf_lower", "tbf_entry")

Columns = Mapping[str, np.ndarray]


def take_written_units(fields: Fields) -> np.ndarray:
    """Leave the number alone in cells such as "81 000 km". Gives each row's unit of the meter.

    The columns of a list of lives in kilometres, miles or cycles get it in `fields.units`.
    """
    _settle_lives(fields)
    units = np.full(len(fields.table), "", dtype=object)
    for heading, cells in fields.columns("meter"):
        written = _written_units(cells)
        _strip_units(fields, heading, written != "")
        units = np.where(units == "", written, units)
    return units


def _written_units(cells: Cells) -> np.ndarray:
    if not cells.mentions(*"hHkKmMcC"):  # a million bare numbers are not tried one by one
        return np.full(len(cells.codes), "", dtype=object)
    return cells.map(written_unit)


def _strip_units(fields: Fields, heading: str, rows: np.ndarray) -> None:
    if rows.any():
        cells = fields.table.columns[heading]
        bare = {at: WITH_UNIT.sub(r"\1", cells.text(at)) for at in np.flatnonzero(rows).tolist()}
        fields.table.columns[heading] = cells.replaced(bare)


def _chosen(fields: Fields, heading: str) -> str:
    chosen = {fields.table.find(name): unit for name, unit in fields.options.units.items()}
    return chosen.get(heading, "")


def _settle_lives(fields: Fields) -> None:
    columns = {heading: cells for role in _LIFE_ROLES for heading, cells in fields.columns(role)}
    if not columns:
        return
    first = next(iter(columns))
    written = {heading: _written_units(cells) for heading, cells in columns.items()}
    in_cells = pd.Series(written[first][written[first] != ""]).mode()
    unit = _chosen(fields, first) or next(iter(in_cells), "") or stated_unit(first)
    if unit not in USAGE_UNITS:
        if not (unit or fields.options.unit):
            hint_lives(fields, first)
        return
    for heading in columns:
        _strip_units(fields, heading, written[heading] == unit)
        fields.units[heading] = unit


def with_units(fields: Fields, columns: Columns, written: np.ndarray) -> dict[str, np.ndarray]:
    """`columns`, with `meter_unit` and `tbf_unit` where there are such values; "" if unstated.

    `written` is from `take_written_units`. Each machine's values end up in one unit.
    """
    found = dict(columns)
    if fields.has("meter") or fields.has("meter_unit"):
        heading = fields.heading("meter")
        if (scale := scale_of(heading) / understand(heading).scale) != 1:  # the rest is applied
            columns = {**columns, "meter": columns["meter"] * scale}
            found |= columns
        units = _meter_units(fields, columns, written)
        found |= _in_one_unit(fields, columns, "meter_unit", units, ("meter",))
    if "tbf" in columns and any(map(fields.has, (*_LIFE_ROLES, "tbf_unit"))):
        units = _life_units(fields, columns)
        found |= _in_one_unit(fields, columns, "tbf_unit", units, _LIFE_COLUMNS)
    return found


def listed_units(fields: Fields, role: str) -> np.ndarray:
    """What a column of units says on each row."""
    cells = fields.text_cells(role)
    units = cells.map(lambda text: stated_unit(as_text(text)))
    message = _("Write one of these: %(codes)s.") % {"codes": ", ".join(METER_UNITS)}
    fields.discard((units == "") & ~fields.blank(role), fields.heading(role), message)
    return units


def _meter_units(fields: Fields, columns: Columns, written: np.ndarray) -> np.ndarray:
    units = np.where(written == "", listed_units(fields, "meter_unit"), written)
    for heading, cells in fields.columns("meter"):
        chosen = _chosen(fields, heading)
        if chosen in METER_UNITS:
            fields.units[heading] = units[~cells.blank] = chosen
            continue
        bare = (units == "") & ~cells.blank
        if unit := stated_unit(heading):
            fields.units[heading] = units[bare] = unit
        elif bare.any() and (units == "").all() and not fields.verbatim:
            fields.units[heading] = MIXED if chosen == MIXED else ""
            units[bare] = doubt_meter(fields, heading, columns, chosen == MIXED)[bare]
    return units


def _life_units(fields: Fields, columns: Columns) -> np.ndarray:
    heading = next(filter(None, map(fields.heading, _LIFE_ROLES)), "")
    unit = fields.units.get(heading, "")
    if unit not in USAGE_UNITS:
        is_stated = _chosen(fields, heading) or understand(heading).unit or fields.options.unit
        unit = HOURS if is_stated else ""
    listed = listed_units(fields, "tbf_unit")
    if heading and not (unit or fields.has("tbf_unit") or fields.verbatim):
        doubt_lives(fields, heading, columns)
    return np.where(listed == "", unit, listed)


def _in_one_unit(
    fields: Fields, columns: Columns, role: str, units: np.ndarray, names: tuple[str, ...]
) -> dict[str, np.ndarray]:
    """Each machine takes its commonest unit. Miles become kilometres; hours cannot."""
    valued = ~np.isnan(columns[names[0]])
    # A machine with no value is not given the unit of the column, unless its own row says so.
    units = np.where(valued | (fields.verbatim & ~fields.blank(role)), units, "")
    codes, distinct = pd.factorize(units)
    if not any(distinct):
        return {}
    machines, named = pd.factorize(columns["equipment"])
    votes = np.zeros((len(named), len(distinct)))
    np.add.at(votes, (machines, codes), np.where(units == "", 1e-9, 1))
    own = votes.argmax(axis=1)[machines]
    table = [[conversion(unit, into) if unit else 1.0 for into in distinct] for unit in distinct]
    factors = np.array(table)[codes, own]
    message = _("This is in another unit than the machine's other values.")
    # A row that is nothing but a reading, or a life, goes with it.
    needed = "tbf" not in columns or not fields.has("start")
    fields.discard(valued & np.isnan(factors), fields.heading(names[0]), message, needed)
    return {name: columns[name] * factors for name in names} | {role: distinct[own]}
