"""From stops to up time and lives, inside each machine's window of observation."""

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger._windows import extents_of, windows_from
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING
from analysis.studies.ledger.groups import NO_DATE, Array, Groups, Table, either, take
from analysis.studies.ledger.meters import Meter
from analysis.studies.ledger.selection import Period
from equipment.calendars import CONTINUOUS
from equipment.history import History

NO_TIME = 1e-6  # hours; what rounding can leave of a stretch of zero
DAY = np.timedelta64(1, "D")


def windows_of(history: History, clocks: Array, stops: Table, period: Period) -> Table:
    """Each machine's `start` and `end` (NaT if it was not observed), and whether it began `new`.

    `low` and `high` are the same on its clock. `until` is the moment from which its records no
    longer count, if there is one. `arrived` and `gone` say that a silence was left out of it.
    """
    return windows_from(history, clocks, extents_of(stops, clocks.size), period)


def inside(stops: Table, windows: Table) -> Flags:
    """Which stops began in their machine's window. Those with no date are in every period."""
    start, until = windows["start"][stops["group"]], windows["until"][stops["group"]]
    return np.isnat(stops["start"]) | ((stops["start"] >= start) & ~(stops["start"] >= until))


def stretches_of(stops: Table, windows: Table, meters: dict[int, Meter]) -> Table:
    """The stops, each with the `up` time before it and its `down` time, cut to the window.

    Each machine ends with an `open` line for the time after its last stop. `age` is the up time
    since the window's start. A stop that began before the window is here but is not `inside`.
    One that reaches past either end is `cut`. `meters` are by group.
    """
    low = windows["low"][stops["group"]]
    running_on = (stops["begin"] < low) & (stops["finish"] >= low)
    # One that began out of working hours, before the window, stands at its very first hour.
    earlier = stops["start"] < windows["start"][stops["group"]]
    running_on |= earlier & (stops["begin"] == low) & (stops["finish"] > low)
    lines = _with_open_lines(take(stops, stops["inside"] | (running_on & ~stops["given"])), windows)
    machines, given = Groups.numbered(lines["group"]), lines["given"]
    low, high = windows["low"][machines.of], windows["high"][machines.of]
    begin, finish = (
        np.where(np.isnan(low), lines[edge], np.clip(lines[edge], low, high))
        for edge in ("begin", "finish")
    )
    # Stops with no time of day may overlap: the time that they share is down time once.
    finish = np.where(given, finish, machines.running_max(finish))
    since = either(machines.previous(finish), low)
    begin = np.where(given, begin, np.fmax(begin, since))
    # A failure found at an inspection counts in the MTBF at the middle of its interval.
    listed = (lines["tbf"] + either(lines["lower"], lines["tbf"])) / 2 - either(lines["entry"], 0)
    up = np.where(given, listed, begin - since)
    up = _by_meter(np.where(up > NO_TIME * ~given, up, 0.0), lines, windows, meters)
    return lines | {
        **{"begin": begin, "finish": finish, "since": since, "up": up},
        "cut": (lines["begin"] < low)
        | (lines["finish"] > high)
        | ~(lines["inside"] | lines["open"]),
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
        **dict.fromkeys(("failed", "renewed", "inside", "by_month", "meter_read"), False),
        "ends_life": False,
        **dict.fromkeys(("early", "late"), 0.0),
    }
    places = np.searchsorted(stops["group"], seen, side="right")
    lines = {
        name: np.insert(column, places, closing.get(name, np.nan)) for name, column in stops.items()
    }
    return lines | {"open": lines["row"] == -1}


def _by_meter(up: Floats, lines: Table, windows: Table, meters: dict[int, Meter]) -> Floats:
    """`up`, with what the meter counts in place of calendar hours, for machines on that clock.

    Their `early` and `late` are turned into the meter's unit too, in place.
    """
    metered = (windows["clock"] == METER) & ~np.isnan(windows["low"])
    for group in np.flatnonzero(metered).tolist():
        own = slice(*np.searchsorted(lines["group"], [group, group + 1]))
        low = windows["low"][group]
        dates = CONTINUOUS.to_hours(lines["start"][own])
        # A date's reading belongs to its first stop; the others of that day follow it.
        hours = np.where(np.diff(dates, prepend=np.nan) == 0, lines["begin"][own], dates)
        moments = np.maximum.accumulate(np.insert(hours, 0, low))
        up[own] = np.where(up[own] > 0, np.diff(meters[group].at(moments)), 0.0)
        for side in ("early", "late"):
            lines[side][own] *= np.where(lines["meter_read"][own], 0, meters[group].rate)
    return up


def lives_of(stretches: Table, windows: Table) -> Table:
    """One line a life, those of zero included. It is `known` if its age at the start is.

    A life between two dates has a nominal `time`, and lies from `shortest` to `longest`: within
    `slack` of what the dates give, and above zero.
    """
    ends = stretches["failed"] | stretches["renewed"] | stretches["open"]
    last = take(stretches, ends)
    machines, given = Groups.numbered(last["group"]), last["given"]
    time = Groups.numbered(ends.cumsum() - ends).count(stretches["up"])
    opening = np.where(given, NO_DATE, windows["start"][machines.of])
    less = last["early"] + machines.previous(last["late"], 0)
    more = last["late"] + machines.previous(last["early"], 0)
    inexact = ~given & (less + more > 0)
    known = ~machines.opens | windows["new"][machines.of] | given
    kept = ("group", "failed", "open", "count", "lower", "entry", "row", "age", "start_timed")
    return {name: last[name] for name in kept} | {
        "time": np.where(np.isnan(last["lower"]) & np.isnan(last["entry"]), time, last["tbf"]),
        "shortest": np.where(inexact, np.maximum(time - less, 0).round(6), np.nan),
        "longest": np.where(inexact, (time + more).round(6), np.nan),
        "slack": np.where(inexact, ((less + more) / 2).round(6), np.nan),
        "start": machines.previous(last["end"], opening),
        "end": last["start"],
        "known": known & ~windows["by_month"][machines.of],
    }
