"""Dated amounts, and their sums by machine and period."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger.groups import either, ratio
from equipment.calendars import CONTINUOUS, WorkingCalendar

_CAP = 0.95


@dataclass(frozen=True)
class Grid:
    """`machines` lines, and a column between each two `edges`. Equal edges hold nothing."""

    machines: int
    edges: pd.DatetimeIndex
    calendar: WorkingCalendar

    @property
    def periods(self) -> int:
        return len(self.edges) - 1

    def hours(self, working: bool) -> Floats:
        return (self.calendar if working else CONTINUOUS).to_hours(self.edges)

    def added(self, line: Ints, period: Ints, amount: Floats) -> Floats:
        """What falls in no period is left out."""
        width = self.periods + 2
        cells = np.bincount(line * width + period + 1, amount, self.machines * width)
        return cells.reshape(-1, width)[:, 1:-1].astype(np.float64)


@dataclass(frozen=True)
class Entries:
    """Each amount belongs to the machine on that `line` of the ledger, and runs evenly from `since`
    to `until`. Both are hours: of the plant's calendar where `working`, else of the wall clock."""

    line: Ints
    amount: Floats
    since: Floats
    until: Floats
    working: Flags

    @classmethod
    def lasting(
        cls, line: Ints, amount: Floats, since: Floats, until: Floats, working: Flags
    ) -> Self:
        """Unknown amounts, and those with no date, are left out."""
        known = ~np.isnan(amount) & ~np.isnan(since) & ~np.isnan(until)
        return cls(line[known], amount[known], since[known], until[known], working[known])

    @classmethod
    def dated(cls, line: Ints, amount: Floats, hours: Floats) -> Self:
        known = ~np.isnan(amount) & ~np.isnan(hours)
        hours = hours[known]
        return cls(line[known], amount[known], hours, hours, np.zeros(hours.size, dtype=bool))

    def counted(self) -> Self:
        return replace(self, amount=np.ones(self.amount.size))

    def above_zero(self) -> Self:
        return replace(self, amount=(self.amount > 0).astype(np.float64))

    def capped(self) -> Self:
        """With no amount above that which one in twenty exceeds, so that none decides a sum."""
        positive = self.amount[self.amount > 0]
        cap = np.quantile(positive, _CAP, method="lower") if positive.size else 0.0
        return replace(self, amount=self.amount.clip(0, cap))

    def inside(self, grid: Grid) -> Floats:
        """The part of each amount that falls in the last period."""
        edges = np.where(self.working[:, None], grid.hours(True)[-2:], grid.hours(False)[-2:])
        low, high = edges.T
        share = ratio(
            self.until.clip(low, high) - self.since.clip(low, high), self.until - self.since
        )
        return self.amount * either(share, (self.since >= low) & (self.since < high))

    def sums(self, grid: Grid) -> Floats:
        sums = np.zeros((grid.machines, grid.periods))
        for working in (False, True):
            edges = grid.hours(working)
            own = (self.working == working) & (self.until >= edges[0]) & (self.since < edges[-1])
            if own.any():
                sums += self._shared(np.flatnonzero(own), edges, grid)
        return sums

    def _shared(self, own: Ints, edges: Floats, grid: Grid) -> Floats:
        since, until = self.since[own], self.until[own]
        first = np.searchsorted(edges, since, side="right") - 1
        last = np.searchsorted(edges, until, side="left") - 1
        within = last <= first
        sums = grid.added(self.line[own[within]], first[within], self.amount[own[within]])

        own, first, last = own[~within], first[~within], last[~within]
        since, until = self.since[own], self.until[own]
        line, rate = self.line[own], self.amount[own] / (until - since)
        sums += grid.added(line, first, rate * (edges[first + 1] - since))
        sums += grid.added(line, last, rate * (until - edges[last]))
        flowing = grid.added(line, first + 1, rate) - grid.added(line, last, rate)
        return sums + (flowing.cumsum(axis=1) * np.diff(edges)).round(7)
