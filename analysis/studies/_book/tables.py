"""What a book keeps of a ledger. Each entry has its machine's `line`, and its hour `since`."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags
from analysis.studies._book.entries import in_time_order
from analysis.studies._record_facts import stop_facts
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._losses import spans_of_losses
from analysis.studies.ledger.clocks import GIVEN
from analysis.studies.ledger.groups import Groups, Table, take
from analysis.studies.ledger.selection import _key_codes
from analysis.studies.ledger.stops import _stop_starts
from equipment.calendars import CONTINUOUS
from equipment.columns import stopped_hours
from equipment.kinds import Kind

REPEAT_DAYS = 7
_PLANNED = [
    kind.value for kind in (Kind.PREVENTIVE, Kind.REPLACEMENT, Kind.INSPECTION, Kind.OVERHAUL)
]
_LABELS, _DURATIONS = ("component", "mode", "cause"), ("labour_hours", "ttr", "lost")
_LABELLED = 0.5  # of the failures must bear a label, for it to tell repeats from other failures


class Basis(NamedTuple):
    """A failure repeats another with the same `repeats_by`: a label's column, or "" for the machine
    alone. `hours_from` is the column in which planned and corrective hours are compared."""

    repeats_by: str
    hours_from: str


def filled_in(rows: pd.DataFrame, by_machine: Groups) -> Table:
    """For each machine, how many of a history's rows give what a `Basis` is chosen among."""
    failure = rows["kind"].isin([Kind.CORRECTIVE.value]).to_numpy() & ~rows["suspended"].to_numpy()
    planned = rows["kind"].isin(_PLANNED).to_numpy()
    counts = {"corrective": by_machine.count(failure)}
    for label in _LABELS:
        counts[label] = by_machine.count(failure & np.asarray(rows[label]).astype(bool))
    hours = {"labour_hours": rows["labour_hours"], "ttr": rows["ttr"], "lost": stopped_hours(rows)}
    for name in _DURATIONS:
        given = hours[name].to_numpy() > 0
        counts[f"planned {name}"] = by_machine.count(given & planned)
        counts[f"corrective {name}"] = by_machine.count(given & failure)
    return counts


def basis_of(filled: pd.DataFrame) -> Basis:
    """The first label that most failures bear; the first duration that both kinds of job give."""
    counts = filled.sum(numeric_only=True)
    least = max(_LABELLED * counts["corrective"], 1)
    labels = [label for label in _LABELS if counts[label] >= least]
    hours = [
        name for name in _DURATIONS if counts[f"planned {name}"] and counts[f"corrective {name}"]
    ]
    return Basis([*labels, ""][0], [*hours, ""][0])


def tables_of(ledger: Ledger, basis: Basis) -> dict[str, Table]:
    given = (ledger.machines["clock"] == GIVEN).to_numpy()
    return {
        "stops": _stops(ledger, basis.repeats_by),
        "rows": _rows(ledger, basis.hours_from),
        "losses": _losses(ledger, given),
        **_stretches(ledger, given),
    }


def _entries(ledger: Ledger, table: pd.DataFrame, columns: Table) -> Table:
    """At each line's `start`, unless `columns` say otherwise. Undated ones are left out."""
    if "since" not in columns:
        columns = columns | {"since": CONTINUOUS.to_hours(table["start"])}
    entries = {"line": ledger.groups_of(table).astype(np.int32), **columns}
    return in_time_order(entries)


def _columns(table: pd.DataFrame, *names: str) -> Table:
    return {name: table[name].to_numpy() for name in names}


def _stops(ledger: Ledger, repeats_by: str) -> Table:
    """A failure, with its repair time and its cost, belongs to the period in which it began."""
    stops, lives = ledger.stops, ledger.life_table
    columns = _columns(stops, "count", "failed", "by_month", "ttr", "downtime", "cost")
    columns |= stop_facts(ledger) | _repeats(ledger, repeats_by)
    columns["timed"] = stops["length"].notna().to_numpy()
    columns["has_repair"] = stops["repair"].notna().to_numpy()
    columns["ends_life"] = stops["row"].isin(lives["row"][lives["failed"]]).to_numpy()
    return _entries(ledger, stops, columns)


def _repeats(ledger: Ledger, by: str) -> Table:
    """For each failure that can be `told`: whether its like ended within the days before, and how
    many `others` of its like its machine had."""
    stops = ledger.stops
    start, end = (CONTINUOUS.to_hours(stops[edge]) for edge in ("start", "end"))
    told = stops["failed"].to_numpy() & ~stops["by_month"].to_numpy() & ~np.isnan(start)
    label = np.zeros(len(stops), dtype=np.int64)
    if by:
        label = _key_codes(ledger.rows[by])[pd.Index(ledger.rows["id"]).get_indexer(stops["row"])]
        told &= label >= 0
    kind = ledger.groups_of(stops) * (label.max(initial=0) + 1) + label
    order = np.flatnonzero(told)
    order = order[np.lexsort([start[order], kind[order]])]
    alike = Groups.numbered(np.cumsum(np.diff(kind[order], prepend=-1) != 0) - 1)
    repeated, others = np.zeros(len(stops), dtype=bool), np.zeros(len(stops), dtype=np.int32)
    others[order] = alike.count()[alike.of] - 1
    repeated[order] = start[order] - alike.previous(end[order]) <= 24 * REPEAT_DAYS
    return {"told": told, "repeated": repeated, "others": others}


def _rows(ledger: Ledger, hours_from: str) -> Table:
    rows = ledger.rows
    columns = _columns(rows, "count", "failure", "cost", "production_cost", "ttr")
    columns["planned"] = rows["kind"].isin(_PLANNED).to_numpy()
    columns["hours"] = rows[hours_from].to_numpy() if hours_from else np.full(len(rows), np.nan)
    return _entries(ledger, rows, columns | {"since": CONTINUOUS.to_hours(_stop_starts(rows))})


def _losses(ledger: Ledger, given: Flags) -> Table:
    """A stop is shared between the periods that it covers, but one of a list has only its date."""
    spans = spans_of_losses(ledger, ledger.rows)
    rows = ledger.rows[["machine", "start", "failure", "production_cost"]].take(spans["row"])
    listed, start = given[ledger.groups_of(rows)], CONTINUOUS.to_hours(rows["start"])
    columns = {
        "since": np.where(listed, start, spans["since"]),
        "until": np.where(listed, start, spans["until"]),
        "lost": spans["lost"],
        "failure": rows["failure"].to_numpy(),
        "priced": rows["production_cost"].notna().to_numpy(),
    }
    entries = _entries(ledger, rows, columns)
    return take(entries, ~np.isnan(entries["lost"]))


def _stretches(ledger: Ledger, given: Flags) -> dict[str, Table]:
    """A given TBF counts on its row's date. Other machines are up whenever they are not down."""
    lines = ledger.stretches
    listed, down = given[ledger.groups_of(lines)], lines["down"].to_numpy()
    lasting = {
        "since": np.where(~listed & (down > 0), lines["begin"], np.nan),
        "until": lines["finish"].to_numpy(),
        "down": down,
    }
    lists = lines[listed & ~lines["open"].to_numpy()]
    return {
        "down": _entries(ledger, lines, lasting),
        "lists": _entries(ledger, lists, {"up": (lists["up"] * lists["count"]).to_numpy()}),
    }
