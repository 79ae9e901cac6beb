"""Columns of numbers and durations: their decimal mark, their unit, their currency."""

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, as_text
from equipment.importing.fields import Fields
from equipment.importing.reading import Choice, Question
from equipment.importing.roles import ROLES, UNIT_NAMES
from equipment.importing.values.durations import HOURS, parse_duration
from equipment.importing.values.numbers import parse_number
from equipment.importing.vocabulary import UNITS, fold
from equipment.importing.vocabulary.headings import understand

_PARSED = np.dtype([("point", "f8"), ("comma", "f8"), ("unit", "S4")])
_PARSERS = {"number": parse_number, "duration": parse_duration}
_LIVES = ("tbf", "tbf_lower", "age")


class Quantities:
    """Every column is parsed first, since one may settle the decimal mark of another."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        self._parsed = {
            heading: np.fromiter(map(parse, cells.values), _PARSED, len(cells.values))
            for role in fields.roles
            if (parse := _PARSERS.get(ROLES[role].sort))
            for heading, cells in fields.columns(role)
        }

    def numbers(self, role: str, needed: bool = False) -> np.ndarray:
        """Several columns of other costs add up."""
        numbers = np.full(len(self._fields.table), np.nan)
        for heading, cells in self._fields.columns(role):
            own = self._values(heading, cells, _("This is not a number."), needed)
            own = self._in_one_currency(own, heading, cells) * understand(heading).scale
            both = numbers + np.nan_to_num(own) if role == "other_cost" else numbers
            numbers = np.where(np.isnan(numbers), own, both)
        return numbers

    def hours(
        self, role: str, elapsed: np.ndarray | None = None, needed: bool = False
    ) -> np.ndarray:
        """`elapsed`, from start to end, can tell the unit of a column that states none."""
        hours = np.full(len(self._fields.table), np.nan)
        elapsed = hours if elapsed is None else elapsed
        unreadable = _("This is not a duration. Write it as 2.5, 2:30, 2h30 or 150 min.")
        for heading, cells in self._fields.columns(role):
            own = self._values(heading, cells, unreadable, needed)
            self._fields.discard(own < 0, heading, _("A duration cannot be negative."), needed)
            own = np.where(own < 0, np.nan, own)
            own = own * self._hours_per_unit(role, heading, own, elapsed)
            hours = np.where(np.isnan(hours), own, hours)
        return hours

    def _values(self, heading: str, cells: Cells, unreadable: str, needed: bool) -> np.ndarray:
        point, comma = self._parsed[heading]["point"], self._parsed[heading]["comma"]
        first, second = (comma, point) if self._decimal(heading) == "," else (point, comma)
        values = np.where(np.isnan(first), second, first)[cells.codes]
        self._fields.discard(np.isnan(values) & ~cells.blank, heading, unreadable, needed)
        return np.where(cells.copied, np.nan, values)

    def _decimal(self, heading: str) -> str:
        """The mark that decides what 1,419 or 1.419 is worth in a column."""
        fields, parsed = self._fields, self._parsed[heading]
        doubts = fields.table.columns[heading].values[abs(parsed["point"] - parsed["comma"]) > 0]
        if fields.options.decimal or not len(doubts):
            return fields.options.decimal
        marks = _proved(parsed)
        if len(marks) == 1:
            return marks.pop()
        marks = marks or {mark for other in self._parsed.values() for mark in _proved(other)}
        written = {mark for mark in ".," for text in doubts if mark in text}
        if fields.verbatim or (written == {"."} and fields.table.separator == "," and not marks):
            marks = written
        values = {"heading": heading, "value": doubts[0]}
        if len(marks) == 1:
            text = _("In “%(heading)s”, the decimal mark of %(value)s is taken to be “%(mark)s”.")
            fields.notes.assume(text % (values | {"mark": min(marks)}))
            return marks.pop()
        text = _("“%(heading)s” holds %(value)s. Is the decimal mark a comma or a point?") % values
        choices = Choice(",", _("A comma: 1.234,5")), Choice(".", _("A point: 1,234.5"))
        fields.notes.ask(Question(text, choices, "--decimal comma|point", "decimal"))
        return ""

    def _in_one_currency(self, values: np.ndarray, heading: str, cells: Cells) -> np.ndarray:
        currencies = self._parsed[heading]["unit"][cells.codes]
        names, counts = np.unique(currencies[currencies != b""], return_counts=True)
        if len(names) < 2:
            return values
        foreign = (currencies != b"") & (currencies != names[counts.argmax()])
        message = _("This amount is in another currency than the rest of its column.")
        self._fields.discard(foreign, heading, message)
        return np.where(foreign, np.nan, values)

    def _hours_per_unit(
        self, role: str, heading: str, values: np.ndarray, elapsed: np.ndarray
    ) -> np.ndarray:
        """For each row: by the unit in its cell, else in its row, else of its column."""
        fields, cells = self._fields, self._fields.table.columns[heading]
        written = self._parsed[heading]["unit"]
        factors = np.select(
            [written == unit.encode() for unit in HOURS], list(HOURS.values()), np.nan
        )
        factors = factors[cells.codes]
        chosen = {fields.table.find(name): unit for name, unit in fields.options.units.items()}
        unit = chosen.get(heading) or understand(heading).unit
        if not unit and role not in _LIVES and fields.has("duration_unit"):
            units = next(fields.columns("duration_unit"))[1]
            by_row = units.map(lambda v: HOURS.get(UNITS.get(fold(as_text(v)), ""), np.nan), float)
            # SAP's tables hold seconds, whatever unit is shown beside them.
            if not (
                np.nanmedian(np.append(values * by_row, 0)) > 1000
                or _unit_by_elapsed(values, elapsed) == "s"
            ):
                factors = np.where(np.isnan(factors), by_row, factors)
        bare = np.isnan(factors) & ~np.isnan(values)
        if unit not in HOURS and bare.any():
            unit = self._unstated_unit(role, heading, values[bare], elapsed[bare])
        fields.units[heading] = unit if unit in HOURS else "h"
        return np.where(np.isnan(factors), HOURS[fields.units[heading]], factors)

    def _unstated_unit(
        self, role: str, heading: str, values: np.ndarray, elapsed: np.ndarray
    ) -> str:
        fields = self._fields
        if fields.options.unit:
            return fields.options.unit
        if unit := _unit_by_elapsed(values, elapsed):
            text = _("“%(heading)s” is in %(unit)s: so read, it agrees with end minus start.")
            fields.notes.assume(text % {"heading": heading, "unit": UNIT_NAMES[unit]})
            return unit
        only_minutes = set(self._parsed[heading]["unit"]) == {b"", b"min"}
        likely = "min" if only_minutes else "" if role in _LIVES else _unlike_hours(values, elapsed)
        if understand(heading).unit:
            text = _(
                "“%(heading)s” is not in hours, minutes or days. In which of them are its numbers "
                "to be counted? Hours leaves them as they are."
            )
        elif likely:
            text = _(
                "“%(heading)s” states no unit, and its numbers do not look like hours. Which is it?"
            )
        else:
            text = _("“%(heading)s” states no unit: its numbers are taken as hours.")
            fields.notes.assume(text % {"heading": heading})
            return "h"
        choices = tuple(Choice(unit, str(name)) for unit, name in UNIT_NAMES.items())
        question = text % {"heading": heading}, choices, "--unit h|min|d", "units", heading, likely
        fields.notes.ask(Question(*question))
        return likely or "h"


def _proved(parsed: np.ndarray) -> set[str]:
    no_point, no_comma = np.isnan(parsed["point"]), np.isnan(parsed["comma"])
    proofs = {",": no_point & ~no_comma, ".": no_comma & ~no_point}
    return {mark for mark, proof in proofs.items() if proof.any()}


def _unit_by_elapsed(values: np.ndarray, elapsed: np.ndarray) -> str:
    both = (values > 0) & (elapsed > 0)
    for unit in UNIT_NAMES if both.any() else ():
        if np.isclose(values[both] * HOURS[unit], elapsed[both], rtol=0.1).mean() >= 0.6:
            return unit
    return ""


def _unlike_hours(values: np.ndarray, elapsed: np.ndarray) -> str:
    """The unit that repair times suggest, if that is not the hour."""
    if (values > 5 * elapsed)[elapsed > 0].sum() > (elapsed > 0).sum() / 2:
        return "min"
    values = values[values > 0]
    if not len(values):
        return ""
    if np.median(values) >= (25 if _whole(values, 1e-9).all() else 100):
        return "min"
    # Excel's times, saved without their format, are whole minutes as shares of a day.
    odd = ~_whole(values * 60, 0.01) & ~_whole(values * 1000, 1e-6)
    return "d" if np.median(values) < 1 and odd.any() and _whole(values * 1440, 0.1).all() else ""


def _whole(values: np.ndarray, tolerance: float) -> np.ndarray:
    return abs(values - values.round()) < tolerance
