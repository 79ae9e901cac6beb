"""A ledger's sums by machine and period, each worked out when it is first asked for."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING
from analysis.studies.review._book import book_of, routine_jobs
from analysis.studies.review._entries import Entries, Grid
from analysis.studies.tasks import tasks_of
from equipment._usage import HOURS

Reading = Callable[[Entries], Entries]


class Sums:
    """`sums["cost"]` has a line for each machine of the ledger, and a column for each period.

    Machines that are not `chosen` have zeros. The names are those of the book's entries, and
    `up`, `repairs` and `repair_time` as in a ledger, and `on_time` for the plan's jobs, of which
    there are none unless it is `with_plan`.
    """

    def __init__(
        self, ledger: Ledger, edges: pd.DatetimeIndex, chosen: Flags, with_plan: bool = False
    ) -> None:
        self.ledger, self.book, self.chosen = ledger, book_of(ledger), chosen
        self.with_plan = with_plan
        self.grid = Grid(len(ledger.machines), edges, ledger.history.calendar)
        self._kept: dict[tuple[str, Reading | None], Floats] = {}

    def __getitem__(self, name: str) -> Floats:
        return self.read(name)

    def read(self, name: str, reading: Reading | None = None) -> Floats:
        """With the entries as they stand, or after a `reading` such as `Entries.capped`."""
        if (name, reading) not in self._kept:
            self._kept[name, reading] = self._worked_out(name, reading) * self.chosen[:, None]
        return self._kept[name, reading]

    def total(self, name: str, reading: Reading | None = None) -> Floats:
        return self.read(name, reading).sum(axis=0)

    def ever(self, name: str) -> bool:
        """Whether the chosen machines have such an amount at any date."""
        entries = self.book.entries[name]
        return bool((self.chosen[entries.line] & (entries.amount != 0)).any())

    def recorded(self, name: str, of: str = "interventions") -> Floats:
        """The totals. Unknown in a period where there are rows `of` a kind, and none has it."""
        entries = self.book.entries[name]
        if not self.chosen[entries.line].any():
            return np.full(self.grid.periods, np.nan)
        blank = (self.total(of) > 0) & (self.total(name, Entries.counted) == 0)
        return np.where(blank, np.nan, self.total(name))

    def _worked_out(self, name: str, reading: Reading | None) -> Floats:
        if name == "up":
            return self._up()
        if name in ("repairs", "repair_time"):
            # A machine's TTR if it records any in the period, else its downtime.
            names = ("with_ttr", "outages") if name == "repairs" else ("ttr", "failure_downtime")
            return np.where(self["with_ttr"] > 0, *(self.read(one, reading) for one in names))
        entries = self._routine_jobs if name == "on_time" else self.book.entries[name]
        sums = (reading(entries) if reading else entries).sums(self.grid)
        return sums * self._timed[:, None] if name == "ended" else sums

    @cached_property
    def _routine_jobs(self) -> Entries:
        return routine_jobs(self.ledger, tasks_of(self.ledger).tasks if self.with_plan else [])

    @cached_property
    def _timed(self) -> Flags:
        return ~untimed_machines(self.ledger.machines["unit"])

    @cached_property
    def _watched_edges(self) -> Floats:
        """The edges on each machine's clock, drawn in to the time for which it was watched."""
        working = (self.ledger.machines["clock"] == WORKING).to_numpy()
        edges = np.where(working[:, None], self.grid.hours(True), self.grid.hours(False))
        return edges.clip(self.book.since[:, None], self.book.until[:, None])

    @cached_property
    def watched(self) -> Floats:
        """Hours, down time included."""
        return np.nan_to_num(np.diff(self._watched_edges))

    def _up(self) -> Floats:
        machines = self.ledger.machines
        up = (self.watched - self["down"]).round(6).clip(min=0)
        metered = (machines["clock"] == METER).to_numpy() & self.chosen
        if self.grid.calendar.continuous:  # kilometres then stand for all the time between stops
            metered &= (machines["meter_unit"] == HOURS).to_numpy()
        for line in np.flatnonzero(metered):
            meter = self.ledger.meters[machines.index[line]]
            up[line] = np.nan_to_num(np.diff(meter.at(self._watched_edges[line])))
        given = (machines["clock"] == GIVEN).to_numpy()
        return np.where(given[:, None], self["given_up"], up) * self._timed[:, None]
