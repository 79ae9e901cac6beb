"""Costs, durations and today's interval, as a history suggests them."""

import numpy as np
import pandas as pd

from analysis.studies.ledger import Ledger
from analysis.studies.policy.case import Origin, Source
from analysis.studies.policy.names import TODAY
from equipment.kinds import Kind

Proposals = dict[int, dict[str, list[Source]]]

_FEWEST_GAPS = 2


def proposals(ledger: Ledger, family: pd.Series) -> Proposals:
    """For each machine and term: the mean over its own stops, or else over its family's."""
    found: Proposals = {machine: {} for machine in ledger.machines.index}
    stops = _priced_stops(ledger)
    stops["family"] = stops["machine"].map(family)
    overhaul = stops["kind"] == Kind.OVERHAUL.value
    planned, routine = ~stops["failed"], stops["kind"] == Kind.PREVENTIVE.value
    # The planned job is the lightest work that renews; routine work stands in as a last resort.
    job = [
        (planned & stops["renewed"] & ~overhaul, True),
        (planned & stops["renewed"] & overhaul, True),
        (planned & ~stops["renewed"] & routine, False),
    ]
    wanted = [
        ("corrective_cost", "corrective_time", stops["failed"], True),
        ("overhaul_cost", "", planned & overhaul, True),
        *(("preventive_cost", "preventive_time", picked, renews) for picked, renews in job),
    ]
    related = family[family >= 0]
    for cost, time, picked, renews in wanted:
        own, shared = _means(stops[picked], "machine"), _means(stops[picked], "family")
        _add(found, own, Origin.HISTORY, (cost, time), renews)
        _add(
            found,
            related.to_frame("family").join(shared, on="family"),
            Origin.FAMILY_HISTORY,
            (cost, time),
            renews,
        )
    for machine, gap, count in _planned_gaps(ledger).itertuples():
        found[machine][TODAY] = [Source(Origin.HISTORY, gap, count)]
    return found


def _priced_stops(ledger: Ledger) -> pd.DataFrame:
    """Each stop's recorded `cost`, its `downtime`, and the lost production to add (`lost`).

    A stop with a failure counts its failure rows alone. A cost or a time of zero is unrecorded.
    """
    plant, rows, stops = ledger.history.plant, ledger.rows, ledger.rows.groupby("stop")
    rows = rows[rows["failure"] | ~stops["failure"].transform("any")]
    # A suspended life is a row of a list, not a job.
    rows = rows[~rows["suspended"]].assign(overhaul=lambda r: r["kind"] == Kind.OVERHAUL.value)
    stops = rows.groupby("stop")
    table = stops[["cost", "lost", "ttr", "production_cost"]].sum(min_count=1)
    table = table.where(table > 0)
    downtime = table["lost"].fillna(table["ttr"])
    rate = plant and plant.production_loss_rate
    return pd.DataFrame(
        {
            "machine": stops["machine"].first(),
            "kind": stops["kind"].first().mask(stops["overhaul"].any(), Kind.OVERHAUL.value),
            "failed": stops["failure"].any(),
            "renewed": stops["renewal"].any(),
            "cost": table["cost"],
            "downtime": downtime,
            "lost": (downtime * (rate or np.nan)).mask(table["production_cost"].notna(), 0.0),
        }
    )


def _means(stops: pd.DataFrame, by: str) -> pd.DataFrame:
    grouped = stops.groupby(by)[["cost", "lost", "downtime"]]
    means, counts = grouped.mean(), grouped.count()
    return pd.DataFrame(
        {
            "cost": means[["cost", "lost"]].sum(axis=1),
            "lost": means["lost"].fillna(0),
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
        source = Source(origin, row.cost, int(row.priced), row.lost, renews)
        found[row.Index].setdefault(cost, [source])
    for row in means[means["downtime"] > 0].itertuples() if time else ():
        source = Source(origin, row.downtime, int(row.timed), renewing=renews)
        found[row.Index].setdefault(time, [source])


def _planned_gaps(ledger: Ledger) -> pd.DataFrame:
    """The median up time between planned renewals, and the number of gaps that it rests on.

    A gap with no failure in it is the interval whether or not failures restart the count, so
    those are used where there are enough.
    """
    stops = ledger.stops[ledger.stops["start"].notna()]
    stops = stops.assign(failures=stops.groupby("machine")["failed"].cumsum())
    planned = stops["renewed"] & ~stops["failed"] & (stops["kind"] != Kind.CORRECTIVE.value)
    jobs = stops[planned]
    steps = jobs.groupby("machine")[["age", "failures"]].diff().assign(machine=jobs["machine"])
    steps = steps[steps["age"] > 0]
    clear, every = (
        some.groupby("machine")["age"].agg(["median", "count"]).query(f"count >= {_FEWEST_GAPS}")
        for some in (steps[steps["failures"] == 0], steps)
    )
    return clear.combine_first(every).astype({"count": "int64"})
