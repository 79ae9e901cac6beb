"""Dated entries, and the cells of a grid of machines and periods that they fall in."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger.groups import Table, either, ratio, take
from equipment.calendars import CONTINUOUS, WorkingCalendar

ALWAYS = np.array(["0000-01-01", "20000-01-01"], "datetime64[s]")


@dataclass(frozen=True)
class Grid:
    """A period between each two `edges`. Equal edges hold nothing."""

    edges: pd.DatetimeIndex
    calendar: WorkingCalendar

    @property
    def periods(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def holds_everything(self) -> bool:
        return np.array_equal(self.hours(working=False), CONTINUOUS.to_hours(ALWAYS))

    @cached_property
    def key(self) -> bytes:
        return self.hours(working=False).tobytes()

    @cached_property
    def _hours(self) -> dict[bool, Floats]:
        return {False: CONTINUOUS.to_hours(self.edges), True: self.calendar.to_hours(self.edges)}

    def hours(self, working: bool) -> Floats:
        return self._hours[working]


class Pieces(NamedTuple):
    """The `share` of each `entry` of a table that falls in a `period`."""

    entry: Ints
    period: Ints
    share: Floats


@dataclass(frozen=True)
class Placed:
    """A table's entries begin in period i from `places[i]` up to `places[i + 1]`.

    Most lie wholly there. Those that are `split` count only by their `pieces`.
    """

    line: Ints
    places: Ints
    split: Ints
    pieces: Pieces

    @property
    def run(self) -> slice:
        return slice(self.places[0], self.places[-1])

    @cached_property
    def cells(self) -> Ints:
        """Line × periods + period, for each entry of the `run` and then each piece."""
        periods = np.int64(self.places.size - 1)
        period = np.repeat(np.arange(periods), np.diff(self.places))
        cells = self.line[self.run] * periods + period
        return np.append(cells, self.line[self.pieces.entry] * periods + self.pieces.period)

    def totals(self, amounts: Floats) -> Floats:
        """By period, of amounts that are in the order of `cells`."""
        starts, sizes = self.places[:-1] - self.places[0], np.diff(self.places)
        whole = sizes.sum()
        totals = np.bincount(self.pieces.period, amounts[whole:], sizes.size).astype(np.float64)
        if whole:
            totals[sizes > 0] += np.add.reduceat(amounts[:whole], starts[sizes > 0], dtype=float)
        return totals


_NONE = np.zeros(0, dtype=np.int64)


def in_time_order(table: Table) -> Table:
    """A copy, without the entries that have no date."""
    dated = np.flatnonzero(~np.isnan(table["since"] + table.get("until", 0)))
    return take(table, dated[np.argsort(table["since"][dated])])


def placed(table: Table, grid: Grid, working: Flags) -> Placed:
    """`table` is `in_time_order`. An entry stands at `since`, in hours of the wall clock.

    One with `until` runs evenly up to then, in working hours if its line is marked as `working`.
    """
    line, kinds = table["line"], np.unique(working).tolist()
    if "until" not in table:
        places = np.searchsorted(table["since"], grid.hours(working=False))
        return Placed(line, places, _NONE, Pieces(_NONE, _NONE, np.zeros(0)))
    if len(kinds) > 1:  # two clocks share no order, so every entry goes by its pieces
        parts = [
            _pieces(table, np.flatnonzero(working[line] == kind), grid.hours(kind))
            for kind in kinds
        ]
        pieces = Pieces(*(np.concatenate(both) for both in zip(*parts, strict=True)))
        return Placed(line, np.zeros(grid.periods + 1, dtype=np.int64), _NONE, pieces)
    edges = grid.hours(any(kinds))
    places = np.searchsorted(table["since"], edges)
    next_edge = np.repeat(edges, np.diff(places, prepend=0))
    over = np.flatnonzero(table["until"][: places[-1]] > next_edge)
    return Placed(line, places, over[over >= places[0]], _pieces(table, over, edges))


def _pieces(table: Table, entry: Ints, edges: Floats) -> Pieces:
    """One in each period that an entry reaches."""
    since, until = table["since"][entry], table["until"][entry]
    first = np.searchsorted(edges, since, side="right") - 1
    last = np.maximum(np.searchsorted(edges, until, side="left") - 1, first)
    first, last = np.maximum(first, 0), np.minimum(last, edges.size - 2)
    counts = np.maximum(last - first + 1, 0)
    own = np.repeat(np.arange(entry.size), counts)
    period = first[own] + np.arange(own.size) - (counts.cumsum() - counts)[own]
    hours = np.minimum(until[own], edges[period + 1]) - np.maximum(since[own], edges[period])
    return Pieces(entry[own], period, either(ratio(hours, until[own] - since[own]), 1))
