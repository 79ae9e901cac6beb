"""The interval that a plant keeps today, as its history shows it."""

import pandas as pd

from analysis.studies.ledger import Ledger
from equipment.kinds import Kind

_FEWEST_INTERVALS = 2


def todays_intervals(ledger: Ledger, machines: pd.Index, worsening: pd.Index) -> pd.DataFrame:
    """The `median` interval between planned renewals, and the `count` of those that it rests on.

    A plant that replaces by age repeats the age at the job; one that keeps fixed dates repeats
    the gap between jobs. The steadier of the two is taken, or the gap where failures do not renew.
    """
    stops, lives = ledger.stops, ledger.life_table
    planned = stops["renewed"] & ~stops["failed"] & stops["start"].notna()
    jobs = stops.loc[planned & stops["machine"].isin(machines), ["machine", "kind", "row", "age"]]
    jobs = jobs[jobs["kind"] != Kind.CORRECTIVE.value]
    ended = lives.loc[lives["row"].isin(jobs["row"]) & lives["known"], ["machine", "time"]]
    ended = ended[~ended["machine"].isin(worsening)]
    gaps = _steadiness(jobs.groupby("machine")["age"].diff(), jobs["machine"])
    both = pd.concat([gaps, _steadiness(ended["time"], ended["machine"])])
    both = both[both["count"] >= _FEWEST_INTERVALS].sort_values("scatter", kind="stable")
    return both.loc[~both.index.duplicated(), ["median", "count"]]


def _steadiness(hours: pd.Series, machine: pd.Series) -> pd.DataFrame:
    hours = hours.where(hours > 0)
    scatter = (hours / hours.groupby(machine).transform("median") - 1).abs()
    table = hours.groupby(machine).agg(["median", "count"])
    return table.assign(scatter=scatter.groupby(machine).median())
