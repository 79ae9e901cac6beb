"""The dates between which each machine is watched."""

import numpy as np
import pandas as pd

from analysis.studies.ledger._silences import implausible_silences, pace_of_records
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING, on_axis
from analysis.studies.ledger.groups import NO_DATE, Array, Groups, Table
from analysis.studies.ledger.selection import Period
from equipment.calendars import CONTINUOUS
from equipment.history import History

_DAY = np.timedelta64(1, "D")


def extents_of(stops: Table, machines: int) -> Table:
    """All that a machine's window owes to its own stops.

    `first` and `latest` are the dates of its first and last stops, and `last` that of its last
    restart. Its stops lie from `opened` to `reached` on its clock.
    """
    by_machine = Groups(stops["group"], machines)
    start, end = CONTINUOUS.to_hours(stops["start"]), CONTINUOUS.to_hours(stops["end"])
    return {
        "recorded": by_machine.count() > 0,
        "by_month": by_machine.any(stops["by_month"]),
        "first": CONTINUOUS.to_dates(-by_machine.max(-start)),
        "latest": CONTINUOUS.to_dates(by_machine.max(start)),
        "last": CONTINUOUS.to_dates(by_machine.max(end)),
        "opened": -by_machine.max(-stops["begin"]),
        "reached": by_machine.max(stops["finish"]),
        **pace_of_records(stops["group"], start, end, machines),
    }


def windows_from(history: History, clocks: Array, extents: Table, period: Period) -> Table:
    """See `windows_of`."""
    machines, by_month = history.machines, extents["by_month"]
    born = machines["commissioned"].to_numpy()
    # A line or a workshop with no record of its own is a heading in the tree, not a machine.
    watched = extents["recorded"] | (~np.isnat(born) & ~machines.index.isin(machines["parent"]))
    dates = _dates(history, clocks, extents, period)
    observed = watched & (dates["start"] <= dates["end"])
    start, end = np.where(observed, [dates["start"], dates["end"]], NO_DATE)

    low, high, limit = (
        on_axis(edge, clocks == WORKING, history.calendar) for edge in (start, end, dates["until"])
    )
    # The stops of the last day, or month, lie beyond the midnight that its date stands for.
    reached = np.fmin(extents["reached"], limit)
    high = np.where(reached > high, reached, high)
    if not period.start:  # the last day of a month stands for all of it
        low = np.where(by_month, np.minimum(low, extents["opened"]), low)
    return {
        **{"start": start, "end": end, "until": dates["until"], "low": low, "high": high},
        **{"new": dates["new"], "clock": clocks},
        **{name: dates[name] & observed for name in ("arrived", "gone")},
        "by_month": by_month,
    }


def _dates(history: History, clocks: Array, extents: Table, period: Period) -> Table:
    machines, first, last = history.machines, extents["first"], extents["last"]
    born, retired = machines["commissioned"].to_numpy(), machines["retired"].to_numpy() + _DAY
    born = np.where(born > first, NO_DATE, born)
    born_inside = born >= _date(history.first).astype("datetime64[D]")
    arrived, gone = implausible_silences(history, extents)
    arrived &= ~born_inside & (clocks != GIVEN)
    gone &= np.isnat(retired) & (clocks != GIVEN)

    if period.start:
        start = np.fmax(born, _date(period.start))
    else:
        # A TBF or a meter says nothing of the time before its first value.
        measured = (clocks == GIVEN) | (clocks == METER)
        start = np.where(born_inside, born, np.where(measured, first, _date(history.first)))
    until = np.fmin(retired, _date(period.end))
    end = until if period.end else np.fmin(until, np.fmax(_date(history.last), last))
    # A bare list has no dates of its own: only those given for it bound its window.
    bare = extents["recorded"] & np.isnat(first)
    start, end = np.where(bare & np.isnat(start), born, start), np.where(bare, until, end)
    arrived, gone = arrived & (first >= start), gone & (last < end)
    start, end = np.where(arrived, first, start), np.where(gone, last, end)
    if not period.end:  # the first day of a month stands for all of it
        on_first = extents["by_month"] & (first == first.astype("datetime64[M]"))
        end = np.where(on_first, np.fmin(until, end.astype("datetime64[M]") + 1), end)
    flags = {"new": start == born, "arrived": arrived, "gone": gone}
    return {"start": start, "end": end, "until": until, **flags}


def _date(when: object) -> np.datetime64:
    return NO_DATE if pd.isna(when) else pd.Timestamp(when).to_datetime64().astype("datetime64[s]")


def watched_until(machines: pd.DataFrame, history: History, period: Period) -> pd.Timestamp:
    """The end of the time watched. In a fleet, one machine's last stop may run on past it."""
    ends = machines["end"]
    if period.end is None and ends.count() > 1:
        ends = ends.where(machines["by_month"], ends.clip(upper=history.last))
    return ends.max()
