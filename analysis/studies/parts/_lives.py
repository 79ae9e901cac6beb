"""The lives of every part of every machine, read off the plant's one ledger."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Ints, Lives
from analysis.studies._plant_shapes import dated_machines
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._part_work import (
    leaves_in_place,
    renews_every_part,
    renews_its_part,
    told_by_text,
)
from analysis.studies.ledger.groups import Groups, Table, take
from analysis.studies.ledger.selection import keys_of
from analysis.studies.ledger.stretches import lives_of

_OF_A_STOP = (
    *("given", "open", "count", "lower", "entry", "tbf", "row", "age"),
    *("start", "end", "start_timed", "early", "late"),
)


@dataclass(frozen=True)
class PartLives:
    """A pair is one part of one machine. They are numbered by machine, then by part.

    `pairs` has each one's `machine` (its line in the ledger), `part` (a number for all spellings
    of its name), `key` (as `label_key` gives it), `family` (a number; −1 for none) and `told` (by
    the text of its rows).
    `rows` has a line for each row that names a part: its `line` in `Ledger.rows`, its `pair`, and
    whether it ended a life as a `failure`, or as a `planned` renewal.
    `table` is as `lives_of` gives it, with a group a pair.
    """

    pairs: Table
    rows: Table
    table: Table

    @property
    def size(self) -> int:
        return self.pairs["machine"].size

    @property
    def by_day(self) -> Flags:
        """For each pair, whether most of its failures have no time of day."""
        return self.lives.sum(self.lives.dated) > self.lives.failures / 2

    @cached_property
    def lives(self) -> Lives:
        used = take(self.table, self.table["known"])
        return Lives.of(
            used["time"],
            used["failed"],
            group=used["group"],
            groups=self.size,
            centre=used["longest"] - used["slack"],
            slack=used["slack"],
        )


def part_lives(ledger: Ledger) -> PartLives:
    """The same lives as in the ledger of each component. `ledger` is of all failures."""
    machine = ledger.groups_of(ledger.rows)
    part, keys = pd.factorize(keys_of(ledger.rows["component"]), sort=True)
    unnamed = np.asarray(keys == "")[part]
    lines = np.flatnonzero(~unnamed & dated_machines(ledger)[machine])
    width = max(len(keys), 1)
    codes, pair = np.unique(machine[lines] * width + part[lines], return_inverse=True)
    named = ledger.rows.iloc[lines]
    corrective, by_kind = named["failure"].to_numpy(), named["renewal"].to_numpy()
    rows = {
        "line": lines,
        "pair": pair,
        "failure": corrective & ~leaves_in_place(named, corrective, pair),
        "planned": renews_its_part(named, by_kind, corrective),
    }
    families = keys_of(ledger.machines["family"].fillna(""))
    pairs = {
        "family": pd.factorize(families.mask(families == ""))[0][codes // width],
        "machine": codes // width,
        "part": codes % width,
        "key": keys.to_numpy(dtype=object)[codes % width],
        "told": Groups(pair, codes.size).any(told_by_text(named)),
    }
    of_whole = renews_every_part(ledger.rows, ledger.rows["renewal"].to_numpy()) & unnamed
    return PartLives(pairs, rows, _life_table(ledger, pairs, rows, of_whole))


def _life_table(ledger: Ledger, pairs: Table, rows: Table, of_whole: Flags) -> Table:
    """Each pair's own stops, and its machine's renewals, stand as the stops of a machine."""
    stretches, stop_of = ledger.stretches, _stretch_of_rows(ledger)
    ending = take(rows, rows["failure"] | rows["planned"])
    shared = np.union1d(stop_of[of_whole], np.flatnonzero(stretches["open"]))
    active = np.unique(ending["pair"])
    owner, at = _matches(pairs["machine"][active], ledger.groups_of(stretches)[shared])
    width = max(len(stretches), 1)
    own = ending["pair"] * width + stop_of[ending["line"]]
    codes = np.unique(np.concatenate([own, active[owner] * width + shared[at]]))
    pair, stop = np.divmod(codes, width)
    lines = {name: stretches[name].to_numpy()[stop] for name in _OF_A_STOP}
    lines |= {
        "group": pair,
        "failed": np.isin(codes, own[ending["failure"]]),
        "renewed": ~lines["open"],
        "up": np.maximum(lines["age"] - Groups.numbered(pair).previous(lines["age"], 0), 0),
    }
    windows = {name: ledger.machines[name].to_numpy() for name in ("start", "new", "by_month")}
    return lives_of(lines, take(windows, pairs["machine"]))


def _stretch_of_rows(ledger: Ledger) -> Ints:
    """For each row, the line of its stop in `Ledger.stretches`."""
    inside = np.flatnonzero(ledger.stretches["inside"])
    return inside[np.unique(ledger.rows["stop"].to_numpy(), return_inverse=True)[1]]


def _matches(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """Every couple of positions that hold the same value. `right` is sorted."""
    first = np.searchsorted(right, left)
    count = np.searchsorted(right, left, side="right") - first
    owner = np.repeat(np.arange(left.size), count)
    return owner, np.arange(owner.size) - np.repeat(count.cumsum() - count - first, count)
