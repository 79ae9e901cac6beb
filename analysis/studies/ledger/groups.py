"""Tables as plain arrays, and sums over their groups.

The ledger is built on these: each pandas call costs a millisecond, and a page would make hundreds.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analysis.stats.lives import Flags, Floats, Ints

Array = NDArray[Any]
Table = dict[str, Array]
NO_DATE = np.datetime64("NaT", "s")


def take(table: Table, which: Array) -> Table:
    """Where every line is taken, the columns are those of `table` and no copies."""
    if which.dtype == bool:
        if which.all():
            return dict(table)
        which = np.flatnonzero(which)
    return {name: column[which] for name, column in table.items()}


def either(values: Floats, otherwise: Floats | float) -> Floats:
    """`values` where they are known."""
    return np.where(np.isnan(values), otherwise, values)


def ratio(above: Floats, below: Floats) -> Floats:
    """NaN unless `below` is positive."""
    return above / np.where(below > 0, below, np.nan)


@dataclass(frozen=True)
class Groups:
    """Line i of a table is in group `of[i]`. A group may be empty.

    What depends on order (`opens`, `previous`) needs each group's lines to be adjacent.
    """

    of: Ints
    size: int

    @classmethod
    def numbered(cls, of: Ints) -> "Groups":
        """With as many groups as `of` names."""
        return cls(of, int(of.max(initial=-1)) + 1)

    def count(self, weights: Array | None = None) -> Floats:
        return np.bincount(self.of, weights, self.size).astype(np.float64)

    def any(self, flags: Flags) -> Flags:
        found = np.zeros(self.size, dtype=bool)
        found[self.of[np.asarray(flags, dtype=bool)]] = True
        return found

    def sum(self, values: Floats) -> Floats:
        """Of the values that are known; NaN for a group with none."""
        return np.where(self.any(~np.isnan(values)), self.count(either(values, 0)), np.nan)

    def max(self, values: Floats) -> Floats:
        found = np.full(self.size, np.nan)
        np.fmax.at(found, self.of, values)
        return found

    def pick(self, values: Array, lines: Flags, blank: Any) -> Array:
        """For each group, the value on the first of its `lines`."""
        found = np.full(self.size, blank, values.dtype)
        first = np.full(self.size, self.of.size)
        np.minimum.at(first, self.of[lines], np.flatnonzero(lines))
        some = first < self.of.size
        found[some] = values[first[some]]
        return found

    @cached_property
    def opens(self) -> Flags:
        return np.diff(self.of, prepend=-1) != 0

    def previous(self, values: Array, blank: Any = np.nan) -> Array:
        return np.where(self.opens, blank, np.roll(values, 1))

    def running_sum(self, values: Floats) -> Floats:
        return pd.Series(values).groupby(self.of).cumsum().to_numpy()

    def running_max(self, values: Floats) -> Floats:
        return pd.Series(values).groupby(self.of).cummax().to_numpy()
