"""A period against those before it, from sums over the book of the whole history."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats._unusual import FEWEST_PERIODS
from analysis.stats.lives import Flags, Ints
from analysis.studies._book.book import Book
from analysis.studies._book.entries import in_time_order
from analysis.studies._book.sums import Sums
from analysis.studies._logging_change import LoggingChange
from analysis.studies.ledger import Period
from analysis.studies.ledger.groups import Table, take
from analysis.studies.review._changes import Change, changes_of, rests_on_few_machines
from analysis.studies.review._coverage import Coverage
from analysis.studies.review._indicators import BUSY, INDICATORS, Indicator, values_of
from analysis.studies.review._spans import IN_A_YEAR, YEAR, Span
from analysis.studies.tasks import tasks_of
from equipment.calendars import CONTINUOUS

COURSE = 12
_MOSTLY_CHANCE = 0.85  # where so many failures would pass for repeats anyway, none is counted
_CHANGING = pd.Timedelta(days=30)  # a change of logging is only dated to a month


@dataclass(frozen=True)
class Comparison:
    """`machines` are the ids to count, or None for all.

    Periods are found by how many steps back they lie: 0 is `span`, and 1 the one before.
    Unless it is `with_plan`, it depends on the record alone, and has no share of jobs done on time.
    """

    book: Book
    coverage: Coverage
    span: Span
    machines: Collection[int] | None = None
    with_plan: bool = True

    @cached_property
    def spans(self) -> list[Span]:
        """The oldest first, and `span` last."""
        steps = max(COURSE, IN_A_YEAR[self.span.kind])
        return [self.span.shifted(-back) for back in range(steps, -1, -1)]

    @property
    def compared(self) -> list[int]:
        """The period before, and the same one a year earlier."""
        return [1] if self.span.kind == YEAR else [1, IN_A_YEAR[self.span.kind]]

    @property
    def compared_whole(self) -> list[int]:
        return [back for back in self.compared if self.is_complete(back)]

    @cached_property
    def chosen(self) -> Flags:
        ids = self.book.machines.index
        return np.ones(ids.size, dtype=bool) if self.machines is None else ids.isin(self.machines)

    @cached_property
    def _edges(self) -> pd.Series:
        return pd.Series([*(span.start for span in self.spans), self.span.end])

    @cached_property
    def sums(self) -> Sums:
        """Each period is cut to the days that the history covers."""
        covered = self._edges.clip(*self.coverage.bounds(self.span.kind))
        return Sums(self.book, pd.DatetimeIndex(covered), self.chosen, self._jobs)

    def _jobs(self) -> Table:
        """On the day that each job of the plan fell due: 1 if it was done on time, else 0."""
        source = self.book.ledger or self.book.history.plant
        jobs = [
            (task.machine, day, on_time)
            for task in (tasks_of(source).tasks if source and self.with_plan else [])
            for on_time, days in ((1, task.due_days.on_time), (0, task.due_days.missed))
            for day in days
        ]
        machine, day, on_time = np.array(jobs, dtype=np.int64).reshape(-1, 3).T
        entries = {"line": self.book.machines.index.get_indexer(machine), "on_time": 1.0 * on_time}
        entries["since"] = CONTINUOUS.to_hours(day.astype("datetime64[D]"))
        return in_time_order(take(entries, entries["line"] >= 0))

    @cached_property
    def values(self) -> pd.DataFrame:
        return values_of(self.sums)

    def value(self, key: str, back: int = 0) -> float:
        return float(self.values[key].iloc[-1 - back])

    def period(self, back: int = 0) -> Period:
        """The dates that were counted."""
        edges = self.sums.grid.edges
        return Period(edges[-2 - back].to_pydatetime(), edges[-1 - back].to_pydatetime())

    @cached_property
    def complete(self) -> Flags:
        whole = np.diff(self.sums.grid.edges) == np.diff(self._edges)
        return whole & self.values["failures"].notna().to_numpy()

    def is_complete(self, back: int = 0) -> bool:
        return bool(self.complete[-1 - back])

    def is_comparable(self, back: int) -> bool:
        """Both periods are whole, and were logged alike."""
        return bool(self._alike[-1] and self._alike[-1 - back])

    @cached_property
    def logging(self) -> LoggingChange | None:
        change = self.book.logging_change
        if change and rests_on_few_machines(self.book, change.when, _CHANGING):
            return None
        return change

    @cached_property
    def _spells(self) -> Ints:
        """For each period, the spell of steady logging that holds most of it; -1 in a change."""
        middles = self._edges[:-1] + np.diff(self._edges) / 2
        if self.logging is None:
            return np.zeros(middles.size, dtype=np.int64)
        spells = np.full(middles.size, -1)
        spells[middles > self.logging.when + _CHANGING] = len(self.logging.spells)
        for number, (since, until) in enumerate(self.logging.spells):
            spells[middles.between(since, until)] = number
        if self.span.days > _CHANGING.days + 1:
            when = self.logging.when
            spells[(self._edges[:-1] < when) & (when < self._edges[1:].to_numpy())] = -1
        return spells

    @property
    def in_logging_change(self) -> bool:
        return bool(self._spells[-1] < 0)

    @property
    def after_logging_change(self) -> bool:
        """Whether some of the periods before it were logged otherwise."""
        return bool((self._spells[self.complete] != self._spells[-1]).any())

    @cached_property
    def silent(self) -> Flags:
        """The periods in which the log seems not to have been kept, whatever strays it holds."""
        jobs = self.values["interventions"]
        empty = ((jobs == 0) & (jobs.median() >= BUSY)).to_numpy()
        lapsed = self._edges[1:] > self.coverage.closed(self.span.kind, self.coverage.active_end)
        return empty | (lapsed.to_numpy() & self.complete)

    @cached_property
    def _alike(self) -> Flags:
        same_spell = (self._spells == self._spells[-1]) & (self._spells >= 0)
        return self.complete & same_spell & ~self.silent

    @cached_property
    def earlier(self) -> Ints:
        """The periods that say what is usual, by their place in `spans`."""
        alike = np.flatnonzero(self._alike[:-1])
        return alike[alike >= len(self.spans) - 1 - COURSE]

    @property
    def is_judged(self) -> bool:
        return self.is_comparable(0) and self.earlier.size >= FEWEST_PERIODS

    @cached_property
    def changes(self) -> dict[str, Change]:
        if not self.is_judged:
            return {}
        found = changes_of(self.sums, self.values, self.earlier)
        return {one.key: found[one.key] for one in self.indicators if one.key in found}

    @cached_property
    def indicators(self) -> list[Indicator]:
        """Those that this period has, and that say something: a column of zeros does not."""
        course, now = self.values.tail(COURSE), self.values.iloc[-1]
        keys = [key for key in INDICATORS if pd.notna(now[key]) and course[key].fillna(0).any()]
        if np.allclose(course["cost"], course["failure_cost"], equal_nan=True):
            keys = [key for key in keys if key != "failure_cost"]
        if now["failures"] == 0 and "failures" not in keys:
            keys.insert(0, "failures")
        if course["repeats_by_chance"].sum() > _MOSTLY_CHANCE * course["told"].sum():
            keys = [key for key in keys if key != "repeat_share"]
        if "mttr" not in keys:
            keys = [key for key in keys if key != "availability"]
        return [INDICATORS[key] for key in keys]
