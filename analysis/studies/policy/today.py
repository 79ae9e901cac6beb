"""The interval that a plant keeps today, as its history shows it."""

import pandas as pd

from analysis.studies.ledger import Ledger
from equipment.kinds import Kind

_FEWEST_INTERVALS = 2
# An interval is kept if half the jobs come within this share of it. Jobs at random give 0.7.
_LEEWAY = 0.25
# An age is not a rule if more than this share of all lives went on past it.
_MOST_OVERRUNS = 0.2


def todays_intervals(ledger: Ledger, machines: pd.Index, worsening: pd.Index) -> pd.DataFrame:
    """The `median` interval between planned renewals, and the `count` of those that it rests on.

    A plant that replaces by age repeats the age at the job; one that keeps fixed dates repeats
    the gap between jobs. The steadier of the two is taken, or the gap where failures do not renew.
    Jobs that follow neither rule give no interval.
    """
    stops, lives = ledger.stops, ledger.life_table
    planned = stops["renewed"] & ~stops["failed"] & stops["start"].notna()
    jobs = stops.loc[planned & stops["machine"].isin(machines), ["machine", "kind", "row", "age"]]
    jobs = jobs[jobs["kind"] != Kind.CORRECTIVE.value]
    ended = lives.loc[lives["row"].isin(jobs["row"]) & lives["known"], ["machine", "time"]]
    ended = ended[~ended["machine"].isin(worsening)]
    gaps = _steadiness(jobs.groupby("machine")["age"].diff(), jobs["machine"])
    ages = _steadiness(ended["time"], ended["machine"])
    overrun = lives["time"] > (1 + _LEEWAY) * lives["machine"].map(ages["median"])
    overruns = overrun.groupby(lives["machine"]).mean().reindex(ages.index)
    both = pd.concat([gaps, ages[overruns <= _MOST_OVERRUNS]])
    kept = (both["count"] >= _FEWEST_INTERVALS) & (both["scatter"] <= _LEEWAY)
    both = both[kept].sort_values("scatter", kind="stable")
    return both.loc[~both.index.duplicated(), ["median", "count"]]


def _steadiness(hours: pd.Series, machine: pd.Series) -> pd.DataFrame:
    hours = hours.where(hours > 0)
    scatter = (hours / hours.groupby(machine).transform("median") - 1).abs()
    table = hours.groupby(machine).agg(["median", "count"])
    return table.assign(scatter=scatter.groupby(machine).median())
