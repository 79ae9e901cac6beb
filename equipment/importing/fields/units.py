"""The unit of the durations that are written as bare numbers."""

import re

import numpy as np
from django.utils.translation import gettext as _

from equipment._usage import USAGE_UNITS
from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.reading import Choice, Question
from equipment.importing.roles import UNIT_NAMES
from equipment.importing.values.durations import HOURS
from equipment.importing.vocabulary import UNITS, fold
from equipment.importing.vocabulary._usage import scale_of
from equipment.importing.vocabulary.headings import understand

_LIVES = ("tbf", "tbf_lower", "tbf_entry", "age")
_MINUTES_AFTER_THE_POINT = "h.mm"


def in_hours(
    fields: Fields,
    role: str,
    heading: str,
    values: np.ndarray,
    written: np.ndarray,
    elapsed: np.ndarray,
) -> np.ndarray:
    """By the unit `written` in each cell, else that of its row, else that of its column."""
    if fields.units.get(heading) in USAGE_UNITS:  # lives that are no times are not converted
        message = _("This is in another unit than the machine's other values.")
        fields.discard(written != b"", heading, message, needed=not fields.has("start"))
        return np.where(written == b"", values * scale_of(heading), np.nan)
    factors = np.select([written == unit.encode() for unit in HOURS], list(HOURS.values()), np.nan)
    factors[_minutes_and_seconds(fields, heading, values, elapsed)] = HOURS["min"]
    chosen = {fields.table.find(name): unit for name, unit in fields.options.units.items()}
    unit, stated = chosen.get(heading, ""), understand(heading).unit
    if unit not in ("", *UNIT_NAMES):
        text = _("“%(heading)s” is a time: the unit %(unit)s is not applied to it.")
        fields.notes.assume(text % {"heading": heading, "unit": unit})
        unit = ""
    if not (unit or stated or role in _LIVES):
        factors = np.where(np.isnan(factors), _by_row(fields, values, elapsed), factors)
    bare = np.isnan(factors) & ~np.isnan(values)
    if not unit and bare.any():
        likely = ""
        if role not in _LIVES:
            named = role in understand(heading).scores
            likely = _other_unit(values[bare], set(np.unique(written)), elapsed[bare], named)
        unit = _column_unit(fields, heading, likely, _unit_by_elapsed(values[bare], elapsed[bare]))
    fields.units[heading] = unit = unit or (stated if stated in HOURS else "h")
    if unit == _MINUTES_AFTER_THE_POINT:
        return np.where(bare, values // 1 + (values % 1 * 100).round() / 60, values * factors)
    return values * np.where(bare, HOURS[unit], factors)


def _minutes_and_seconds(
    fields: Fields, heading: str, values: np.ndarray, elapsed: np.ndarray
) -> np.ndarray:
    """The rows in which 12:30 is 12 min 30 s, as the heading says or end minus start shows."""
    clocks = fields.table.columns[heading].map(lambda v: as_text(v).count(":") == 1, bool)
    if re.search(r"(?<![h:])m+:ss", heading.lower()):
        return clocks
    if measured := _unit_by_elapsed(values[clocks], elapsed[clocks]) == "min":
        _tell_measured(fields, heading, "min")
    return clocks & measured


def _tell_measured(fields: Fields, heading: str, unit: str) -> None:
    text = _("“%(heading)s” is in %(unit)s: so read, it agrees with end minus start.")
    fields.notes.assume(text % {"heading": heading, "unit": UNIT_NAMES[unit]})


def _by_row(fields: Fields, values: np.ndarray, elapsed: np.ndarray) -> np.ndarray | float:
    for _heading, units in fields.columns("duration_unit"):
        factors = units.map(lambda v: HOURS.get(UNITS.get(fold(as_text(v)), ""), np.nan), float)
        # SAP's tables hold seconds, whatever unit is shown beside them.
        huge = (values * factors > 1000).sum() > (values > 0).sum() / 2
        if not huge and _unit_by_elapsed(values, elapsed) != "s":
            return factors
    return np.nan


def _column_unit(fields: Fields, heading: str, likely: str, measured: str) -> str:
    """`likely` is what the numbers look like, and `measured` what end minus start shows."""
    stated, values = understand(heading).unit, {"heading": heading}
    if stated in HOURS and (
        fields.verbatim or stated != "h" or likely in ("", "min") or measured == "h"
    ):
        return stated
    if stated not in HOURS and fields.options.unit:
        return fields.options.unit
    if measured and not stated:
        _tell_measured(fields, heading, measured)
        return measured
    if stated and stated not in HOURS:
        text = _(
            "“%(heading)s” is not in hours, minutes or days. In which of them are its numbers "
            "to be counted? Hours leaves them as they are."
        )
    elif likely:
        text = _("The numbers in “%(heading)s” do not look like hours. What is their unit?")
    else:
        fields.notes.assume(
            _("“%(heading)s” states no unit: its numbers are taken as hours.") % values
        )
        return "h"
    choices = tuple(Choice(unit, str(name)) for unit, name in UNIT_NAMES.items())
    units = "|".join(UNIT_NAMES)
    flag = f'--column-unit "{heading}={units}"'
    if stated not in HOURS and likely != _MINUTES_AFTER_THE_POINT:
        flag = f"--unit h|min|d | {flag}"
    reason = _("The numbers look most like that.") if likely else _("It leaves them as they are.")
    fields.notes.ask(
        Question(text % values, choices, flag, "units", heading, likely or "h", reason)
    )
    return likely or "h"


def _unit_by_elapsed(values: np.ndarray, elapsed: np.ndarray) -> str:
    both = (values > 0) & (elapsed > 0)
    for unit in ("h", "min", "s", "d") if both.any() else ():
        if np.isclose(values[both] * HOURS[unit], elapsed[both], rtol=0.1).mean() >= 0.6:
            return unit
    return ""


def _other_unit(values: np.ndarray, written: set[bytes], elapsed: np.ndarray, named: bool) -> str:
    """The unit that repair times suggest, if that is not the hour.

    A heading that is not understood, and so not `named`, may well state another.
    """
    too_long = (values > 5 * elapsed)[elapsed > 0].sum() > (elapsed > 0).sum() / 2
    values = values[values > 0]
    if not len(values):
        return ""
    # Excel's times, without their format, are whole minutes as shares of a day.
    odd = ~_whole(values * 60, 0.01) & ~_whole(values * 100, 1e-6)
    telling = odd.any() and (b"h" in written or not _whole(values * 8, 1e-6)[odd].all())
    if np.median(values) < 1 and telling and _whole(values * 1440, 0.1).all():
        return "d"
    hundredths = np.unique((values % 1 * 100).round(6))
    if (
        hundredths.max() < 60
        and _whole(hundredths, 1e-6).all()
        and (len(hundredths) > 12 or len({15, 30, 45} & set(hundredths)) > 1)
    ):
        return _MINUTES_AFTER_THE_POINT
    least = 25 if named else 7
    large = np.median(values) >= (least if _whole(values, 1e-9).all() else 100)
    large |= len(values) > 4 and np.median(values) >= 10 and _whole(values / 5, 1e-9).mean() > 0.8
    return "min" if too_long or large or written == {b"", b"min"} else ""


def _whole(values: np.ndarray, tolerance: float) -> np.ndarray:
    return abs(values - values.round()) < tolerance
