"""What a column's values are like, whatever its heading says. Only a sample of them is parsed."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from equipment.importing.cells import Cells, as_text
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.tables import SHEET, TITLE
from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import DAY, NONE, parse_clock
from equipment.importing.values.durations import parse_duration
from equipment.importing.values.numbers import parse_number

_RUNS, _RUN = 10, 2000  # a long table is sampled in runs, since neighbouring rows tell much
_POINT_ZERO = re.compile(r"(?<=\d)\.0$")  # as pandas writes a column of codes that has blanks
_MOST_NUMBERS = 2000


class Bid(NamedTuple):
    """How well a column would fill a role, from about 0 to 100, and the reason to give."""

    heading: str
    points: float
    reason: str = ""


def days_of(cells: Cells) -> np.ndarray:
    """Each row's moment in days from 1970, or NaN, in the order that reads most of them."""
    parsed = parse_dates(cells.values)[0]
    order = min(("dmy", "mdy"), key=lambda order: (parsed[order] == NONE).sum())
    days = parsed[order] + np.maximum(parsed["clock"], 0) / DAY
    return np.where(parsed[order] == NONE, np.nan, days)[cells.codes]


def clocks_of(cells: Cells) -> np.ndarray:
    """Each row's time of day as a share of the day, or NaN."""
    seconds = cells.map(parse_clock, np.int64)
    return np.where((seconds == NONE) | cells.blank, np.nan, seconds / DAY)


@dataclass(frozen=True, eq=False)
class Profile:
    """`cells` are those of the sampled rows, which are the same for each column of a table."""

    cells: Cells

    @cached_property
    def fill(self) -> float:
        return float((~self.cells.blank).mean())

    @cached_property
    def counts(self) -> np.ndarray:
        """The rows of each distinct value."""
        counts = np.bincount(self.cells.codes[~self.cells.blank])
        return counts[counts > 0]

    @property
    def distinct(self) -> int:
        return len(self.counts)

    @cached_property
    def texts(self) -> list[str]:
        return [_POINT_ZERO.sub("", as_text(value)) for value in self.cells.sample]

    @cached_property
    def words(self) -> float:
        """In the usual value."""
        return float(np.median([len(text.split()) for text in self.texts] or [0]))

    def share(self, pattern: str) -> float:
        matches = sum(bool(re.fullmatch(pattern, text)) for text in self.texts)
        return matches / max(len(self.texts), 1)

    @cached_property
    def days(self) -> np.ndarray:
        return days_of(self.cells)

    @cached_property
    def is_timed(self) -> bool:
        return bool((self.days % 1 > 0).sum() > np.isfinite(self.days).sum() / 2)

    @cached_property
    def numbers(self) -> np.ndarray:
        """Of the first rows, NaN where there is none."""
        return self.cells.take(np.arange(min(len(self.cells.codes), _MOST_NUMBERS))).map(
            _number, float
        )

    @cached_property
    def is_counter(self) -> bool:
        """A row's or an order's number: whole, and growing or falling in small steps."""
        numbers = self.numbers[np.isfinite(self.numbers)]
        steps = np.diff(numbers)
        if len(steps) < 2 or (numbers % 1).any():
            return False
        return bool(max((steps == 1).mean(), (steps == -1).mean()) > 0.6)

    def goes_with(self, key: "Profile") -> bool:
        """Whether each value of `key`, which must recur, always comes with the same of these."""
        return key.counts.sum() >= key.distinct + 3 and key.cells.determines(self.cells)


def _number(value: object) -> float:
    number = parse_duration(value)
    return float(np.fmin(*(number if number.readable else parse_number(value))[:2]))


class Profiles:
    """Those of a table's columns, each made when it is first needed."""

    def __init__(self, mapping: Mapping) -> None:
        self.mapping = mapping
        self.likely: dict[str, str] = {}  # by role, the best bid while no column has the role
        self._made: dict[str, Profile] = {}
        size = len(mapping.table)
        starts = np.linspace(0, size - _RUN, _RUNS).astype(int)
        self._rows = (starts[:, None] + np.arange(_RUN)).ravel() if size > _RUNS * _RUN else None

    def __getitem__(self, heading: str) -> Profile:
        if heading not in self._made:
            cells = self.mapping.table.columns[heading]
            self._made[heading] = Profile(cells if self._rows is None else cells.take(self._rows))
        return self._made[heading]

    def of(self, role: str) -> Profile | None:
        heading = self.mapping.heading(role) if self.mapping.has(role) else self.likely.get(role)
        return self[heading] if heading else None

    def free(self) -> list[str]:
        """The file's own columns that hold something and have no role."""
        return [heading for heading in self.mapping.unused(bool, 0.01) if heading not in _ADDED]

    def moments(self, role: str = "start") -> np.ndarray:
        """In days from 1970, with the time of day of another column; NaN where unknown."""
        dates, clocks = self.of(role), self.of(f"{role}_time")
        if dates is None:
            return np.full(len(self.machines()), np.nan)
        if clocks is None:
            return dates.days
        return np.floor(dates.days) + np.nan_to_num(clocks_of(clocks.cells))

    def machines(self) -> np.ndarray:
        """A number for each row's machine."""
        if machines := self.of("equipment"):
            return machines.cells.codes
        return np.zeros(len(self.mapping.table) if self._rows is None else len(self._rows), int)


_ADDED = (SHEET, TITLE)


def steady_interval(machines: np.ndarray, days: np.ndarray) -> float | None:
    """The days after which work comes back to each machine, if it does so steadily."""
    visits = pd.DataFrame({"machine": machines, "day": days // 1})
    visits = visits.dropna().drop_duplicates().sort_values("day")
    visits["gap"] = visits.groupby("machine")["day"].diff()
    visits = visits.dropna()
    visits = visits[visits.groupby("machine")["gap"].transform("size") > 1]
    usual = visits.groupby("machine")["gap"].transform("median")
    steady = (abs(visits["gap"] - usual) <= 0.15 * usual) & (usual >= 5)
    # A machine's middle gap is its own median, so chance alone gives up to a half.
    if len(visits) >= 3 and steady.mean() >= 0.75:
        return float(usual.median())
    return None


def set_texts(codes: np.ndarray, texts: Cells) -> set[int]:
    """The codes whose rows repeat a few texts, where those of another code seldom do."""
    by_code = pd.Series(texts.codes[~texts.blank]).groupby(codes[~texts.blank])
    variety = (by_code.nunique() / by_code.size())[by_code.size() >= 3]
    if not (variety >= 0.75).any():
        return set()
    return set(variety.index[variety <= 0.35])


def running_state(states: np.ndarray, machines: np.ndarray, moments: np.ndarray) -> int | None:
    """In a log of changes, the state to which a machine always returns, and in which it stays."""
    log = pd.DataFrame({"state": states, "machine": machines, "at": moments}).dropna()
    log = log.sort_values("at", kind="stable")
    following = log.groupby("machine")[["state", "at"]].shift(-1).dropna()
    log = log.loc[following.index]
    if len(log) < 4 or (log["state"] == following["state"]).mean() > 0.05:
        return None
    stays = (following["at"] - log["at"]).groupby(log["state"]).median().sort_values()
    lead = 2 if len(log) > 8 else 3  # a short log may alternate by chance
    is_longest = len(stays) > 1 and stays.iloc[-1] > lead * stays.iloc[-2]
    state = int(stays.index[-1])
    if is_longest and (log["state"] == state).sum() >= len(log) // 3:
        return state
    return None
