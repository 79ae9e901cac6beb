"""Columns of numbers and durations: their decimal mark, their unit, their currency."""

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells
from equipment.importing.fields import Fields
from equipment.importing.fields.units import in_hours
from equipment.importing.reading import Choice, Question
from equipment.importing.roles import ROLES
from equipment.importing.values.number_columns import parse_durations, parse_numbers
from equipment.importing.vocabulary.headings import understand

_PARSERS = {"number": parse_numbers, "duration": parse_durations}
_CENTURY = 100 * 8766  # hours


class Quantities:
    """Every column is parsed first, since one may settle the decimal mark of another."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        self._parsed = {
            heading: parse(cells.values)
            for role in fields.roles
            if (parse := _PARSERS.get(ROLES[role].sort))
            for heading, cells in fields.columns(role)
        }

    def numbers(self, role: str, needed: bool = False) -> np.ndarray:
        numbers = np.full(len(self._fields.table), np.nan)
        for heading, cells in self._fields.columns(role):
            own = self._values(heading, cells, _("This is not a number."), needed)
            own = self._in_one_currency(own, heading, cells) * understand(heading).scale
            numbers = _added(numbers, own)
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
            written = self._parsed[heading]["unit"][cells.codes]
            own = in_hours(self._fields, role, heading, own, written, elapsed)
            if role in ("downtime", "ttr"):
                own = self._without_strays(own, heading)
            hours = _added(hours, own)
        return hours

    def _without_strays(self, hours: np.ndarray, heading: str) -> np.ndarray:
        """An order's number in the wrong cell. Where there are many, the column is asked about."""
        strays = hours > _CENTURY
        if strays.sum() > np.isfinite(hours).sum() / 4:
            return hours
        self._fields.discard(strays, heading, _("This is more than a hundred years."))
        return np.where(strays, np.nan, hours)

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
        marks = _proved(parsed)
        if len(marks) == 1:
            return marks.pop()
        if fields.options.decimal or not len(doubts):
            return fields.options.decimal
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
        proposed = "." if "," in str(doubts[0]) else ","
        reason = _("Three digits after a mark are mostly thousands.")
        if any(fields.heading(role) == heading for role in ("downtime", "ttr", "labour_hours")):
            proposed = "," if "," in str(doubts[0]) else "."
            reason = _("Few stops last a thousand hours.")
        flag = "--decimal comma|point"
        fields.notes.ask(Question(text, choices, flag, "decimal", "", proposed, reason))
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


def _proved(parsed: np.ndarray) -> set[str]:
    no_point, no_comma = np.isnan(parsed["point"]), np.isnan(parsed["comma"])
    proofs = {",": no_point & ~no_comma, ".": no_comma & ~no_point}
    return {mark for mark, proof in proofs.items() if proof.any()}


def _added(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Several columns of a role are those of other sheets, or parts of one figure."""
    return np.where(np.isnan(one), other, one + np.nan_to_num(other))
