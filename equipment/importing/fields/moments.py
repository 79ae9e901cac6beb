"""Columns of dates, with their times of day."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, as_text, objects
from equipment.importing.fields import Fields
from equipment.importing.fields.day_order import settle_order, unswapped
from equipment.importing.roles import ROLES
from equipment.importing.values._months import month_of
from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import (
    DAY,
    NONE,
    parse_clock,
    parse_moment,
)
from equipment.importing.values.numbers import _as_whole
from equipment.importing.vocabulary import MONTHS, fold

UNSURE = -1  # a spreadsheet does not tell midnight from no time at all
_FIRST_YEAR = 1930
_YEARS_AHEAD = 5
_LONE_GAP = 8 * 365  # days between a mistyped year and the rest of a history


class Times(NamedTuple):
    """For each row, days from 1970 and seconds from midnight; either may be `NONE`."""

    days: np.ndarray
    clocks: np.ndarray

    @property
    def known(self) -> np.ndarray:
        return self.days != NONE

    @property
    def timed(self) -> np.ndarray:
        return self.known & (self.clocks >= 0)

    @property
    def seconds(self) -> np.ndarray:
        return self.days * DAY + np.maximum(self.clocks, 0)

    @property
    def dates(self) -> np.ndarray:
        return np.where(self.known, self.seconds.astype("datetime64[s]"), np.datetime64("NaT", "s"))

    def where(self, rows: np.ndarray, other: "Times") -> "Times":
        """These in the rows of a mask, else the other's."""
        return Times(
            np.where(rows, self.days, other.days), np.where(rows, self.clocks, other.clocks)
        )

    def beside(self, other: "Times") -> "Times":
        """A bare date among timed ones is midnight if the other date of its row has a time."""
        return Times(self.days, np.where((self.clocks == UNSURE) & other.timed, 0, self.clocks))

    def without(self, rows: np.ndarray) -> "Times":
        return Times(np.where(rows, NONE, self.days), np.where(rows, NONE, self.clocks))


class Moments:
    """Every column is parsed first, since one may settle the order of another."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        parsed = {
            heading: parse_dates(_with_months(fields, role, cells))
            for role in fields.roles
            if ROLES[role].sort == "date"
            for heading, cells in fields.columns(role)
        }
        self._parsed = {heading: firsts for heading, (firsts, _lasts) in parsed.items()}
        self._range_ends = {heading: lasts for heading, (_firsts, lasts) in parsed.items()}
        self._offsets: dict[str, np.ndarray] = {}  # of the wall clock from UTC, by heading
        self._nothing = Times(*np.full((2, len(fields.table)), NONE))

    def times(self, role: str, needed: bool = False) -> Times:
        """An unreadable date rejects its row if it is `needed`; else it is left empty."""
        fields = self._fields
        times, open_rows = self._nothing, np.ones(len(fields.table), dtype=bool)
        for at, (heading, cells) in enumerate(fields.columns(role)):
            own, rows = self._column(heading, cells), open_rows & ~cells.blank
            message = _("This is not a date. Write it as 2024-01-31 or 2024-01-31 14:30.")
            fields.discard(rows & ~own.known, heading, message, needed)
            fields.tell_stand_in(rows & (at > 0), role, heading)
            if not at or heading in fields.table.origins:
                own = self._with_clocks(own, f"{role}_time")
            times = self._plausible(own.without(~rows), heading, role, needed).where(rows, times)
            open_rows &= ~rows
        if role == "start" and not fields.has(role) and fields.has("year"):
            times, open_rows = self._from_parts(), self._nothing.known
        if needed:
            fields.report(open_rows, fields.heading(role), _("The date is missing."), rejects=True)
        return times

    def offsets(self, role: str) -> np.ndarray:
        """In hours, how far each time already read is ahead of UTC; NaN if that is not said."""
        for heading, cells in self._fields.columns(role):
            if heading in self._offsets:
                return self._offsets[heading][cells.codes]
        return np.full(len(self._fields.table), np.nan)

    def range_ends(self, role: str) -> Times:
        """The ends of the cells that hold two dates."""
        ends = self._nothing
        for heading, cells in self._fields.columns(role):
            parsed = self._range_ends[heading]
            if (parsed["dmy"] != NONE).any() or (parsed["mdy"] != NONE).any():
                order = settle_order(self._fields, heading, self._parsed)
                ends = Times(parsed[order][cells.codes], parsed["clock"][cells.codes])
        return ends

    def clocks(self, role: str) -> np.ndarray:
        clocks = self._nothing.clocks
        for heading, cells in self._fields.columns(role):
            own = np.where(cells.blank, NONE, cells.map(parse_clock, np.int64))
            message = _("This is not a time of day. Write it as 14:30.")
            self._fields.discard((own == NONE) & ~cells.blank, heading, message)
            clocks = np.where(clocks == NONE, own, clocks)
        return clocks

    def _column(self, heading: str, cells: Cells) -> Times:
        parsed = self._parsed[heading]
        days = parsed[settle_order(self._fields, heading, self._parsed)]
        times = Times(unswapped(self._fields, heading, cells, days), parsed["clock"])
        if (parsed["offset"] != NONE).any():
            utc = times.seconds - parsed["offset"]
            times = self._on_wall_clock(times, parsed["offset"], heading)
            ahead = (times.seconds - utc) / 3600
            self._offsets[heading] = np.where(parsed["offset"] == NONE, np.nan, ahead)
        if not self._fields.verbatim and (times.clocks > 0).any():
            typed = times.clocks == NONE
            typed[typed] = [not isinstance(v, str) or v.isdigit() for v in cells.values[typed]]
            times = Times(
                times.days, np.where(typed, np.maximum(times.clocks, UNSURE), times.clocks)
            )
        return Times(times.days[cells.codes], times.clocks[cells.codes])

    def _on_wall_clock(self, times: Times, offsets: np.ndarray, heading: str) -> Times:
        zone = self._fields.options.time_zone
        if not zone:
            text = _("The times of “%(heading)s” are kept as written, whatever their time zone.")
            self._fields.notes.assume(text % {"heading": heading})
            return times
        text = _("The times of “%(heading)s” are converted to the time zone %(zone)s.")
        self._fields.notes.assume(text % {"heading": heading, "zone": zone})
        rows = (offsets != NONE) & times.known & (abs(times.days) < 80_000)
        utc = pd.DatetimeIndex(np.where(rows, times.seconds - offsets, 0).astype("datetime64[s]"))
        local = utc.tz_localize("UTC").tz_convert(zone).tz_localize(None).to_numpy("datetime64[s]")
        return Times(*np.divmod(local.astype(np.int64), DAY)).where(rows, times)

    def _with_clocks(self, times: Times, role: str) -> Times:
        """A column that says midnight in every row gives no times at all."""
        if self._fields.has(role):
            clocks = self.clocks(role)
            times = Times(times.days, np.where(clocks == NONE, times.clocks, clocks))
        if not self._fields.verbatim and not (times.clocks[times.known] > 0).any():
            return Times(times.days, self._nothing.clocks)
        return times

    def _from_parts(self) -> Times:
        fields = self._fields
        years, months, days = (fields.texts(part) for part in ("year", "month", "day"))
        if not fields.has("day"):
            days = np.full(len(years), "1", dtype=object)
            fields.notes.assume(_by_month())
        cells = Cells.of(objects(list(map(_joined, years, months, days))))
        times = Times(
            cells.map(lambda text: parse_moment(text).dmy, np.int64), self._nothing.clocks
        )
        message = _("The year, month and day of this row make no date.")
        fields.report(
            ~times.known, fields.heading("day") or fields.heading("month"), message, rejects=True
        )
        times = self._with_clocks(times, "start_time")
        return self._plausible(times, fields.heading("year"), "start", needed=True)

    def _plausible(self, times: Times, heading: str, role: str, needed: bool) -> Times:
        """Without the dates whose year is mistyped. A cell that the user corrected is believed."""
        fields = self._fields
        years = 1970 + times.days / 365.25
        ahead = 100 if role == "retired" else _YEARS_AHEAD
        if fields.verbatim or not times.known.any():
            return times
        wrong = times.known & ((years < _FIRST_YEAR) | (years > date.today().year + 1 + ahead))
        doubted = _far_from_the_rest(times.without(wrong)) & (role in ("start", "end"))
        doubted[list(fields.table.positions(fields.options.corrections).get(heading, ()))] = False
        message = _("The year looks wrong: this date lies far from all the others.")
        fields.discard(wrong | doubted, heading, message, needed)
        return times.without(wrong | doubted)


def _with_months(fields: Fields, role: str, cells: Cells) -> np.ndarray:
    """The column's values, with each month as its first day if it is one of months."""
    if role != "start" or cells.share(month_of) < 0.8:
        return cells.values
    fields.notes.assume(_by_month())
    return objects([month_of(value) or value for value in cells.values])


def _by_month() -> str:
    return _("The rows are dated by month only: each is held on the first day of its month.")


def _joined(year: str, month: str, day: str) -> str:
    year, month, day = map(_as_whole, (year, month, day))
    return f"{day}/{MONTHS.get(fold(as_text(month)).rstrip('.'), month)}/{year}"


def _far_from_the_rest(times: Times) -> np.ndarray:
    """The few dates that a gap, longer than the whole history and than some years, cuts off."""
    days = np.sort(times.days[times.known])
    if len(days) < 5:
        return np.zeros(len(times.days), dtype=bool)
    few = max(1, len(days) // 20)
    gap = max(_LONE_GAP, days[-1 - few] - days[few])
    cuts = np.flatnonzero(np.diff(days) > gap)
    first = max((days[at + 1] for at in cuts if at < few), default=days[0])
    last = min((days[at] for at in cuts if at >= len(days) - 1 - few), default=days[-1])
    return times.known & ((times.days < first) | (times.days > last))
