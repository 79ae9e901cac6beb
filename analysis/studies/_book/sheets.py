"""The entries of a run of machines, and their sums by machine and period."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import TypeVar, cast

import numpy as np
from cachetools import LRUCache

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies._book.entries import Grid, Placed, placed
from analysis.studies._book.series import SERIES
from analysis.studies.ledger.groups import Array, Table, take

T = TypeVar("T")
_MOST_KEPT = 400  # small results: those of the last few periods that were looked at
_guard = threading.Lock()


@dataclass(frozen=True)
class Sheet:
    """It holds the `lines` of a book's machines. Its `tables` number them from 0."""

    lines: slice
    tables: dict[str, Table]
    _kept: LRUCache[Hashable, object] = field(
        default_factory=lambda: LRUCache(_MOST_KEPT), init=False, repr=False
    )

    @property
    def size(self) -> int:
        return self.lines.stop - self.lines.start

    def kept(self, key: Hashable, work: Callable[[], T]) -> T:
        """It outlives any change to the book's other sheets."""
        with _guard:
            found = self._kept.get(key)
        if found is None:
            found = work()
            with _guard:
                self._kept[key] = found
        return cast(T, found)

    def rewritten(self, lines: Ints, tables: dict[str, Table]) -> "Sheet":
        """With the entries of `tables` for the machines on these of the book's `lines`.

        `tables` number those machines from 0. Some of them may be on other sheets.
        """
        own = lines - self.lines.start
        here = (own >= 0) & (own < self.size)
        if not here.any():
            return self
        stays = ~np.isin(np.arange(self.size), own)
        joined = {}
        for name, table in self.tables.items():
            old = take(table, stays[table["line"]])
            new = take(tables[name], here[tables[name]["line"]])
            new["line"] = own[new["line"]].astype(np.int32)
            places = np.searchsorted(old["since"], new["since"])
            joined[name] = {column: np.insert(old[column], places, new[column]) for column in old}
        return Sheet(self.lines, joined)


@dataclass(frozen=True)
class Reading:
    """How amounts are summed: as they stand, as 1 if known or above zero, or up to a `cap`."""

    counted: bool = False
    above_zero: bool = False
    cap: float | None = None

    def of(self, amounts: Floats) -> Array:
        if self.counted:
            return ~np.isnan(amounts)
        if self.above_zero:
            return amounts > 0
        known = np.where(np.isnan(amounts), 0, amounts)
        return known if self.cap is None else known.clip(0, self.cap)


AS_THEY_STAND, COUNTED, ABOVE_ZERO = Reading(), Reading(counted=True), Reading(above_zero=True)


def amounts_of(sheet: Sheet, name: str, machines: Table, entry: Ints | slice) -> Floats:
    """Of these entries of its table. `machines` is `Book.columns`."""
    table_name, amounts = SERIES[name]
    table = sheet.tables[table_name]

    def column(name: str) -> Array:
        if name in table:
            return table[name][entry]
        return machines[name][sheet.lines][table["line"][entry]]

    return amounts(column)


class SheetSums:
    """One sheet on one grid."""

    def __init__(self, sheet: Sheet, grid: Grid, machines: Table) -> None:
        self.sheet, self.grid, self.machines = sheet, grid, machines
        self._placed: dict[str, Placed] = {}

    def where(self, name: str) -> Placed:
        table = SERIES[name][0]
        if table not in self._placed:
            working: Flags = self.machines["working"][self.sheet.lines]
            self._placed[table] = placed(self.sheet.tables[table], self.grid, working)
        return self._placed[table]

    def pieces(self, name: str, reading: Reading) -> Array:
        """What each of the entries that `where` gives adds to its cell."""
        where = self.where(name)
        amounts = reading.of(amounts_of(self.sheet, name, self.machines, where.entry))
        return amounts if where.share is None else amounts * where.share

    def read(self, name: str, reading: Reading) -> Floats:
        if self.grid.periods > 1:  # too large to keep
            return self._summed(name, reading)
        return self._kept("each", name, reading, lambda: self._summed(name, reading))

    def total(self, name: str, reading: Reading) -> Floats:
        return self._kept("all", name, reading, lambda: self._summed(name, reading).sum(axis=0))

    def _kept(self, sort: str, name: str, reading: Reading, work: Callable[[], Floats]) -> Floats:
        key: tuple[Hashable, ...] = (sort, name, reading, self.grid.key)
        if name == "repeats_by_chance":
            key += (self.machines["days"][self.sheet.lines].tobytes(),)
        return self.sheet.kept(key, work)

    def _summed(self, name: str, reading: Reading) -> Floats:
        if name in ("repairs", "repair_time"):
            # A machine's TTR if it records any in the period, else its downtime.
            names = ("with_ttr", "outages") if name == "repairs" else ("ttr", "failure_downtime")
            by_ttr = self.read("with_ttr", AS_THEY_STAND) > 0
            return np.where(by_ttr, *(self.read(one, reading) for one in names))
        shape = self.sheet.size, self.grid.periods
        cells = np.bincount(self.where(name).cell, self.pieces(name, reading), shape[0] * shape[1])
        return cells.reshape(shape).astype(np.float64, copy=False)
