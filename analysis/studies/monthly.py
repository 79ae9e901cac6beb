"""The month-by-month course of a ledger."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Floats
from analysis.studies.ledger import Ledger, Period
from analysis.studies.ledger._losses import spans_of_losses
from analysis.studies.ledger.clocks import GIVEN, WORKING
from analysis.studies.ledger.indicators import with_ratios
from analysis.studies.ledger.stops import _stop_starts
from equipment.calendars import CONTINUOUS

# A last stop that runs a few days into a month does not make that month a recorded one.
_SPILL = pd.Timedelta(days=7)


def monthly_course(ledger: Ledger) -> pd.DataFrame:
    """The sums and ratios of `indicators`, by the first day of each month. Empty with no dates.

    Up time and downtime are split between the months that they cover. A failure, with its repair
    time and its cost, belongs to the month in which it began.
    """
    dated = ledger.stops.dropna(subset="start")
    if dated.empty:
        return pd.DataFrame()
    first = ledger.machines["start"].min()
    months = _months_of(first, ledger.end, dated["start"].max(), ledger.period)
    failed = dated[dated["failed"]]
    lives = ledger.life_table[ledger.life_table["failed"]]

    def by_month(values: pd.Series, dates: pd.Series, blank: float = 0.0) -> Floats:
        sums = values.groupby(dates.dt.to_period("M")).sum(min_count=1)
        return sums.reindex(months).fillna(blank if sums.isna().all() else 0.0).to_numpy(float)

    edges = months.append(months[-1:] + 1).to_timestamp()
    up, down = _up_and_down(ledger, edges)
    begun = pd.Series(_stop_starts(ledger.rows), ledger.rows.index)
    sums = {
        "failures": by_month(failed["count"], failed["start"]),
        "ended": by_month(lives["count"], lives["end"]),
        "up": up,
        "down": down if ledger.stops["length"].notna().any() else down * np.nan,
        "stood_still": down * (ledger.machines["clock"] != GIVEN).all(),
        "repairs": by_month(failed["count"] * failed["repair"].notna(), failed["start"]),
        "repair_time": by_month(failed["count"] * failed["repair"], failed["start"], np.nan),
        "outages": by_month(failed["count"] * failed["downtime"].notna(), failed["start"]),
        "failure_downtime": by_month(failed["count"] * failed["downtime"], failed["start"], np.nan),
        "downtime": _downtime(ledger, edges),
        "cost": by_month(ledger.rows["cost"], begun, np.nan),
    }
    return pd.DataFrame(with_ratios(sums), edges[:-1])


def _months_of(
    start: pd.Timestamp, end: pd.Timestamp, latest_stop: pd.Timestamp, period: Period
) -> pd.PeriodIndex:
    last = max(end - pd.Timedelta(seconds=1), latest_stop)
    if period.end is None and last.normalize() - latest_stop.normalize() < _SPILL:
        last = latest_stop
    return pd.period_range(start, last, freq="M")


def _up_and_down(ledger: Ledger, edges: pd.DatetimeIndex) -> tuple[Floats, Floats]:
    lines = ledger.stretches.dropna(subset=["since", "begin"])
    # A given TBF ends at its row's date and, if it is the first, began before the window.
    first = (lines["clock"] == GIVEN) & ~lines["machine"].duplicated()
    lines = lines.assign(since=lines["since"].mask(first, lines["begin"] - lines["up"]))
    up, down = np.zeros((2, len(edges) - 1))
    for working, own in lines.groupby(lines["clock"] == WORKING):
        hours = (ledger.history.calendar if working else CONTINUOUS).to_hours(edges)
        up += _spread(own["up"] * own["count"], own["since"], own["begin"], hours)
        down += _spread(own["down"], own["begin"], own["finish"], hours)
    return up, down


def _downtime(ledger: Ledger, edges: pd.DatetimeIndex) -> Floats:
    losses = ledger.losses
    rows = pd.DataFrame(spans_of_losses(ledger, losses)).dropna()
    on_working_hours = (losses["clock"] == WORKING).to_numpy()[rows["row"]]
    downtime = np.full(len(edges) - 1, np.nan if rows.empty else 0.0)
    for working, own in rows.groupby(on_working_hours):
        hours = (ledger.history.calendar if working else CONTINUOUS).to_hours(edges)
        downtime += _spread(own["lost"], own["since"], own["until"], hours)
    return downtime


def _spread(amounts: pd.Series, starts: pd.Series, ends: pd.Series, edges: Floats) -> Floats:
    """Each amount shared evenly over its interval, then summed between successive edges."""
    low, edges = starts.to_numpy() - edges[0], edges - edges[0]
    width = np.maximum((ends - starts).to_numpy(), 1 / 60)
    rate = amounts.to_numpy() / width

    def flowed(since: Floats) -> Floats:
        bins = np.searchsorted(edges, since)
        rates = np.bincount(bins, rate, edges.size + 1).cumsum()[:-1]
        return rates * edges - np.bincount(bins, rate * since, edges.size + 1).cumsum()[:-1]

    return np.diff(flowed(low) - flowed(low + width)).round(4).clip(min=0)
