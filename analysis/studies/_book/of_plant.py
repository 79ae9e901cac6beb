"""The book of a stored plant. After a change, only the machines that it touched are read again."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.stats.lives import Ints
from analysis.studies._book.book import Book, summaries_of
from analysis.studies._book.odd_rows import odd_rows
from analysis.studies._book.sheets import Sheet
from analysis.studies._book.tables import Basis, basis_of, filled_in, tables_of
from analysis.studies.ledger import Scope, build_ledger, record_stamp
from analysis.studies.ledger.groups import Groups, Table
from analysis.studies.ledger.meters import Meter
from analysis.studies.ledger.selection import marks
from equipment._reading import figure_rows, register_of
from equipment.calendars import CONTINUOUS
from equipment.columns import logged_until
from equipment.history import History
from equipment.models import Plant
from equipment.open_orders import without_open_orders
from fmdsite.caching import Topic, machine_stamps, plant_stamp, updated

_ROWS_A_SHEET = 50_000
_MOST_REREAD = 2000  # machines; with more, reading everything is about as quick
_WEIGHT = 0.3  # of a row of the book, in rows of a ledger


@dataclass(frozen=True)
class _Kept:
    """`tallies` has each machine's `first` and `last` dates, and what its rows have `filled_in`."""

    register: Hashable
    stamps: dict[int, int]
    tallies: pd.DataFrame
    book: Book


class _Part(NamedTuple):
    """What some machines' rows give."""

    tables: dict[str, Table]
    summaries: pd.DataFrame
    odd: pd.DataFrame
    meters: dict[int, Meter]


def plant_book(plant: Plant) -> Book:
    """It is shared: never change it."""

    def work(before: _Kept | None) -> _Kept:
        register, stamps = plant_stamp(plant, Topic.EQUIPMENT), machine_stamps(plant, Topic.ROWS)
        if before and before.register == register and (mended := _mended(plant, before, stamps)):
            return mended
        return _Kept(register, stamps, *_written(plant))

    def weight(kept: _Kept) -> int:
        return int(_WEIGHT * kept.tallies["rows"].sum())

    return updated(plant, "book", record_stamp(plant), work, weight).book


def _written(plant: Plant) -> tuple[pd.DataFrame, Book]:
    """One sheet at a time, so that the whole plant's ledger is never held."""
    register = register_of(plant)
    rows, left_out = figure_rows(plant, register.machines["code"])
    tallies = _tallies(rows, register.machines.index)
    register, basis = _dated(register, tallies), basis_of(tallies)
    sheets, parts = [], []
    for lines, own in _runs(register.machines.index.get_indexer(rows["machine"]), tallies):
        history = replace(register.only(register.machines.index[lines]), rows=rows.take(own))
        parts.append(_part(history, left_out, basis))
        sheets.append(Sheet(lines, parts[-1].tables))
    summaries = pd.concat([part.summaries for part in parts])
    odd = pd.concat([part.odd for part in parts], ignore_index=True)
    meters = {machine: meter for part in parts for machine, meter in part.meters.items()}
    return tallies, Book(register, summaries, basis, tuple(sheets), odd, meters)


def _runs(line: Ints, tallies: pd.DataFrame) -> Iterator[tuple[slice, Ints]]:
    """The machines of each sheet, and the places of their rows. `line` is each row's machine."""
    sheet = (tallies["rows"].cumsum() - tallies["rows"]).to_numpy() // _ROWS_A_SHEET
    edges = [0, *(np.flatnonzero(np.diff(sheet)) + 1).tolist(), len(tallies)]
    order = np.argsort(line, kind="stable")
    places = np.searchsorted(line[order], edges)
    for at in range(len(edges) - 1):
        yield slice(edges[at], edges[at + 1]), order[places[at] : places[at + 1]]


def _tallies(rows: pd.DataFrame, machines: pd.Index) -> pd.DataFrame:
    by_machine = Groups(machines.get_indexer(rows["machine"]), machines.size)
    start = CONTINUOUS.to_hours(rows["start"])
    logged = CONTINUOUS.to_hours(logged_until(without_open_orders(rows)))
    tallies = {
        "rows": by_machine.count(),
        "first": CONTINUOUS.to_dates(-by_machine.max(-start)),
        "last": CONTINUOUS.to_dates(by_machine.max(logged)),
    }
    return pd.DataFrame(tallies | filled_in(rows, by_machine), machines)


def _dated(register: History, tallies: pd.DataFrame) -> History:
    return replace(register, first=tallies["first"].min(), last=tallies["last"].max())


def _part(history: History, left_out: pd.DataFrame, basis: Basis) -> _Part:
    ledger = build_ledger(history)
    left_out = left_out[left_out["machine"].isin(history.machines.index)]
    corrective = marks(replace(history, rows=left_out), Scope())[0]
    odd = odd_rows(ledger, left_out[corrective])
    return _Part(tables_of(ledger, basis), summaries_of(ledger), odd, ledger.meters)


def _mended(plant: Plant, before: _Kept, stamps: dict[int, int]) -> _Kept | None:
    """None if the change reaches too many machines, or changes how all of them are read."""
    changed = {pk for pk, _stamp in stamps.items() ^ before.stamps.items()}
    mended = _reread(plant, replace(before, stamps=stamps), changed)
    if mended is None or _span(mended.book) == _span(before.book):
        return mended
    # A later end only lengthens each machine's last stretch, which has no entry. But a meter's
    # rate rests on it, and an earlier start can make a first life out of none.
    old, new = before.book.machines["low"], mended.book.machines["low"]
    moved = {*before.book.apart, *old.index[old.fillna(0) != new.fillna(0)]} - changed
    if not moved:
        return mended
    again = _reread(plant, mended, moved)
    return again if again and _span(again.book) == _span(mended.book) else None


def _span(book: Book) -> str:
    return repr((book.history.first, book.history.last))


def _reread(plant: Plant, before: _Kept, changed: set[int]) -> _Kept | None:
    old = before.book
    ids = old.summaries.index[old.summaries.index.isin(changed)]
    if len(ids) > _MOST_REREAD:
        return None
    rows, left_out = figure_rows(plant, old.history.machines["code"][ids], whole=False)
    tallies = _replaced(before.tallies, _tallies(rows, ids))
    register = _dated(old.history, tallies)
    if basis_of(tallies) != old.basis:
        return None
    new = _part(replace(register.only(ids), rows=rows), left_out, old.basis)
    lines = old.summaries.index.get_indexer(ids)
    book = Book(
        register,
        _replaced(old.summaries, new.summaries),
        old.basis,
        tuple(sheet.rewritten(lines, new.tables) for sheet in old.sheets),
        pd.concat([old.odd[~old.odd["machine"].isin(ids)], new.odd], ignore_index=True),
        {pk: meter for pk, meter in old.meters.items() if pk not in changed} | new.meters,
    )
    return replace(before, tallies=tallies, book=book)


def _replaced(table: pd.DataFrame, lines: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([table.drop(lines.index), lines]).reindex(table.index)
