"""The time that a history really covers."""

from dataclasses import dataclass

import pandas as pd

from analysis.stats.forecasting._recording import silent_ends
from analysis.studies.forecast._amounts import amounts_of, plant_of
from analysis.studies.ledger import Ledger

_DAY = pd.Timedelta(days=1)
_FIRST_DAYS = pd.Timedelta(days=7, seconds=-1)
_MOSTLY = 0.9


@dataclass(frozen=True)
class Span:
    """A period counts as covered if `begin` comes no later than `leeway` into it.

    `starts_late` and `stops_early` say that months with next to no record were left out.
    """

    begin: pd.Timestamp
    end: pd.Timestamp
    leeway: pd.Timedelta
    starts_late: bool
    stops_early: bool


def recorded_span(ledger: Ledger, measure: str) -> Span:
    """Whether the log was kept is judged on the whole plant: one machine may just be quiet."""
    (begin, end), plant = _window(ledger), plant_of(ledger)
    plant_begin, plant_end = _window(plant)
    months = pd.period_range(plant_begin, plant_end, freq="M")[:-1]
    amounts = amounts_of(plant, measure)
    recorded = amounts[amounts["amount"] > 0]
    # One row may stand for many failures.
    weights = recorded["amount"] if measure == "failures" else recorded["amount"] > 0
    records = weights.groupby(recorded["start"].dt.to_period("M")).sum()
    before, after = silent_ends(records.reindex(months, fill_value=0).to_numpy(float))
    starts_late = before > 0 and months[before].start_time > begin
    # A log that comes back to life in its unfinished month was only paused.
    resumed = after > 0 and records.get(months[-1] + 1, 0) > records.get(months[-after - 1], 0) / 2
    stops_early = after > 0 and not resumed and months[-after - 1].start_time < end
    if starts_late:
        begin = months[before].start_time
    if stops_early:
        end = months[-after].start_time
    asked = ledger.period.start
    cut = asked is not None and pd.Timestamp(asked).to_period("M") == begin.to_period("M")
    leeway = pd.Timedelta(0) if cut and pd.Timestamp(asked).day > 1 else _FIRST_DAYS
    return Span(begin, end, leeway, starts_late, stops_early)


def _window(ledger: Ledger) -> tuple[pd.Timestamp, pd.Timestamp]:
    """Its last day counts whole, once that day is over. So do months, where they are the dates."""
    history, machines = ledger.history, ledger.machines
    begin, end = max(machines["start"].min(), history.first), ledger.end
    by_month = _dated_by_month(plant_of(ledger))
    if by_month and begin != ledger.period.start:
        begin = begin.to_period("M").start_time
    if end == history.last and end != ledger.period.end:
        end = (end.to_period("M") + 1).start_time if by_month else end.normalize() + _DAY
    if history.plant:
        end = min(end, pd.Timestamp(history.plant.now()))
    return begin, end


def _dated_by_month(ledger: Ledger) -> bool:
    dates = ledger.rows["start"].dropna().dt
    always = max(dates.is_month_start.mean(), dates.is_month_end.mean()) >= _MOSTLY
    return bool(always and ledger.machines["by_month"].any())
