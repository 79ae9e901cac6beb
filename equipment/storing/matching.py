"""Finds the stored row that each row of a file is, if there is one.

Each rule pairs rows one to one, among those that the surer rules before it have left. So a file
that has a row twice matches two stored rows, and a third copy is new.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from equipment._grades import WORK_DETAILS
from equipment.columns import COLUMNS, NUMBERS
from equipment.storing.stored import Stored

Test = Callable[[pd.DataFrame, pd.DataFrame], pd.Series]

_LIFE = ["equipment", "tbf", "tbf_lower", "ttr", "downtime", "suspended", "count"]
_STORY = ["description", "component", "cause"]
LONGEST_POSTPONEMENT = pd.Timedelta(days=90)
_MOST = 0.75


def match(rows: pd.DataFrame, stored: Stored, exact: bool) -> np.ndarray:
    """For each of `rows`, the position of its stored row, or -1.

    `exact` says that the rows come from the product's own export or from a program, in which a
    work order is never reused, and an equal row is never a coincidence.
    """
    pairs = _Pairs(rows, stored.imported)
    dated = rows["start"].notna().to_numpy()
    ordered = (rows["work_order"] != "").to_numpy()
    stated = ["equipment", *(name for name in COLUMNS if is_stated(rows[name]).any())]
    known = dated | ordered | exact
    pairs.join(stated, known, stored=stored.now)
    pairs.join(stated, known)
    if set(stated) & set(WORK_DETAILS):  # the same file may have been stored without them
        plain = [name for name in stated if name not in WORK_DETAILS]
        pairs.join(plain, known, stored=stored.now)
        pairs.join(plain, known)
    if pairs.found.min(initial=0) == 0 or not pairs.free.any():
        return pairs.found
    _by_work_order(pairs, ordered, exact)
    _by_date(pairs, dated)
    _by_list(pairs, ~known)
    return pairs.found


def is_stated(column: pd.Series) -> np.ndarray:
    values = np.asarray(column)
    return values != "" if values.dtype == object else ~pd.isna(values)


def _hashes(rows: pd.DataFrame, names: list[str], chosen: np.ndarray) -> pd.Series:
    total = np.zeros(int(chosen.sum()), dtype="uint64")
    for name in names:
        values = np.asarray(rows["start" if name == "day" else name])[chosen]
        if name == "day":
            values = values.astype("datetime64[D]")
        elif name in NUMBERS:  # one pattern of bits for 0 and for unknown
            values = np.nan_to_num(values.round(6) + 0.0, nan=np.inf)
        total = total * np.uint64(1_000_003) ^ pd.util.hash_array(values, categorize=False)
    return pd.Series(total, rows.index[chosen])


def _one_to_one(ours: pd.Series, theirs: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """The nth row with a hash goes with the nth stored row that has it."""
    left, right = (_numbered(side.to_numpy()) for side in (ours, theirs))
    _shared, at_ours, at_theirs = np.intersect1d(left, right, return_indices=True)
    return ours.index.to_numpy()[at_ours], theirs.index.to_numpy()[at_theirs]


def _numbered(hashes: np.ndarray) -> np.ndarray:
    """Each hash plus the number of times that it came before."""
    order = np.argsort(hashes, kind="stable")
    earlier = np.empty(len(hashes), dtype="uint64")
    earlier[order] = np.arange(len(hashes)) - np.searchsorted(hashes[order], hashes[order])
    return hashes + earlier


class _Pairs:
    def __init__(self, rows: pd.DataFrame, stored: pd.DataFrame) -> None:
        self.rows, self.stored = rows, stored
        self.found = np.full(len(rows), -1)
        self.free = np.ones(len(stored), dtype=bool)

    def join(
        self,
        names: list[str],
        among: np.ndarray,
        test: Test | None = None,
        stored: pd.DataFrame | None = None,
    ) -> None:
        """Pair the rows that agree on these columns and pass the test."""
        stored = self.stored if stored is None else stored
        waiting = among & (self.found < 0)
        if not waiting.any() or not self.free.any():
            return
        ours, theirs = _one_to_one(
            _hashes(self.rows, names, waiting), _hashes(stored, names, self.free)
        )
        if test and len(ours):
            sides = self.rows.iloc[ours], stored.iloc[theirs].set_axis(ours)
            passed = test(*sides).to_numpy()
            ours, theirs = ours[passed], theirs[passed]
        self.pair(ours, theirs)

    def pair(self, ours: np.ndarray, theirs: np.ndarray) -> None:
        self.found[ours] = theirs
        self.free[theirs] = False


def _by_work_order(pairs: _Pairs, ordered: np.ndarray, exact: bool) -> None:
    """A logbook may number its rows from 1 again each year, so a number alone proves little."""
    rows, stored = pairs.rows, pairs.stored
    first, last = rows["start"].min(), rows["start"].max()
    pairs.join(["work_order", "equipment", "start"], ordered)
    shared = stored["start"][stored["work_order"].isin(rows["work_order"][ordered])]
    elsewhen = (~shared.between(first, last)).sum()
    reused = elsewhen >= max(3, len(shared) / 2)

    def moved(new: pd.DataFrame, old: pd.DataFrame) -> pd.Series:
        near = (new["start"] - old["start"]).abs() <= LONGEST_POSTPONEMENT
        retold = (new["description"] == old["description"]) & (new["description"] != "")
        undated = new["start"].isna() & old["start"].isna()
        return old["start"].between(first, last) | ((near | retold | undated) & (not reused))

    def reassigned(new: pd.DataFrame, old: pd.DataFrame) -> pd.Series:
        """One order may cover several machines, of which this file lists only some."""
        covered = old["equipment"].isin(rows["equipment"]) | old["batch"].isin(_revised(pairs))
        return covered & (new["start"] == old["start"])

    pairs.join(["work_order", "equipment"], ordered, None if exact else moved)
    pairs.join(["work_order"], ordered, reassigned)


def _revised(pairs: _Pairs) -> pd.Series:
    """The imports of which this file is a later version, since it has some of their rows."""
    return pairs.stored["batch"][~pairs.free].dropna().drop_duplicates()


def _by_date(pairs: _Pairs, dated: np.ndarray) -> None:
    """The same machine at the same moment is the same stop, unless the rows tell two stories."""
    revised = _revised(pairs)

    def same_stop(new: pd.DataFrame, old: pd.DataFrame) -> pd.Series:
        def agree(name: str) -> pd.Series:
            return (new[name] == old[name]) | ~is_stated(new[name]) | ~is_stated(old[name])

        at_once = (new["start"] == old["start"]) | ~(new["start_timed"] & old["start_timed"])
        typed = old["batch"].isna()  # in other words than the CMMS's
        one_story = agree("kind") & (typed | np.logical_and.reduce([agree(n) for n in _STORY]))
        return at_once & agree("work_order") & (one_story | old["batch"].isin(revised))

    for moment in ("start", "day"):
        for more in (["kind", *_STORY], ["description"], ["kind"], []):
            pairs.join(["equipment", moment, *more], dated, same_stop)


def _by_list(pairs: _Pairs, bare: np.ndarray) -> None:
    """Two lives of 200 h may be two lives. Only a list that repeats a stored one is known."""
    undated = pairs.free & pairs.stored["start"].isna().to_numpy()
    listed = _hashes(pairs.rows, _LIFE, bare).groupby(pairs.rows["equipment"][bare])
    kept = _hashes(pairs.stored, _LIFE, undated).groupby(pairs.stored["equipment"][undated])
    for code, new in listed:
        if code not in kept.groups:
            continue
        old = kept.get_group(code)
        ours, theirs = _one_to_one(new, old)
        if len(ours) >= _MOST * len(old):
            pairs.pair(ours, theirs)
            pairs.pair(*_retyped(pairs, new.index.difference(ours), old.index.difference(theirs)))
        else:
            at, length = _overlap(new.to_numpy(), old.to_numpy())
            pairs.pair(new.index[:length].to_numpy(), old.index[at : at + length].to_numpy())


def _retyped(pairs: _Pairs, ours: pd.Index, theirs: pd.Index) -> tuple[np.ndarray, np.ndarray]:
    """In a list that is otherwise the same, another value on the same line is a correction."""
    lines = pairs.rows["row"][ours], pairs.stored["row"][theirs].dropna()
    return _one_to_one(*(pd.util.hash_pandas_object(at.astype(int), index=False) for at in lines))


def _overlap(new: np.ndarray, old: np.ndarray) -> tuple[int, int]:
    """Where the new list starts in the old one, and for how many lives: two at least."""
    for at in np.flatnonzero(old == new[0]).tolist():
        length = min(len(new), len(old) - at)
        if length >= min(2, len(new)) and np.array_equal(old[at : at + length], new[:length]):
            return at, length
    return 0, 0
