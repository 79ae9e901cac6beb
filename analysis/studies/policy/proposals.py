"""Costs, durations and today's interval, as a history suggests them."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats.borrowing import with_relatives
from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.groups import Groups, Table, either, ratio
from analysis.studies.policy.case import Origin, Source
from analysis.studies.policy.names import TODAY
from analysis.studies.policy.today import todays_intervals
from equipment.kinds import Kind

Proposals = dict[int, dict[str, list[Source]]]

_READ = (
    *("stop", "failure", "renewal", "lost", "ttr"),
    *("cost", "total_cost", "labour_cost", "parts_cost", "production_cost"),
)
_SUMMED = ("cost", "lost", "ttr", "production_cost", "unexplained")
_AVERAGED = ("cost", "lost", "overlap", "downtime")


def proposals(ledger: Ledger, family: pd.Series, worsening: pd.Index, wanted: Ints) -> Proposals:
    """For each machine and term: the mean over its own stops, or else over its family's.

    `wanted` are positions among the ledger's machines; the result is by machine id.
    """
    ids, families = ledger.machines.index, family.to_numpy()
    asked = np.isin(np.arange(ids.size), wanted)
    stops = _priced_stops(ledger, with_relatives(asked, families))
    found: Proposals = {machine: {} for machine in ids[asked].tolist()}
    # Each term keeps the first proposal that it gets.
    lacking: dict[str, Flags] = defaultdict(asked.copy)
    for term, means, origin, renews in _offers(stops, families, ids.isin(worsening)):
        given = lacking[term] & (means[0] > 0)
        lacking[term] &= ~given
        lines = zip(ids[given].tolist(), means.T[given].tolist(), strict=True)
        for machine, (value, count, lost, overlap) in lines:
            found[machine][term] = [Source(origin, value, int(count), lost, renews, overlap)]
    for machine, gap, count in todays_intervals(ledger, ids[asked], worsening).itertuples():
        found[machine][TODAY] = [Source(Origin.HISTORY, gap, count)]
    return found


def _offers(
    stops: Table, families: Ints, worsening: Flags
) -> Iterator[tuple[str, Floats, Origin, bool]]:
    """A term, its `_means`, where they come from, and whether those stops renew; best first."""
    for cost, time, picked, renews in _evidence(stops, worsening):
        own = _tallies(stops, picked, families.size)
        shared = {name: _over_family(tally, families) for name, tally in own.items()}
        for origin, tallies in (Origin.HISTORY, own), (Origin.FAMILY_HISTORY, shared):
            for term, means in _means(tallies, cost, time).items():
                yield term, means, origin, renews


def _evidence(stops: Table, worsening: Flags) -> Iterator[tuple[str, str, Flags, bool]]:
    """A cost, its duration, the stops that tell of them, and whether those renew."""
    planned, renewed, overhaul = ~stops["failed"], stops["renewed"], stops["overhaul"]
    yield "corrective_cost", "corrective_time", stops["failed"], True
    yield "overhaul_cost", "", planned & overhaul, True
    # The planned job is the lightest work that renews; routine work stands in as a last resort.
    # Where lighter work has not stopped a decline, the overhaul comes first.
    for picked, renews in (
        (overhaul & worsening[stops["group"]], True),
        (renewed & ~overhaul, True),
        (renewed & overhaul, True),
        (~renewed & ~overhaul & stops["preventive"], False),
    ):
        yield "preventive_cost", "preventive_time", planned & picked, renews


def _priced_stops(ledger: Ledger, machines: Flags) -> Table:
    """Each stop's recorded `cost`, its `downtime`, and the lost production to add (`lost`).

    `overlap` is as much of `lost` as a total may already hold, beside labour and parts.
    A cost or a time of zero is unrecorded.
    """
    plant, rows = ledger.history.plant, _priced_rows(ledger, machines)
    opens = Groups.numbered(rows["stop"]).opens
    stops = Groups.numbered(opens.cumsum() - 1)
    sums = {name: stops.count(either(rows[name], 0)) for name in _SUMMED}
    sums = {name: np.where(values > 0, values, np.nan) for name, values in sums.items()}
    downtime, rate = either(sums["lost"], sums["ttr"]), plant and plant.production_loss_rate
    lost = np.where(np.isnan(sums["production_cost"]), downtime * (rate or np.nan), 0.0)
    overlap = np.minimum(either(lost, 0), either(sums["unexplained"], 0))
    return {
        "group": rows["group"][opens],
        "preventive": rows["preventive"][opens],
        "overhaul": stops.any(rows["overhaul"]),
        "failed": stops.any(rows["failure"]),
        "renewed": stops.any(rows["renewal"]),
        "cost": sums["cost"],
        "downtime": downtime,
        "lost": lost,
        "overlap": np.where(np.isnan(sums["cost"]), np.nan, overlap),
    }


def _priced_rows(ledger: Ledger, machines: Flags) -> Table:
    """A stop with a failure counts its failure rows alone. A suspended life is not a job."""
    rows, group = ledger.rows, ledger.groups_of(ledger.rows)
    stop, failure = rows["stop"].to_numpy(), rows["failure"].to_numpy()
    failed = Groups.numbered(stop).any(failure)[stop]
    counted = machines[group] & (failure | ~failed) & ~rows["suspended"].to_numpy()
    table = {name: rows[name].to_numpy()[counted] for name in _READ}
    itemised = either(table["labour_cost"], 0) + either(table["parts_cost"], 0)
    kind = rows["kind"][counted]
    return table | {
        "group": group[counted],
        "unexplained": np.round(table["total_cost"] - itemised, 2),
        "overhaul": kind.isin([Kind.OVERHAUL.value]).to_numpy(),
        "preventive": kind.isin([Kind.PREVENTIVE.value]).to_numpy(),
    }


def _tallies(stops: Table, picked: Flags, machines: int) -> Table:
    """For each amount, two rows over the machines: the sum of its known values, and their count."""
    by_machine = Groups(stops["group"][picked], machines)
    amounts = {name: stops[name][picked] for name in _AVERAGED}
    return {
        name: np.array([by_machine.count(either(values, 0)), by_machine.count(~np.isnan(values))])
        for name, values in amounts.items()
    }


def _over_family(tally: Floats, families: Ints) -> Floats:
    by_family = Groups.numbered(families + 1)
    return np.array([by_family.count(row)[by_family.of] for row in tally]) * (families >= 0)


def _means(tallies: Table, cost: str, time: str) -> dict[str, Floats]:
    """For each term, rows over the machines: its mean, its stops, lost production and overlap."""
    mean = {name: either(ratio(*tally), 0) for name, tally in tallies.items()}
    count = {name: tally[1] for name, tally in tallies.items()}
    priced = np.where(count["cost"] > 0, count["cost"], count["lost"])
    overlap, none = np.minimum(mean["overlap"], mean["lost"]), np.zeros(priced.size)
    means = {cost: np.array([mean["cost"] + mean["lost"], priced, mean["lost"], overlap])}
    if time:
        means[time] = np.array([mean["downtime"], count["downtime"], none, none])
    return means
