"""What a ledger's events add to each month or quarter."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Floats
from analysis.studies.ledger import Ledger
from analysis.studies.monthly import monthly_course

_COLUMNS = {"downtime": "lost", "cost": "cost"}
# An exceptional intervention is this many times the next, and this share of the whole series.
_TIMES_THE_NEXT, _SHARE_OF_ALL = 3, 0.25
_FEWEST_TO_COMPARE = 10
_WELL_RECORDED = 30  # values, for their scatter to be measured


@dataclass(frozen=True)
class Exceptional:
    """An intervention with no like in the record. It is counted as the `next_largest`."""

    code: str
    start: pd.Timestamp
    amount: float
    next_largest: float
    name: str = ""


def plant_of(ledger: Ledger) -> Ledger:
    """The ledger that this one was cut from, if it has the same failures and machines."""
    whole = ledger.whole
    if whole and whole.scope == ledger.scope and "of_whole" not in ledger.rows:
        return whole
    return ledger


def amounts_of(ledger: Ledger, measure: str) -> pd.DataFrame:
    """What each event adds: its `machine`, `start`, `amount`, and whether it is a `failure`."""
    if measure == "failures":
        failed = ledger.stops.loc[ledger.stops["failed"], ["machine", "start", "count"]]
        return failed.rename(columns={"count": "amount"}).assign(failure=True)
    rows = ledger.rows
    return rows[["machine", "start", "failure"]].assign(amount=rows[_COLUMNS[measure]])


def sums_of(ledger: Ledger, measure: str, periods: pd.PeriodIndex) -> Floats:
    """A long stop is shared between the periods that it covers, as on the Overview."""
    if measure == "downtime":
        amounts = monthly_course(ledger)["downtime"]
    else:
        amounts = amounts_of(ledger, measure).set_index("start")["amount"]
    sums = amounts.groupby(amounts.index.to_period(periods.freq)).sum()
    return np.maximum(sums.reindex(periods, fill_value=0).to_numpy(float), 0)


def exceptional_in(ledger: Ledger, measure: str, since: pd.Timestamp) -> Exceptional | None:
    if measure == "failures":
        return None
    amounts = amounts_of(ledger, measure)
    amounts = amounts[(amounts["start"] >= since) & (amounts["amount"] > 0)]
    if len(amounts) < _FEWEST_TO_COMPARE:
        return None
    largest, second = amounts.nlargest(2, "amount").itertuples()
    bar = max(_TIMES_THE_NEXT * second.amount, _SHARE_OF_ALL * amounts["amount"].sum())
    if largest.amount <= bar:
        return None
    code, name = ledger.machines.loc[largest.machine, ["code", "name"]]
    return Exceptional(code, largest.start, largest.amount, second.amount, name)


def worth_of_record(ledger: Ledger, measure: str, since: pd.Timestamp) -> float:
    """How many events of one size would tell as much as these do: n ÷ (1 + CV²).

    A few bills do not show how large one can be, so the CV is that of the plant's usual machine.
    Infinite for counts, and where the plant has too few values to tell.
    """
    if measure == "failures":
        return np.inf
    amounts = amounts_of(plant_of(ledger), measure)
    amounts = amounts[(amounts["start"] >= since) & (amounts["amount"] > 0)]
    if len(amounts) < _WELL_RECORDED:
        return np.inf
    figures = amounts.groupby("machine")["amount"].agg(["size", "mean", "std"])
    figures = figures.nlargest(max((figures["size"] >= _WELL_RECORDED).sum(), 1), "size")
    scatter = np.nan_to_num((figures["std"] / figures["mean"]).median())
    return float(amounts["machine"].isin(ledger.machines.index).sum() / (1 + scatter**2))


def capped(ledger: Ledger, measure: str, most: float) -> Ledger:
    """The ledger in which no row adds more than `most`."""
    column = _COLUMNS[measure]
    rows = ledger.rows.assign(**{column: ledger.rows[column].clip(upper=most)})
    return replace(ledger, rows=rows, whole=plant_of(ledger))
