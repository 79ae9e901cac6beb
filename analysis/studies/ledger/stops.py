"""From rows to stops: one stop is one failure, however many rows record it."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger._dates import (
    dated_by_month,
    follows_planned_work,
    nominal_starts,
    possible_starts,
)
from analysis.studies.ledger.clocks import off_axis, on_axis
from analysis.studies.ledger.groups import Array, Groups, Table, either, ratio, take
from equipment.calendars import WorkingCalendar
from equipment.columns import LONGEST_STOP

BACK_TO_BACK = 61 / 3600  # one shift ends at 13:59 and the next starts at 14:00
_INSTANT = 1e-4


def placed(rows: Table, calendar: WorkingCalendar) -> Table:
    """Rows in time order, each with its `stop`, its place on the clock and its share of the loss.

    `begin` and `finish` are hours on the machine's clock; with no time of day, `begin` is nominal,
    and lies from `earliest` to `latest`. `lost` is the part of the row's downtime that no other
    row accounts for, so that it can be summed. `own_downtime` is less the overlaps within its own
    stop alone: a repair took no less time for falling inside another stop.
    """
    working = rows["working"]
    begin = on_axis(rows["start"], working, calendar)
    timed = rows["start_timed"] & rows["end_timed"]
    span = np.where(timed, np.round(on_axis(rows["end"], working, calendar) - begin, 8), np.nan)
    downtime = either(rows["downtime"], span)
    # With no downtime recorded, the machine stood still at least while it was repaired.
    length = np.minimum(either(downtime, rows["ttr"]), LONGEST_STOP)
    length = np.where(working & (span < length), span, length)
    rows = rows | {"length": length, "recorded": downtime, "by_month": dated_by_month(rows)}
    rows["earliest"], rows["latest"] = possible_starts(rows, calendar)
    rows = take(rows, _time_order(rows))
    rows["follows"] = follows_planned_work(rows)
    rows["begin"] = nominal_starts(rows)
    rows["finish"] = rows["begin"] + either(rows["length"], 0)
    rows["lost"] = rows["own_downtime"] = rows["recorded"] * _own_share(rows)
    rows = _in_stops(rows)
    if not rows["start_timed"].all():
        rows["own_downtime"] = rows["recorded"] * _own_share(rows, rows["stop"])
    return rows


def _time_order(rows: Table) -> Ints:
    """A day's rows with no time come after those that have one: its failures, then the rest.

    Ties are broken by content, so that the order of a file's dated rows changes nothing.
    """
    timed, length = rows["start_timed"], either(rows["length"], 0)
    moment = np.where(timed, rows["latest"], rows["latest"] - _INSTANT)
    order = np.lexsort([moment, rows["group"]])
    if np.all((np.diff(moment[order]) > 0) | (np.diff(rows["group"][order]) > 0)):
        return order
    planned, longest_first = ~rows["failure"], np.where(timed, -length, 0)
    ties = [rows["tbf"], rows["renewal"], length, planned, longest_first, rows["earliest"]]
    return np.lexsort([rows["id"], *np.where(np.isnan(moment), 0, ties), moment, rows["group"]])


def _stands_apart(rows: Table) -> Flags:
    """Whether each row begins clear of all those before it."""
    machines = Groups.numbered(rows["group"])
    reached = machines.previous(machines.running_max(rows["finish"]))
    return ~(rows["begin"] <= reached + BACK_TO_BACK) | (rows["given"] & (rows["tbf"] > 0))


def _in_stops(rows: Table) -> Table:
    """Only times of day can show that two failures were one stop."""
    timed = np.flatnonzero(rows["start_timed"])
    loose = np.flatnonzero(~rows["start_timed"])
    needed = {name: rows[name] for name in ("group", "begin", "finish", "given", "tbf")}
    opener = np.empty(timed.size + loose.size, dtype=np.int64)
    for lines, opens in (
        (timed, _stands_apart(take(needed, timed))),
        (loose, ~rows["follows"][loose]),
    ):
        opener[lines] = np.maximum.accumulate(np.where(opens, lines, 0))
    rows["stop"] = (opener == np.arange(opener.size)).cumsum()[opener] - 1
    if np.all(np.diff(opener) >= 0):
        return rows
    return take(rows, np.argsort(opener, kind="stable"))


def _own_share(rows: Table, within: Ints | None = None) -> Floats:
    """The part of each row that no other row covers. Failures are served before planned work."""
    overlaps = Groups.numbered(_stands_apart(rows).cumsum() - 1 if within is None else within)

    def uncovered(which: Flags) -> Floats:
        some, finish = Groups(overlaps.of[which], overlaps.size), rows["finish"][which]
        since = np.fmax(rows["begin"][which], some.previous(some.running_max(finish)))
        hours = np.zeros(which.size)
        hours[which] = np.maximum(finish - since, 0)
        return hours

    lasting, failure = rows["finish"] > rows["begin"], rows["failure"]
    length = np.where(lasting, rows["finish"] - rows["begin"], 0)
    of_failures = uncovered(lasting & failure)
    left = overlaps.count(uncovered(lasting) - of_failures)
    planned_share = ratio(left, overlaps.count(length * ~failure))
    shares = np.where(failure, ratio(of_failures, length), planned_share[overlaps.of])
    return np.where(lasting, shares.clip(0, 1).round(9), 1.0)


def cut_to_window(rows: Table, windows: Table) -> Table:
    """Make `lost` the part that lies inside the window.

    That part is taken to run from `lost_since` to `lost_until`, the row's last hours there.
    """
    low, high = (windows[edge][rows["group"]] for edge in ("low", "high"))
    begin, finish = (np.clip(rows[edge], low, high) for edge in ("begin", "finish"))
    hours = rows["finish"] - rows["begin"]
    lasting, lost = (hours > 0) & ~rows["given"], rows["lost"]
    inside = np.where(lasting, either(ratio(finish - begin, hours), 0).round(9), 1.0)
    if np.any(inside < 1):
        order, shares = np.lexsort([begin, rows["group"]]), np.empty(begin.size)
        cut = {name: rows[name] for name in ("group", "failure", "given", "tbf")}
        shares[order] = _own_share(take(cut | {"begin": begin, "finish": finish}, order))
        lost = np.where(lasting, rows["recorded"] * inside * shares, lost)
    return rows | {
        "lost": lost,
        "lost_since": np.fmax(begin, finish - lost),
        "lost_until": finish,
    }


def stops_of(rows: Table, calendar: WorkingCalendar) -> Table:
    """One line a stop. `downtime`, `ttr` and `cost` are those of its failure rows."""
    by_stop, failure = Groups.numbered(rows["stop"]), rows["failure"]
    first = ("group", "working", "given", "start", "start_timed", "begin", "count", "by_month")
    stops = {name: rows[name][by_stop.opens] for name in first}
    # The row that stands for the stop: its first failure, else its first row.
    chief = by_stop.pick(np.arange(failure.size), failure, -1)
    chief = np.where(chief < 0, np.flatnonzero(by_stop.opens), chief)
    finish = by_stop.max(rows["finish"])
    # How much earlier or later than its nominal hour the stop may have begun.
    early = stops["begin"] - rows["earliest"][by_stop.opens]
    late = rows["latest"][by_stop.opens] - stops["begin"]
    restart = off_axis(finish - early, stops["working"], calendar)
    downtime, ttr, cost = (
        np.where(failure, rows[name], np.nan) for name in ("own_downtime", "ttr", "cost")
    )
    # Repairs done side by side do not add up to more than their stop.
    length, lasted = by_stop.sum(rows["length"]), finish - stops["begin"]
    most = np.where(length > lasted + BACK_TO_BACK, np.fmax(lasted, by_stop.max(ttr)), np.inf)
    return stops | {
        "kind": rows["kind"][chief],
        "row": rows["id"][chief],
        "failed": by_stop.any(failure),
        "ends_life": by_stop.any(rows["ends_life"]),
        "renewed": by_stop.any(rows["renewal"]),
        "finish": finish,
        "end": np.where(
            finish > stops["begin"], np.maximum(restart, stops["start"]), stops["start"]
        ),
        "early": early,
        "late": late,
        "meter_read": by_stop.any(~np.isnan(rows["meter"])),
        "entry": by_stop.max(np.where(rows["given"], rows["tbf_entry"], np.nan)),
        "tbf": by_stop.sum(rows["tbf"]),
        "lower": by_stop.max(rows["tbf_lower"]),
        "length": length,
        "downtime": by_stop.sum(downtime),
        "ttr": np.minimum(by_stop.sum(ttr), most),
        "cost": by_stop.sum(cost),
    }


def _stop_starts(rows: pd.DataFrame) -> Array:
    """For each of `Ledger.rows`. A row belongs to the period in which its stop began."""
    opens = np.diff(rows["stop"].to_numpy(), prepend=-1) != 0
    return rows["start"].to_numpy()[opens][opens.cumsum() - 1]
