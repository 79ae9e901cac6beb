"""The entries of a run of machines, and their sums by machine and period."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

import numpy as np
from cachetools import LRUCache

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies._book.entries import Grid, Placed, placed
from analysis.studies._book.series import SERIES
from analysis.studies.ledger.groups import Array, Table, take

T = TypeVar("T")
_MOST_KEPT = 1500  # small results: those of the last few periods that were looked at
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
        """A new array."""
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


class _Source(NamedTuple):
    """A machine's TTR counts if it records any in the period, else its downtime."""

    ttr: str
    downtime: str
    in_whole_history: str


_BY_SOURCE = {
    "repairs": _Source("with_ttr", "outages", "with_repair"),
    "repair_time": _Source("ttr", "failure_downtime", "repair"),
}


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

    def amounts(self, name: str, reading: Reading) -> Floats:
        """What each of the `cells` that `where` gives receives."""
        where = self.where(name)
        whole = reading.of(amounts_of(self.sheet, name, self.machines, where.run))
        if not where.pieces.entry.size:
            return whole
        whole[where.split - where.run.start] = 0
        parts = reading.of(amounts_of(self.sheet, name, self.machines, where.pieces.entry))
        return np.append(whole, parts * where.pieces.share)

    def read(self, name: str, reading: Reading) -> Floats:
        if self.grid.holds_everything:
            return self._kept("each", name, reading, lambda: self._by_machine(name, reading))
        return self._by_machine(name, reading)

    def total(self, name: str, reading: Reading) -> Floats:
        return self._kept("all", name, reading, lambda: self._in_all(name, reading))

    def _kept(self, sort: str, name: str, reading: Reading, work: Callable[[], Floats]) -> Floats:
        key: tuple[Hashable, ...] = (sort, name, reading, self.grid.key)
        if name == "repeats_by_chance":
            key += (hash(self.machines["days"][self.sheet.lines].tobytes()),)
        return self.sheet.kept(key, work)

    def _in_all(self, name: str, reading: Reading) -> Floats:
        if name in _BY_SOURCE:
            if self.sheet.kept("mixes sources", self._mixes_sources):
                return self._by_machine(name, reading).sum(axis=0)
            name = _BY_SOURCE[name].in_whole_history
        return self.where(name).totals(self.amounts(name, reading))

    def _mixes_sources(self) -> bool:
        """Whether a machine with TTRs has a failure with only a downtime."""
        stops = self.sheet.tables["stops"]
        return bool((~stops["has_repair"] & ~np.isnan(stops["downtime"])).any())

    def _by_machine(self, name: str, reading: Reading) -> Floats:
        if source := _BY_SOURCE.get(name):
            by_ttr = self._by_machine(source.ttr, reading)
            return np.where(self._with_ttr, by_ttr, self._by_machine(source.downtime, reading))
        shape, cells = (self.sheet.size, self.grid.periods), self.where(name).cells
        sums = np.bincount(cells, self.amounts(name, reading), shape[0] * shape[1])
        return sums.reshape(shape).astype(np.float64, copy=False)

    @cached_property
    def _with_ttr(self) -> Flags:
        return self._by_machine("with_ttr", AS_THEY_STAND) > 0
