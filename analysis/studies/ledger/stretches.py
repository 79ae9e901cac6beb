"""From stops to up time and lives, inside each machine's window of observation."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING, on_axis
from analysis.studies.ledger.groups import NO_DATE, Array, Groups, Table, either, take
from analysis.studies.ledger.meters import Meter
from analysis.studies.ledger.selection import Period
from equipment.calendars import CONTINUOUS
from equipment.history import History

NO_TIME = 1e-6  # hours; what rounding can leave of a stretch of zero
DAY = np.timedelta64(1, "D")


def _date(when: object) -> np.datetime64:
    return NO_DATE if pd.isna(when) else pd.Timestamp(when).to_datetime64().astype("datetime64[s]")


def windows_of(history: History, clocks: Array, stops: Table, period: Period) -> Table:
    """Each machine's `start` and `end` (NaT if it was not observed), and whether it began `new`.

    `low` and `high` are the same on its clock. `until` is the moment from which its records no
    longer count, if there is one.
    """
    machines, by_machine = history.machines, Groups(stops["group"], clocks.size)
    born = machines["commissioned"].to_numpy()
    first = by_machine.pick(stops["start"], ~np.isnat(stops["start"]), NO_DATE)
    recorded = by_machine.count() > 0
    # A line or a workshop with no record of its own is a heading in the tree, not a machine.
    watched = recorded | (~np.isnat(born) & ~np.isin(machines.index, machines["parent"]))
    born = np.where(born > first, NO_DATE, born)
    if period.start:
        start = np.fmax(born, _date(period.start))
    else:
        start = np.where(born >= _date(history.first).astype("datetime64[D]"), born, first)
    until = np.fmin(machines["retired"].to_numpy() + DAY, _date(period.end))
    end = until if period.end else np.fmin(until, _date(history.last))
    # A bare list has no dates of its own: only those given for it bound its window.
    bare = recorded & np.isnat(first)
    start, end = np.where(bare & np.isnat(start), born, start), np.where(bare, until, end)
    new, observed = start == born, watched & (start <= end)
    start, end = np.where(observed, [start, end], NO_DATE)
    low, high = (on_axis(dates, clocks == WORKING, history.calendar) for dates in (start, end))
    bounds = {"start": start, "end": end, "until": until, "low": low, "high": high}
    return bounds | {"new": new, "clock": clocks}


def inside(stops: Table, windows: Table) -> Flags:
    """Which stops began in their machine's window. Those with no date are in every period."""
    start, until = windows["start"][stops["group"]], windows["until"][stops["group"]]
    return np.isnat(stops["start"]) | ((stops["start"] >= start) & ~(stops["start"] >= until))


def stretches_of(stops: Table, windows: Table, meters: dict[int, Meter]) -> Table:
    """The stops, each with the `up` time before it and its `down` time, cut to the window.

    Each machine ends with an `open` line for the time after its last stop. `age` is the up time
    since the window's start. A stop that began before the window is here but is not `inside`.
    `meters` are by group.
    """
    low = windows["low"][stops["group"]]
    running_on = (stops["begin"] < low) & (stops["finish"] >= low) & ~stops["given"]
    lines = _with_open_lines(take(stops, stops["inside"] | running_on), windows)
    machines, given = Groups.numbered(lines["group"]), lines["given"]
    low, high = windows["low"][machines.of], windows["high"][machines.of]
    begin, finish = (
        np.where(np.isnan(low), lines[edge], np.clip(lines[edge], low, high))
        for edge in ("begin", "finish")
    )
    since = either(machines.previous(finish), low)
    # A failure found at an inspection counts in the MTBF at the middle of its interval.
    up = np.where(given, (lines["tbf"] + either(lines["lower"], lines["tbf"])) / 2, begin - since)
    up = _by_meter(np.where(up > NO_TIME * ~given, up, 0.0), lines, windows, meters)
    return lines | {
        **{"begin": begin, "finish": finish, "since": since, "up": up},
        "down": either(np.where(given, lines["length"] * lines["count"], finish - begin), 0),
        "age": machines.running_sum(up * lines["count"]),
    }


def _with_open_lines(stops: Table, windows: Table) -> Table:
    listed = Groups(stops["group"], windows["clock"].size).any(stops["inside"])
    seen = np.flatnonzero(listed | ~np.isnat(windows["start"]))
    window = take(windows, seen)
    closing = {
        **{"group": seen, "start": window["end"], "end": NO_DATE, "start_timed": True},
        **{"begin": window["high"], "finish": window["high"], "count": 1, "row": -1},
        **{"working": window["clock"] == WORKING, "given": window["clock"] == GIVEN},
        **dict.fromkeys(("failed", "renewed", "inside"), False),
    }
    places = np.searchsorted(stops["group"], seen, side="right")
    lines = {
        name: np.insert(column, places, closing.get(name, np.nan)) for name, column in stops.items()
    }
    return lines | {"open": lines["row"] == -1}


def _by_meter(up: Floats, lines: Table, windows: Table, meters: dict[int, Meter]) -> Floats:
    """`up`, with the meter's hours in place of the calendar's for machines on that clock."""
    metered = (windows["clock"] == METER) & ~np.isnan(windows["low"])
    for group in np.flatnonzero(metered).tolist():
        own = slice(*np.searchsorted(lines["group"], [group, group + 1]))
        low = windows["low"][group]
        moments = np.maximum(np.insert(CONTINUOUS.to_hours(lines["start"][own]), 0, low), low)
        up[own] = np.where(up[own] > 0, np.diff(meters[group].at(moments)), 0.0)
    return up


def lives_of(stretches: Table, windows: Table) -> Table:
    """One line a life, those of zero included. It is `known` if its age at the start is."""
    ends = stretches["failed"] | stretches["renewed"] | stretches["open"]
    last = take(stretches, ends)
    machines, given = Groups.numbered(last["group"]), last["given"]
    time = Groups.numbered(ends.cumsum() - ends).count(stretches["up"])
    opening = np.where(given, NO_DATE, windows["start"][machines.of])
    kept = ("group", "failed", "open", "count", "lower", "row", "age", "start_timed")
    return {name: last[name] for name in kept} | {
        "time": np.where(np.isnan(last["lower"]), time, last["tbf"]),
        "start": machines.previous(last["end"], opening),
        "end": last["start"],
        "known": ~machines.opens | windows["new"][machines.of] | given,
    }
