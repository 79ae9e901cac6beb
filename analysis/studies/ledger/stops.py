"""From rows to stops: one stop is one failure, however many rows record it."""

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.clocks import off_axis, on_axis
from analysis.studies.ledger.groups import Groups, Table, either, ratio, take
from equipment.calendars import WorkingCalendar
from equipment.columns import LONGEST_STOP

BACK_TO_BACK = 61 / 3600  # one shift ends at 13:59 and the next starts at 14:00


def placed(rows: Table, calendar: WorkingCalendar) -> Table:
    """Rows in time order, each with its `stop`, its place on the clock and its share of the loss.

    `begin` and `finish` are hours on the machine's clock. `lost` is the row's downtime less what
    other rows already account for, so that it can be summed.
    """
    working = rows["working"]
    begin = on_axis(rows["start"], working, calendar)
    timed = rows["start_timed"] & rows["end_timed"]
    span = np.where(timed, np.round(on_axis(rows["end"], working, calendar) - begin, 8), np.nan)
    downtime = either(rows["downtime"], span)
    # With no downtime recorded, the machine stood still at least while it was repaired.
    length = np.minimum(either(downtime, rows["ttr"]), LONGEST_STOP)
    length = np.where(working & (span < length), span, length)
    # Ties are broken by content, so that the order of a file's dated rows changes nothing.
    ties = np.where(np.isnan(begin), 0, [rows["tbf"], ~rows["failure"], -length])
    order = np.lexsort([rows["id"], *ties, begin, rows["group"]])
    rows = _queued(take(rows | {"begin": begin, "length": length, "recorded": downtime}, order))
    rows["stop"] = _opens_a_stop(rows).cumsum() - 1
    rows["lost"] = rows["recorded"] * _own_share(rows)
    return rows


def _queued(rows: Table) -> Table:
    """Lay rows with no time of day end to end: nothing says that they overlapped."""
    length, begin = either(rows["length"], 0), rows["begin"].copy()
    loose = ~np.isnan(begin) & ~rows["start_timed"]
    machines = Groups.numbered(rows["group"][loose])
    before = machines.running_sum(length[loose]) - length[loose]
    begin[loose] = before + machines.running_max(begin[loose] - before)
    order = np.lexsort([begin, rows["group"]])
    return take(rows | {"begin": begin, "finish": begin + length}, order)


def _opens_a_stop(rows: Table) -> Flags:
    machines = Groups.numbered(rows["group"])
    reached = machines.previous(machines.running_max(rows["finish"]))
    return ~(rows["begin"] <= reached + BACK_TO_BACK) | (rows["given"] & (rows["tbf"] > 0))


def _own_share(rows: Table) -> Floats:
    """The part of each row that no other row covers. Failures are served before planned work."""
    stops = Groups.numbered(rows["stop"])

    def uncovered(which: Flags) -> Floats:
        some, finish = Groups(stops.of[which], stops.size), rows["finish"][which]
        since = np.fmax(rows["begin"][which], some.previous(some.running_max(finish)))
        hours = np.zeros(which.size)
        hours[which] = np.maximum(finish - since, 0)
        return hours

    lasting, failure = rows["finish"] > rows["begin"], rows["failure"]
    length = np.where(lasting, rows["finish"] - rows["begin"], 0)
    of_failures = uncovered(lasting & failure)
    left = ratio(stops.count(uncovered(lasting) - of_failures), stops.count(length * ~failure))
    shares = np.where(failure, ratio(of_failures, length), left[stops.of])
    return np.where(lasting, shares.clip(0, 1).round(9), 1.0)


def stops_of(rows: Table, calendar: WorkingCalendar) -> Table:
    """One line a stop. `downtime`, `ttr` and `cost` are those of its failure rows."""
    by_stop, failure = Groups.numbered(rows["stop"]), rows["failure"]
    first = ("group", "working", "given", "start", "start_timed", "begin", "count")
    stops = {name: rows[name][by_stop.opens] for name in first}
    # The row that stands for the stop: its first failure, else its first row.
    chief = by_stop.pick(np.arange(failure.size), failure, -1)
    chief = np.where(chief < 0, np.flatnonzero(by_stop.opens), chief)
    finish = by_stop.max(rows["finish"])
    restart = off_axis(finish, stops["working"], calendar)
    downtime, ttr, cost = (
        np.where(failure, rows[name], np.nan) for name in ("lost", "ttr", "cost")
    )
    # Repairs done side by side do not add up to more than their stop.
    length, lasted = by_stop.sum(rows["length"]), finish - stops["begin"]
    most = np.where(length > lasted + BACK_TO_BACK, np.fmax(lasted, by_stop.max(ttr)), np.inf)
    return stops | {
        "kind": rows["kind"][chief],
        "row": rows["id"][chief],
        "failed": by_stop.any(failure),
        "renewed": by_stop.any(rows["renewal"]),
        "finish": finish,
        "end": np.where(finish > stops["begin"], restart, stops["start"]),
        "tbf": by_stop.sum(rows["tbf"]),
        "lower": by_stop.max(rows["tbf_lower"]),
        "length": length,
        "downtime": by_stop.sum(downtime),
        "ttr": np.minimum(by_stop.sum(ttr), most),
        "cost": by_stop.sum(cost),
    }
