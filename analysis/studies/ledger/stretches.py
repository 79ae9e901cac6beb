"""From stops to up time and lives, inside each machine's window of observation."""

import numpy as np
import pandas as pd

from analysis.studies.ledger.clocks import GIVEN, METER, WORKING, on_axis
from analysis.studies.ledger.meters import Meter
from analysis.studies.ledger.selection import Period
from equipment.calendars import CONTINUOUS
from equipment.history import History

NO_TIME = 1e-6  # hours; what rounding can leave of a stretch of zero


def windows_of(
    history: History, clocks: pd.Series, stops: pd.DataFrame, period: Period
) -> pd.DataFrame:
    """Each machine's `start` and `end` (NaT if it was not observed), and whether it began `new`.

    `until` is the moment from which its records no longer count, if there is one.
    """
    machines, born = history.machines, history.machines["commissioned"]
    first = stops.groupby("machine")["start"].min().reindex(machines.index)
    recorded = machines.index.isin(stops["machine"])
    # A line or a workshop with no record of its own is a heading in the tree, not a machine.
    watched = recorded | (born.notna() & ~machines.index.isin(machines["parent"]))
    born = born.mask(born > first)
    if period.start:
        start = born.where(born > period.start, period.start)
    else:
        start = born.where(born >= history.first.floor("D"), first)
    retired = machines["retired"] + pd.Timedelta(days=1)
    until = retired.where(retired < period.end, period.end) if period.end else retired
    end = until if period.end else until.mask(until > history.last).fillna(history.last)
    # A bare list has no dates of its own: only those given for it bound its window.
    bare = recorded & first.isna()
    start, end = start.mask(bare & start.isna(), born), end.mask(bare, until)
    observed = watched & (start <= end)
    windows = pd.DataFrame({"start": start.where(observed), "end": end.where(observed)})
    working = (clocks == WORKING).to_numpy()
    return windows.assign(
        new=start == born,
        until=until,
        clock=clocks,
        low=on_axis(windows["start"], working, history.calendar),
        high=on_axis(windows["end"], working, history.calendar),
    )


def inside(stops: pd.DataFrame, windows: pd.DataFrame) -> pd.Series:
    """Which stops began in their machine's window. Those with no date are in every period."""
    window = windows.loc[stops["machine"]].set_axis(stops.index)
    dated = (stops["start"] >= window["start"]) & ~(stops["start"] >= window["until"])
    return dated | stops["start"].isna()


def stretches_of(
    stops: pd.DataFrame, windows: pd.DataFrame, meters: dict[int, Meter]
) -> pd.DataFrame:
    """The stops, each with the `up` time before it and its `down` time, cut to the window.

    Each machine ends with an `open` line for the time after its last stop. `age` is the up time
    since the window's start. A stop that began before the window is here but is not `inside`.
    """
    low = stops["machine"].map(windows["low"])
    running_on = (stops["begin"] < low) & (stops["finish"] >= low) & (stops["clock"] != GIVEN)
    listed = windows.index.isin(stops.loc[stops["inside"], "machine"])
    seen = windows[windows["start"].notna() | listed]
    closing = pd.DataFrame({"clock": seen["clock"], "start": seen["end"], "begin": seen["high"]})
    closing = closing.assign(finish=seen["high"], open=True, count=1, start_timed=True, row=-1)
    closing = closing.assign(failed=False, renewed=False, inside=False).reset_index()
    lines = pd.concat([stops[stops["inside"] | running_on].assign(open=False), closing])
    lines = lines.sort_values("machine", kind="stable").reset_index(drop=True)

    window = windows.loc[lines["machine"]].set_axis(lines.index)
    begin = lines["begin"].clip(window["low"], window["high"])
    finish = lines["finish"].clip(window["low"], window["high"])
    since = finish.groupby(lines["machine"]).shift().fillna(window["low"])
    given = lines["clock"] == GIVEN
    # A failure found at an inspection counts in the MTBF at the middle of its interval.
    stated = ((lines["tbf"] + lines["lower"].fillna(lines["tbf"])) / 2).fillna(0)
    up = (begin - since).mask(given, stated).fillna(0)
    lines = lines.assign(begin=begin, finish=finish, since=since, up=up.where(up > NO_TIME, 0.0))
    lines["down"] = (finish - begin).mask(given, lines["length"] * lines["count"]).fillna(0)
    for machine, own in lines[lines["clock"] == METER].groupby("machine"):
        moments = np.insert(CONTINUOUS.to_hours(own["start"]), 0, windows.loc[machine, "low"])
        run = np.diff(meters[machine].at(np.maximum(moments, moments[0])))
        lines.loc[own.index, "up"] = np.where(own["up"] > 0, run, 0.0)
    lines["age"] = (lines["up"] * lines["count"]).groupby(lines["machine"]).cumsum()
    return lines


def lives_of(stretches: pd.DataFrame, windows: pd.DataFrame) -> pd.DataFrame:
    """One line a life, those of zero included. It is `known` if its age at the start is."""
    ends = stretches["failed"] | stretches["renewed"] | stretches["open"]
    life = ends.shift(fill_value=False).cumsum()
    last = stretches[ends]
    lives = last[["machine", "failed", "open", "count", "lower", "row", "age", "start_timed"]]
    lives = lives.assign(time=stretches["up"].groupby(life).sum().to_numpy(), end=last["start"])
    lives["time"] = lives["time"].mask(lives["lower"].notna(), last["tbf"])
    window = windows.loc[lives["machine"]].set_axis(lives.index)
    first, given = ~lives["machine"].duplicated(), last["clock"] == GIVEN
    restart = last["end"].groupby(last["machine"]).shift()
    lives["start"] = restart.mask(first & ~given, window["start"])
    lives["known"] = ~first | window["new"] | given
    return lives.reset_index(drop=True)
