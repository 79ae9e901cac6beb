"""What a ledger holds, for the fleet and for one machine."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analysis.stats.lives import Flags, Floats, Ints, Lives
from analysis.studies.ledger._windows import watched_until
from analysis.studies.ledger.clocks import WORKING
from analysis.studies.ledger.meters import Meter
from analysis.studies.ledger.selection import Period, Scope
from equipment.calendars import CONTINUOUS
from equipment.history import History


def _no_rows() -> pd.DataFrame:
    return pd.DataFrame(columns=["machine"])


@dataclass(frozen=True)
class Ledger:
    """Group i of `lives` and `repairs` is the machine on line i of `machines`.

    `machines`, by machine id: `History.machines`; the window (`start`, `end`, `new`); `clock`;
    the sums and ratios of `indicators` (NaN if never observed); `repair_source` (ttr, downtime or
    ""); `ordered` (its lives are in time order); `open_stretch`; `age`, the same but NaN where
    the age is not known; and `hours_a_day`, which turns hours on its clock into calendar days.
    Its `unit` is a `Usage` where its lives were counted in kilometres, miles or cycles.
    `arrived`, `gone` and `by_month` are as in `windows_of`.
    `rows`: the rows inside the window, with `failure`, `renewal`, `stop`, `cost`, `left_open` (its
    hours are no downtime), `own_downtime` (for repair times) and `lost` (inside the window).
    `carried`: the rows of stops that began before the window and run into it.
    `stretches`: see `stretches_of`.
    `life_table`: `machine`, `time`, `failed`, `open`, `known`, `count`, `lower`, `start`, `end`,
    `age` (up time at its end) and the `row` that ended it. Only `known` lives are fitted.
    A life between dates lies from `shortest` to `longest`, `slack` either side of what they give.
    `entry` is the age at which a life was first observed.
    `whole`: the ledger that this one was cut from, if any.
    `extents`, by machine id: what its window owes to its own stops, whatever the period.
    """

    history: History
    period: Period
    scope: Scope
    machines: pd.DataFrame
    rows: pd.DataFrame
    stretches: pd.DataFrame
    life_table: pd.DataFrame
    meters: dict[int, Meter]
    whole: "Ledger | None" = field(default=None, kw_only=True, repr=False)
    carried: pd.DataFrame = field(default_factory=_no_rows, kw_only=True, repr=False)
    extents: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True, repr=False)

    @cached_property
    def headings(self) -> Flags:
        """For each line of `machines`, whether it is a parent with no record of its own."""
        ids = self.machines.index
        return ids.isin(self.machines["parent"]) & ~ids.isin(self.history.rows["machine"])

    @cached_property
    def losses(self) -> pd.DataFrame:
        """`rows` and `carried`, for sums of `lost`."""
        if self.carried.empty:
            return self.rows
        return pd.concat([self.rows, self.carried], ignore_index=True)

    @cached_property
    def end(self) -> pd.Timestamp:
        """Of the time watched. In a fleet, one machine's last stop may run on past it."""
        return watched_until(self.machines, self.history, self.period)

    @cached_property
    def stops(self) -> pd.DataFrame:
        """The stops that began inside the window, in time order."""
        return self.stretches[self.stretches["inside"]]

    @cached_property
    def lives(self) -> Lives:
        used = self.life_table[self.life_table["known"]]
        return Lives.of(
            used["time"],
            used["failed"],
            count=used["count"],
            lower=used["lower"],
            group=self.groups_of(used),
            groups=len(self.machines),
            entry=used["entry"],
            centre=used["longest"] - used["slack"],
            slack=used["slack"],
        )

    @cached_property
    def repairs(self) -> Lives:
        """Repair times above zero, as lives that all end in a "failure"."""
        repaired = self.stops.dropna(subset="repair")
        group, groups = self.groups_of(repaired), len(self.machines)
        return Lives.of(repaired["repair"], count=repaired["count"], group=group, groups=groups)

    @cached_property
    def memo(self) -> dict[Any, Any]:
        """For a frozen result that several studies need, and that depends on this ledger alone."""
        return {}

    def groups_of(self, table: pd.DataFrame) -> Ints:
        """For each line of one of these tables, the position of its machine."""
        return self.machines.index.get_indexer(table["machine"])

    def only(self, machines: Collection[int]) -> "Ledger":
        def own(table: pd.DataFrame) -> pd.DataFrame:
            return table[table["machine"].isin(machines)]

        return replace(
            self,
            history=self.history.only(machines),
            machines=self.machines[self.machines.index.isin(machines)],
            rows=own(self.rows),
            carried=own(self.carried),
            stretches=own(self.stretches),
            life_table=own(self.life_table),
            whole=self.whole or self,
        )

    def machine(self, machine: int) -> "Machine":
        return Machine(machine, self.only([machine]))


@dataclass(frozen=True)
class Machine:
    """One machine, as a fleet of one."""

    id: int
    ledger: Ledger

    @cached_property
    def figures(self) -> Any:
        """Its line of `Ledger.machines`, by attribute: `figures.mtbf`."""
        return next(self.ledger.machines.itertuples())

    @property
    def code(self) -> str:
        return self.figures.code

    @property
    def unit(self) -> str:
        """The unit to show its lives in. They are held in hours."""
        return self.figures.unit

    @property
    def currency(self) -> str:
        return self.ledger.history.currency

    @property
    def lives(self) -> Lives:
        return self.ledger.lives

    @property
    def repairs(self) -> Lives:
        return self.ledger.repairs

    def age_at(self, dates: ArrayLike) -> Floats:
        """Up time from the window's start to each date. NaN for a list with no dates."""
        lines = self.ledger.stretches.dropna(subset="begin")
        calendar = self.ledger.history.calendar if self.figures.clock == WORKING else CONTINUOUS
        hours = calendar.to_hours(dates)
        if lines.empty or self.ledger.stops["start"].isna().any():
            return np.full_like(hours, np.nan)
        edges = np.insert(lines[["begin", "finish"]].to_numpy().ravel(), 0, self.figures.low)
        return np.interp(hours, edges, np.insert(np.repeat(lines["age"].to_numpy(), 2), 0, 0.0))
