"""The book of a plant or a file. Its sums agree with a ledger built for their period alone."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies._book.odd_rows import odd_rows
from analysis.studies._book.series import SERIES
from analysis.studies._book.sheets import Sheet, amounts_of
from analysis.studies._book.tables import Basis, basis_of, filled_in, tables_of
from analysis.studies._logging_change import LoggingChange, change_in, month_edges, monthly_tally
from analysis.studies._record_facts import machine_facts
from analysis.studies.ledger import Ledger, Period, build_ledger
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger._windows import watched_until, windows_from
from analysis.studies.ledger.clocks import CALENDAR, METER, WORKING, on_axis
from analysis.studies.ledger.groups import Array, Groups, Table
from analysis.studies.ledger.meters import Meter
from equipment.calendars import CONTINUOUS
from equipment.history import History
from equipment.loading import counted_rows

_CAP, _STEP = 0.95, 0.01


@dataclass(frozen=True)
class Book:
    """`history` has the machines, the dates and the calendar. Its rows may have been let go.

    `summaries` has a line for each machine: see `summaries_of`. `odd` has the rows that the counts
    must explain. The book of a file keeps its `ledger`; that of a stored plant has none.
    """

    history: History
    summaries: pd.DataFrame
    basis: Basis
    sheets: tuple[Sheet, ...]
    odd: pd.DataFrame
    meters: dict[int, Meter]
    ledger: Ledger | None = field(default=None, repr=False)

    @cached_property
    def machines(self) -> pd.DataFrame:
        return self.machines_in(Period())

    def machines_in(self, period: Period) -> pd.DataFrame:
        """As `Ledger.machines` for that period, but without the sums and the ages."""
        summaries = self.summaries
        extents = {str(name): summaries[name].to_numpy() for name in summaries.columns}
        windows = windows_from(self.history, extents["clock"], extents, period)
        described = self.history.machines.rename(columns={"clock": "asked_clock"})
        described = described.assign(unit=summaries["unit"])
        return pd.concat([described, pd.DataFrame(windows, described.index)], axis=1)

    @cached_property
    def _tallies(self) -> dict[Hashable, tuple[Array, Ints]]:
        return {}

    @property
    def has_rows(self) -> bool:
        return bool((self.summaries["recorded"] | (self.summaries["unused"] > 0)).any())

    @cached_property
    def by_calendar(self) -> bool:
        """Whether every machine runs whenever it is not down, with no meter and no list."""
        return bool(self.summaries["clock"].isin([CALENDAR, WORKING]).all())

    @cached_property
    def apart(self) -> pd.Index:
        """The machines with a meter, a list of lives, grouped lives, or dates that stand for whole
        months. Never a heading of the tree: away from its parts it would pass for a machine."""
        summaries = self.summaries
        odd = ~summaries["clock"].isin([CALENDAR, WORKING]) | summaries["by_month"]
        heading = ~summaries["recorded"] & summaries.index.isin(self.history.machines["parent"])
        return summaries.index[(odd | summaries["grouped"]) & ~heading]

    @cached_property
    def columns(self) -> Table:
        """What the series need to know of each machine."""
        machines, plant = self.machines, self.history.plant
        rate = plant.production_loss_rate if plant and plant.production_loss_rate else np.nan
        return {
            "working": (machines["clock"] == WORKING).to_numpy(),
            "days": ((machines["end"] - machines["start"]).dt.days + 1).to_numpy(np.float64),
            "rate": np.full(len(machines), rate),
        }

    @cached_property
    def watched(self) -> tuple[Floats, Floats]:
        """From when and until when each machine is watched, on its own clock.

        A window that only the history's own ends bound is open: the coverage will close it.
        """
        machines = self.machines
        until = on_axis(
            machines["until"].to_numpy(), self.columns["working"], self.history.calendar
        )
        born = machines["new"] | machines["arrived"]
        # A meter says nothing of the time before its first value.
        born |= (machines["clock"] == METER) & (machines["start"] > self.history.first)
        since = np.where(born, machines["low"], -np.inf)
        until = np.where(machines["gone"], machines["high"], np.fmin(until, np.inf))
        observed = machines["start"].notna().to_numpy() & ~untimed_machines(machines["unit"])
        return np.where(observed, since, np.nan), np.where(observed, until, np.nan)

    @cached_property
    def logging_change(self) -> LoggingChange | None:
        first = self.machines["start"].min()
        edges = month_edges(first, watched_until(self.machines, self.history, Period()))
        if edges is None:
            return None

        def tally(sheet: Sheet) -> tuple[Array, Ints]:
            stops = sheet.tables["stops"]
            counted = stops["failed"] & ~stops["by_month"]
            return monthly_tally(stops["line"][counted], stops["since"][counted], edges)

        return change_in(self._tallied(("months", edges[0], edges.size), tally), edges, first)

    def rows_of(self, machines: Collection[int]) -> pd.DataFrame:
        """As `Ledger.rows`, for a few machines."""
        if self.ledger is not None:
            return self.ledger.rows[self.ledger.rows["machine"].isin(machines)]
        return build_ledger(self.history_of(machines)).rows

    def history_of(self, machines: Collection[int]) -> History:
        """That of a few machines, with their rows."""
        history = self.history.only(machines)
        if self.ledger is not None or history.plant is None:
            return history
        return replace(history, rows=counted_rows(history.plant, history.machines.index.tolist()))

    def having(self, name: str, not_zero: bool = False) -> Flags:
        """Which machines have such an amount at any date."""

        def found(sheet: Sheet) -> Flags:
            amounts = amounts_of(sheet, name, self.columns, slice(None))
            given = np.abs(amounts) > 0 if not_zero else ~np.isnan(amounts)
            line = sheet.tables[SERIES[name][0]]["line"]
            return np.bincount(line[given], minlength=sheet.size) > 0

        key = "having", name, not_zero
        return np.concatenate([sheet.kept(key, partial(found, sheet)) for sheet in self.sheets])

    def cap(self, name: str) -> float:
        """The amount that one in twenty exceeds, rounded up by 1% at most."""

        def steps(sheet: Sheet) -> tuple[Array, Ints]:
            amounts = amounts_of(sheet, name, self.columns, slice(None))
            return np.unique(np.ceil(np.log(amounts[amounts > 0]) / _STEP), return_counts=True)

        step, counts = self._tallied(("steps", name), steps)
        if not step.size:
            return 0.0
        rank = int(_CAP * (counts.sum() - 1))
        return float(np.exp(_STEP * step[np.searchsorted(counts.cumsum(), rank, side="right")]))

    def days(self, table: str, flag: str | None = None) -> tuple[Array, Ints]:
        """The days on which a table has entries, or entries with that `flag`, and how many."""

        def counted(sheet: Sheet) -> tuple[Array, Ints]:
            entries = sheet.tables[table]
            hours = entries["since"][entries[flag]] if flag else entries["since"]
            return np.unique(np.floor(hours / 24), return_counts=True)

        days, counts = self._tallied((table, flag), counted)
        return CONTINUOUS.to_dates(24 * days).astype("datetime64[D]"), counts

    def _tallied(
        self, key: Hashable, tally: Callable[[Sheet], tuple[Array, Ints]]
    ) -> tuple[Array, Ints]:
        """Distinct values and their counts, over all the sheets."""
        if key not in self._tallies:
            each = [sheet.kept(key, partial(tally, sheet)) for sheet in self.sheets]
            values, counts = (np.concatenate(part) for part in zip(*each, strict=True))
            values, place = np.unique(values, return_inverse=True)
            self._tallies[key] = values, np.bincount(place, counts).astype(np.int64)
        return self._tallies[key]


def summaries_of(ledger: Ledger) -> pd.DataFrame:
    """For each machine, what does not depend on the rest of its plant: its `clock` and `unit`,
    its `Ledger.extents`, its `machine_facts`, whether it `failed_at_once`, before any up time, and
    whether some of its lives are `grouped` on one row.
    """
    machines, stops = ledger.machines, ledger.stops[["machine", "failed", "age", "count"]]
    extents = ledger.extents.reindex(machines.index)
    first = stops[stops["failed"] & (stops["age"] == 0)]
    extents["failed_at_once"] = machines.index.isin(first["machine"])
    extents["grouped"] = machines.index.isin(stops["machine"][stops["count"] > 1])
    return pd.concat([machines[["clock", "unit"]], extents, machine_facts(ledger)], axis=1)


def book_of(ledger: Ledger) -> Book:
    """`ledger` has no period of its own."""
    if Book not in ledger.memo:
        rows = ledger.history.rows
        by_machine = Groups(ledger.groups_of(rows), len(ledger.machines))
        basis = basis_of(pd.DataFrame(filled_in(rows, by_machine)))
        sheet = Sheet(slice(0, len(ledger.machines)), tables_of(ledger, basis))
        summaries, odd = summaries_of(ledger), odd_rows(ledger)
        ledger.memo[Book] = Book(
            ledger.history, summaries, basis, (sheet,), odd, ledger.meters, ledger
        )
    return ledger.memo[Book]
