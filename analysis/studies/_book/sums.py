"""A book's sums by machine and period, each worked out when it is first asked for."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats
from analysis.studies._book.book import Book
from analysis.studies._book.entries import Grid
from analysis.studies._book.sheets import AS_THEY_STAND, COUNTED, Reading, Sheet, SheetSums
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.groups import Table
from equipment._usage import HOURS

_NO_JOBS: Table = {"line": np.zeros(0, np.int32), "since": np.zeros(0), "on_time": np.zeros(0)}


class Sums:
    """`sums["cost"]` has a line for each machine of the book, and a column for each period.

    Machines that are not `chosen` have zeros. The names are those of `SERIES`, and `up`, `repairs`
    and `repair_time` as in a ledger. `jobs` gives the entries of the plan's jobs, for `on_time`.
    `window` stands for `Book.watched`.
    """

    def __init__(
        self,
        book: Book,
        edges: pd.DatetimeIndex,
        chosen: Flags | None = None,
        jobs: Callable[[], Table] = lambda: _NO_JOBS,
        window: tuple[Floats, Floats] | None = None,
    ) -> None:
        self.book, self.grid = book, Grid(edges, book.history.calendar)
        self.chosen = np.ones(len(book.summaries), dtype=bool) if chosen is None else chosen
        self._everyone, self._jobs = bool(self.chosen.all()), jobs
        self._window = window or book.watched
        self._sheets = [SheetSums(sheet, self.grid, book.columns) for sheet in book.sheets]
        self._kept: dict[tuple[str, Reading], Floats] = {}

    def __getitem__(self, name: str) -> Floats:
        return self.read(name)

    def read(self, name: str, reading: Reading = AS_THEY_STAND) -> Floats:
        if (name, reading) not in self._kept:
            self._kept[name, reading] = self._worked_out(name, reading) * self.chosen[:, None]
        return self._kept[name, reading]

    def total(self, name: str, reading: Reading = AS_THEY_STAND) -> Floats:
        if not self._everyone or (name in ("up", "ended") and not self.book.by_calendar):
            return self.read(name, reading).sum(axis=0)
        if name == "up":
            return (self.watched_in_all - self.total("down")).round(4).clip(min=0)
        return np.sum([sheet.total(name, reading) for sheet in self._holding(name)], axis=0)

    def capped(self, name: str) -> Floats:
        """The totals, with no amount above that which one in twenty exceeds."""
        if name != "repair_time":
            return self.total(name, Reading(cap=self.book.cap(name)))
        return self.total(name, Reading(cap=self.book.cap("repair")))

    def ever(self, name: str) -> bool:
        """Whether the chosen machines have such an amount at any date."""
        return bool((self.chosen & self.book.having(name, not_zero=True)).any())

    def recorded(self, name: str, of: str = "interventions") -> Floats:
        """The totals. Unknown in a period where there are rows `of` a kind, and none has it."""
        if not (self.chosen & self.book.having(name)).any():
            return np.full(self.grid.periods, np.nan)
        blank = (self.total(of) > 0) & (self.total(name, COUNTED) == 0)
        return np.where(blank, np.nan, self.total(name))

    def in_last_period(self, name: str) -> tuple[Floats, np.ndarray]:
        """What each entry of the chosen machines adds to it, and the line of its machine."""
        amounts, lines = [], []
        for one in self._sheets:
            line, period = np.divmod(one.where(name).cells, self.grid.periods)
            line += one.sheet.lines.start
            own = (period == self.grid.periods - 1) & self.chosen[line]
            amounts.append(one.amounts(name, AS_THEY_STAND)[own])
            lines.append(line[own])
        return np.concatenate(amounts), np.concatenate(lines)

    def _holding(self, name: str) -> list[SheetSums]:
        return [self._plan] if name == "on_time" else self._sheets

    @cached_property
    def _plan(self) -> SheetSums:
        """It is not in the book, since a plant's tasks can change while its rows do not."""
        sheet = Sheet(slice(0, self.chosen.size), {"jobs": self._jobs()})
        return SheetSums(sheet, self.grid, self.book.columns)

    def _worked_out(self, name: str, reading: Reading) -> Floats:
        if name == "up":
            return self._up()
        sums = np.concatenate([sheet.read(name, reading) for sheet in self._holding(name)])
        return sums * self._timed[:, None] if name == "ended" else sums

    @cached_property
    def _timed(self) -> Flags:
        return ~untimed_machines(self.book.summaries["unit"])

    def _watched_edges(self, lines: slice) -> Floats:
        """The edges on these machines' clocks, drawn in to the time for which each was watched."""
        working, (since, until) = self.book.columns["working"], self._window
        edges = np.where(working[lines, None], self.grid.hours(True), self.grid.hours(False))
        return np.minimum(np.maximum(edges, since[lines, None]), until[lines, None])

    def _watched(self, lines: slice) -> Floats:
        """Hours, down time included."""
        return np.fmax(np.diff(self._watched_edges(lines)), 0)

    @cached_property
    def watched_in_all(self) -> Floats:
        """By period, over the chosen machines."""
        runs = [sheet.lines for sheet in self.book.sheets]
        return np.sum([self._watched(lines)[self.chosen[lines]].sum(axis=0) for lines in runs], 0)

    def _up(self) -> Floats:
        machines = self.book.machines
        up = (self._watched(slice(None)) - self["down"]).round(6).clip(min=0)
        if self.book.by_calendar:
            return up
        metered = (machines["clock"] == METER).to_numpy() & self.chosen
        if self.grid.calendar.continuous:  # kilometres then stand for all the time between stops
            metered &= (machines["meter_unit"] == HOURS).to_numpy()
        for line in np.flatnonzero(metered):
            meter = self.book.meters[machines.index[line]]
            up[line] = np.nan_to_num(
                np.diff(meter.at(self._watched_edges(slice(line, line + 1))[0]))
            )
        given = (machines["clock"] == GIVEN).to_numpy()
        return np.where(given[:, None], self["given_up"], up) * self._timed[:, None]
