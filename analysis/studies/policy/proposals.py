"""Costs, durations and today's interval, as a history suggests them."""

import numpy as np
import pandas as pd

from analysis.studies.ledger import Ledger
from analysis.studies.policy.case import Origin, Source
from analysis.studies.policy.names import TODAY
from equipment.kinds import Kind

Proposals = dict[int, dict[str, list[Source]]]

_FEWEST_INTERVALS = 2


def proposals(ledger: Ledger, family: pd.Series, worsening: pd.Index) -> Proposals:
    """For each machine and term: the mean over its own stops, or else over its family's."""
    found: Proposals = {machine: {} for machine in ledger.machines.index}
    stops = _priced_stops(ledger)
    stops["family"] = stops["machine"].map(family)
    overhaul = stops["kind"] == Kind.OVERHAUL.value
    planned, routine = ~stops["failed"], stops["kind"] == Kind.PREVENTIVE.value
    # The planned job is the lightest work that renews; routine work stands in as a last resort.
    # Where lighter work has not stopped a decline, the overhaul comes first.
    job = [
        (planned & overhaul & stops["machine"].isin(worsening), True),
        (planned & stops["renewed"] & ~overhaul, True),
        (planned & stops["renewed"] & overhaul, True),
        (planned & ~stops["renewed"] & routine, False),
    ]
    wanted = [
        ("corrective_cost", "corrective_time", stops["failed"], True),
        ("overhaul_cost", "", planned & overhaul, True),
        *(("preventive_cost", "preventive_time", picked, renews) for picked, renews in job),
    ]
    related = family[family >= 0].to_frame("family")
    for cost, time, picked, renews in wanted:
        own, shared = _means(stops[picked], "machine"), _means(stops[picked], "family")
        _add(found, own, Origin.HISTORY, (cost, time), renews)
        _add(
            found,
            related.join(shared, on="family"),
            Origin.FAMILY_HISTORY,
            (cost, time),
            renews,
        )
    for machine, gap, count in _todays_intervals(ledger, worsening).itertuples():
        found[machine][TODAY] = [Source(Origin.HISTORY, gap, count)]
    return found


def _priced_stops(ledger: Ledger) -> pd.DataFrame:
    """Each stop's recorded `cost`, its `downtime`, and the lost production to add (`lost`).

    `overlap` is as much of `lost` as a total may already hold, beside labour and parts.
    A stop with a failure counts its failure rows alone. A cost or a time of zero is unrecorded.
    """
    plant, rows, stops = ledger.history.plant, ledger.rows, ledger.rows.groupby("stop")
    rows = rows[rows["failure"] | ~stops["failure"].transform("any")]
    # A suspended life is a row of a list, not a job.
    rows = rows[~rows["suspended"]].assign(overhaul=lambda r: r["kind"] == Kind.OVERHAUL.value)
    itemised = rows[["labour_cost", "parts_cost"]].sum(axis=1)
    stops = rows.assign(unexplained=(rows["total_cost"] - itemised).round(2)).groupby("stop")
    table = stops[["cost", "lost", "ttr", "production_cost", "unexplained"]].sum(min_count=1)
    table = table.where(table > 0)
    downtime = table["lost"].fillna(table["ttr"])
    rate = plant and plant.production_loss_rate
    lost = (downtime * (rate or np.nan)).mask(table["production_cost"].notna(), 0.0)
    return pd.DataFrame(
        {
            "machine": stops["machine"].first(),
            "kind": stops["kind"].first().mask(stops["overhaul"].any(), Kind.OVERHAUL.value),
            "failed": stops["failure"].any(),
            "renewed": stops["renewal"].any(),
            "cost": table["cost"],
            "downtime": downtime,
            "lost": lost,
            "overlap": np.minimum(lost.fillna(0), table["unexplained"].fillna(0)).where(
                table["cost"].notna()
            ),
        }
    )


def _means(stops: pd.DataFrame, by: str) -> pd.DataFrame:
    grouped = stops.groupby(by)[["cost", "lost", "overlap", "downtime"]]
    means, counts = grouped.mean(), grouped.count()
    return pd.DataFrame(
        {
            "cost": means[["cost", "lost"]].sum(axis=1),
            "lost": means["lost"].fillna(0),
            "overlap": means[["overlap", "lost"]].fillna(0).min(axis=1),
            "priced": counts["cost"].where(counts["cost"] > 0, counts["lost"]),
            "downtime": means["downtime"],
            "timed": counts["downtime"],
        }
    )


def _add(
    found: Proposals, means: pd.DataFrame, origin: Origin, names: tuple[str, str], renews: bool
) -> None:
    """Each term keeps the first proposal that it gets."""
    cost, time = names
    for row in means[means["cost"] > 0].itertuples():
        source = Source(origin, row.cost, int(row.priced), row.lost, renews, row.overlap)
        found[row.Index].setdefault(cost, [source])
    for row in means[means["downtime"] > 0].itertuples() if time else ():
        source = Source(origin, row.downtime, int(row.timed), renewing=renews)
        found[row.Index].setdefault(time, [source])


def _todays_intervals(ledger: Ledger, worsening: pd.Index) -> pd.DataFrame:
    """The `median` interval between planned renewals, and the `count` of those that it rests on.

    A plant that replaces by age repeats the age at the job; one that keeps fixed dates repeats
    the gap between jobs. The steadier of the two is taken, or the gap where failures do not renew.
    """
    stops, lives = ledger.stops, ledger.life_table
    planned = stops["renewed"] & ~stops["failed"] & (stops["kind"] != Kind.CORRECTIVE.value)
    jobs = stops[planned & stops["start"].notna()]
    ended = lives[
        lives["row"].isin(jobs["row"]) & lives["known"] & ~lives["machine"].isin(worsening)
    ]
    gaps = _steadiness(jobs.groupby("machine")["age"].diff(), jobs["machine"])
    both = pd.concat([gaps, _steadiness(ended["time"], ended["machine"])])
    both = both[both["count"] >= _FEWEST_INTERVALS].sort_values("scatter", kind="stable")
    return both.loc[~both.index.duplicated(), ["median", "count"]]


def _steadiness(hours: pd.Series, machine: pd.Series) -> pd.DataFrame:
    hours = hours.where(hours > 0)
    scatter = (hours / hours.groupby(machine).transform("median") - 1).abs()
    table = hours.groupby(machine).agg(["median", "count"])
    return table.assign(scatter=scatter.groupby(machine).median())
