"""Some dates of a book: the figures that a ledger of those dates would have, but no lives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats
from analysis.studies._book.book import Book
from analysis.studies._book.entries import ALWAYS
from analysis.studies._book.odd_rows import counts_in
from analysis.studies._book.sheets import COUNTED
from analysis.studies._book.sums import Sums
from analysis.studies._record_checks import Checked
from analysis.studies.counts import Counts
from analysis.studies.ledger import Ledger, Period, build_ledger
from analysis.studies.ledger._windows import watched_until
from analysis.studies.ledger.groups import Table
from analysis.studies.ledger.indicators import DOWNTIME, TTR, with_ratios
from analysis.studies.monthly import _months_of
from equipment.history import History

_COUNTED = ("interventions", "failures", "ended", "up", "outages", "untimed", "resting")
_AMOUNTS = ("failure_downtime", "failure_cost", "downtime", "lost_to_failures", "cost")
_MOST_APART, _SHARE_APART = 500, 0.2


def can_excerpt(book: Book) -> bool:
    """Where many machines need a ledger of their own, the plant is better served by one."""
    apart, most = len(book.apart), min(_MOST_APART, len(book.summaries) * _SHARE_APART)
    return bool(book.summaries["recorded"].any()) and apart <= most


@dataclass(frozen=True)
class Excerpt:
    book: Book
    period: Period

    @property
    def history(self) -> History:
        return self.book.history

    @cached_property
    def _windows(self) -> pd.DataFrame:
        return self.book.machines if self.period == Period() else self.book.machines_in(self.period)

    @property
    def _window(self) -> tuple[Floats, Floats]:
        return self._windows["low"].to_numpy(), self._windows["high"].to_numpy()

    @cached_property
    def _sums(self) -> Sums:
        dates = self.period.start or ALWAYS[0], self.period.end or ALWAYS[1]
        edges = pd.DatetimeIndex(np.maximum.accumulate(np.array(dates, "datetime64[s]")))
        return Sums(self.book, edges, window=self._window)

    def sum(self, name: str) -> Floats:
        """For each machine. An amount that no row gives is unknown."""
        sums = self._sums[name][:, 0]
        if sums.all():
            return sums
        return np.where(self._sums.read(name, COUNTED)[:, 0] > 0, sums, np.nan)

    @cached_property
    def machines(self) -> pd.DataFrame:
        """As `Ledger.machines`, with the failures that are `untimed`, and those `resting`."""
        figures = pd.DataFrame(self._figures(), self._windows.index)
        machines = pd.concat([self._windows, figures], axis=1)
        if self.apart is None:
            return machines
        own = self.apart.machines.reindex(columns=machines.columns, fill_value=0)
        return pd.concat([machines.drop(own.index), own]).reindex(machines.index)

    @cached_property
    def apart(self) -> Ledger | None:
        """That of the machines whose figures are no mere sums."""
        if not len(self.book.apart):
            return None
        return build_ledger(self.book.history_of(self.book.apart), self.period)

    @cached_property
    def _opening(self) -> Flags:
        """Time before the history gives a life to the failure that opens it."""
        earlier = (self._windows["low"] < self.book.machines["low"]).to_numpy()
        failed = self._sums["failures"][:, 0] > 0
        return earlier & failed & self.book.summaries["failed_at_once"].to_numpy()

    def _figures(self) -> Table:
        figures = {name: self._sums[name][:, 0] for name in _COUNTED}
        figures |= {name: self.sum(name) for name in _AMOUNTS}
        figures["ended"] = figures["ended"] + self._opening
        with_ttr, down = self._sums["with_ttr"][:, 0], self._sums["down"][:, 0]
        by_ttr, by_downtime = with_ttr > 0, figures["outages"] > 0
        figures["repairs"] = np.where(by_ttr, with_ttr, figures["outages"])
        figures["repair_time"] = np.where(by_ttr, self.sum("ttr"), figures["failure_downtime"])
        timed = (self._sums["timed"][:, 0] > 0) | (down > 0) | (figures["interventions"] == 0)
        figures |= {"down": np.where(timed, down, np.nan), "stood_still": down}
        seen = self._windows["start"].notna().to_numpy()
        figures = {name: np.where(seen, values, np.nan) for name, values in figures.items()}
        source = np.select([by_ttr, by_downtime], [TTR, DOWNTIME], "")
        return with_ratios(figures) | {"repair_source": source}

    @cached_property
    def end(self) -> pd.Timestamp:
        return watched_until(self._windows, self.book.history, self.period)

    @cached_property
    def latest_stop(self) -> pd.Timestamp:
        """The day of the last stop that began in these dates, or NaT."""
        days = pd.DatetimeIndex(self.book.days("stops")[0])
        if self.period.start:
            days = days[days >= self.period.start]
        if self.period.end:
            days = days[days < self.period.end]
        return days.max()

    @cached_property
    def counts(self) -> Counts:
        return counts_in(self.book.odd, self.period, int(self.machines["failures"].sum()))

    @cached_property
    def checked(self) -> Checked:
        """Without the machines that are `apart`.

        A silence is held against all of a machine's lives, so only the whole history has one.
        """
        facts = self.book.summaries
        unlogged = (self.machines["high"] - facts["reached"]).clip(lower=0)
        machines = self.machines.assign(
            lives=facts["lives"] * (self.period == Period()),
            longest=facts["longest"],
            unused=facts["unused"],
            unlogged=unlogged,
            open_stretch=facts["before_last_stop"] + unlogged,
        )
        machines, orders = machines.drop(self.book.apart), self.counts.long_orders
        orders = orders[orders["machine"].isin(machines.index)]
        return Checked(self.book.history, self.period, machines, orders, only_warnings=True)

    def course(self) -> pd.DataFrame:
        """As `monthly_course`, with the sums that its charts need."""
        if pd.isna(self.latest_stop):
            return pd.DataFrame()
        months = _months_of(self._windows["start"].min(), self.end, self.latest_stop, self.period)
        edges = pd.Series(months.append(months[-1:] + 1).to_timestamp())
        edges = pd.DatetimeIndex(edges.clip(self.period.start, self.period.end))
        sums = Sums(self.book, edges, window=self._window)

        def given(name: str, on_machines: str) -> Floats:
            if self.machines[on_machines].isna().all():
                return np.full(len(months), np.nan)
            return sums.total(name)

        totals = {name: sums.total(name) for name in ("failures", "ended", "up", "down")}
        opened = self.book.summaries["first"][self._opening].dt.to_period("M")
        totals["ended"] += opened.value_counts().reindex(months, fill_value=0).to_numpy()
        totals |= {name: given(name, name) for name in ("downtime", "cost")}
        totals |= {"repairs": sums.total("with_repair"), "stood_still": totals["down"]}
        totals |= {"repair_time": given("repair", "repair_time")}
        unknown = dict.fromkeys(("outages", "failure_downtime"), np.full(len(months), np.nan))
        return pd.DataFrame(with_ratios(totals | unknown), months.to_timestamp())
