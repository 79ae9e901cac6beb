"""From rows to stops: one stop is one failure, however many rows record it."""

import numpy as np
import pandas as pd

from analysis.studies.ledger.clocks import GIVEN, WORKING, off_axis, on_axis
from equipment.calendars import WorkingCalendar
from equipment.columns import recorded_cost

BACK_TO_BACK = 61 / 3600  # one shift ends at 13:59 and the next starts at 14:00
LONGEST = 876_600.0  # a century: a mistyped duration must not overflow a date


def placed(rows: pd.DataFrame, calendar: WorkingCalendar) -> pd.DataFrame:
    """Rows in time order, each with its `stop`, its place on the clock and its share of the loss.

    `begin` and `finish` are hours on the machine's clock. `lost` is the row's downtime less what
    other rows already account for, so that it can be summed; `cost` is its recorded cost.
    """
    working = (rows["clock"] == WORKING).to_numpy()
    begin = on_axis(rows["start"], working, calendar)
    span = pd.Series(on_axis(rows["end"], working, calendar) - begin, rows.index)
    span = span.where(rows["start_timed"] & rows["end_timed"])
    downtime = rows["downtime"].fillna(span)
    # With no downtime recorded, the machine stood still at least while it was repaired.
    length = downtime.fillna(rows["ttr"]).clip(upper=LONGEST)
    length = length.mask(working & (span < length), span)
    rows = rows.assign(begin=begin, length=length, recorded=downtime, cost=recorded_cost(rows))
    # Ties are broken by content, so that the order of a file's dated rows changes nothing.
    ties = rows[["length", "failure", "tbf"]].astype(float).where(rows["start"].notna(), axis=0)
    keys = [rows["id"], ties["tbf"], -ties["failure"], -ties["length"], begin, rows["machine"]]
    rows = _queued(rows.iloc[np.lexsort(keys)].reset_index(drop=True))
    rows["stop"] = _opens_a_stop(rows).cumsum() - 1
    rows["lost"] = rows["recorded"] * _own_share(rows)
    return rows


def _queued(rows: pd.DataFrame) -> pd.DataFrame:
    """Lay rows with no time of day end to end: nothing says that they overlapped."""
    length = rows["length"].fillna(0)
    loose = rows["start"].notna() & ~rows["start_timed"]
    machine = rows.loc[loose, "machine"]
    before = length[loose].groupby(machine).cumsum() - length[loose]
    begin = rows["begin"].copy()
    begin[loose] = before + (begin[loose] - before).groupby(machine).cummax()
    rows = rows.assign(begin=begin, finish=begin + length)
    return rows.iloc[np.lexsort([rows["begin"], rows["machine"]])].reset_index(drop=True)


def _reached(rows: pd.DataFrame) -> pd.Series:
    """For each row, the latest finish among the earlier rows of its machine."""
    return rows.groupby("machine")["finish"].cummax().groupby(rows["machine"]).shift()


def _opens_a_stop(rows: pd.DataFrame) -> pd.Series:
    joins = rows["begin"] <= _reached(rows) + BACK_TO_BACK
    return ~joins | ((rows["clock"] == GIVEN) & (rows["tbf"] > 0))


def _own_share(rows: pd.DataFrame) -> pd.Series:
    """The part of each row that no other row covers. Failures are served before planned work."""

    def uncovered(some: pd.DataFrame) -> pd.Series:
        reached = some.groupby("stop")["finish"].cummax().groupby(some["stop"]).shift()
        return (some["finish"] - np.fmax(some["begin"], reached)).clip(lower=0)

    lasting = rows[rows["finish"] > rows["begin"]]
    failed, planned = lasting[lasting["failure"]], lasting[~lasting["failure"]]
    of_failures = uncovered(failed)
    in_all = uncovered(lasting).groupby(lasting["stop"]).sum()
    left = in_all.sub(of_failures.groupby(failed["stop"]).sum(), fill_value=0)
    asked = planned.groupby("stop")["length"].transform("sum")
    shares = pd.concat([of_failures / failed["length"], planned["stop"].map(left) / asked])
    return shares.astype(float).clip(0, 1).round(7).reindex(rows.index, fill_value=1.0)


def stops_of(rows: pd.DataFrame, calendar: WorkingCalendar) -> pd.DataFrame:
    """One line a stop. `downtime`, `ttr` and `cost` are those of its failure rows."""
    by_stop = rows.groupby("stop")
    stops = by_stop[["machine", "clock", "start", "start_timed", "begin", "count", "kind"]].first()
    stops[["failed", "renewed"]] = by_stop[["failure", "renewal"]].any()
    stops["finish"] = by_stop["finish"].max()
    stops[["tbf", "length"]] = by_stop[["tbf", "length"]].sum(min_count=1)
    stops["lower"] = by_stop["tbf_lower"].max()
    failures = rows[rows["failure"]].groupby("stop")
    stops[["downtime", "ttr", "cost"]] = failures[["lost", "ttr", "cost"]].sum(min_count=1)
    stops["row"] = failures["id"].first().combine_first(by_stop["id"].first()).astype("int64")
    stops["kind"] = failures["kind"].first().combine_first(stops["kind"])
    working = (stops["clock"] == WORKING).to_numpy()
    restart = pd.Series(off_axis(stops["finish"].to_numpy(), working, calendar), stops.index)
    stops["end"] = restart.where(stops["finish"] > stops["begin"], stops["start"])
    return stops
