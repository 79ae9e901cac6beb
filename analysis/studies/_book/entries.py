"""Dated entries, and the cells of a grid of machines and periods that they fall in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger.groups import Table, take
from equipment.calendars import CONTINUOUS, WorkingCalendar


@dataclass(frozen=True)
class Grid:
    """A period between each two `edges`. Equal edges hold nothing."""

    edges: pd.DatetimeIndex
    calendar: WorkingCalendar

    @property
    def periods(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def key(self) -> bytes:
        return self.hours(working=False).tobytes()

    @cached_property
    def _hours(self) -> dict[bool, Floats]:
        return {False: CONTINUOUS.to_hours(self.edges), True: self.calendar.to_hours(self.edges)}

    def hours(self, working: bool) -> Floats:
        return self._hours[working]


@dataclass(frozen=True)
class Placed:
    """The `share` of each `entry` of a table that falls in a `cell`: line × periods + period."""

    entry: Ints | slice
    cell: Ints
    share: Floats | None = None  # None: all of it


def in_time_order(table: Table) -> Table:
    """A copy, without the entries that have no date."""
    dated = np.flatnonzero(~np.isnan(table["since"] + table.get("until", 0)))
    return take(table, dated[np.argsort(table["since"][dated])])


def placed(table: Table, grid: Grid, working: Flags) -> Placed:
    """`table` is `in_time_order`. An entry stands at `since`, in hours of the wall clock.

    One with `until` runs evenly up to then, in working hours if its line is marked as `working`.
    """
    since, line = table["since"], table["line"]
    if "until" not in table:
        edges = grid.hours(working=False)
        places = np.searchsorted(since, edges)
        entry = slice(places[0], places[-1])
        period = np.repeat(np.arange(grid.periods), np.diff(places))
        return Placed(entry, line[entry] * np.int64(grid.periods) + period)
    kinds = np.unique(working).tolist()
    if len(kinds) < 2:
        return Placed(*_spread(table, grid, any(kinds), True))
    parts = [_spread(table, grid, kind, working[line] == kind) for kind in kinds]
    return Placed(*(np.concatenate(both) for both in zip(*parts, strict=True)))


def _spread(
    table: Table, grid: Grid, working: bool, chosen: Flags | bool
) -> tuple[Ints, Ints, Floats]:
    edges = grid.hours(working)
    since, until = table["since"], table["until"]
    reaches = (until > edges[0]) | (since >= edges[0])
    entry = np.flatnonzero(chosen & reaches & (since < edges[-1]))
    since, until = since[entry], until[entry]
    places = np.append(0, np.searchsorted(since, edges[1:]))
    period = np.repeat(np.arange(grid.periods), np.diff(places))
    share = np.ones(entry.size)

    # The few that run over an edge get a piece in each period that they reach.
    over = np.flatnonzero((until > edges[period + 1]) | (since < edges[0]))
    last = np.minimum(np.searchsorted(edges, until[over], side="left"), grid.periods) - 1
    pieces = last - period[over] + 1
    whole = np.repeat(over, pieces)
    part = period[whole] + np.arange(whole.size) - np.repeat(pieces.cumsum() - pieces, pieces)
    hours = np.minimum(until[whole], edges[part + 1]) - np.maximum(since[whole], edges[part])
    share[over] = 0
    entry, period = np.append(entry, entry[whole]), np.append(period, part)
    share = np.append(share, hours / (until[whole] - since[whole]))
    return entry, table["line"][entry] * np.int64(grid.periods) + period, share
