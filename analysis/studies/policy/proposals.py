"""Costs, durations and today's interval, as a history suggests them."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats.borrowing import with_relatives
from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.groups import Groups, Table, either, ratio
from analysis.studies.ledger.selection import keys_of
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
# A cost more than this many times the next dearest is one invoice, and no guide to the others.
_OUTLYING = 3
# Among this many, the two dearest can be: one breakdown is often billed in two parts.
_FEWEST_FOR_TWO = 10


def proposals(ledger: Ledger, family: pd.Series, worsening: pd.Index, wanted: Ints) -> Proposals:
    """For each machine and term: the mean over its own stops, or else over its family's.

    `wanted` are positions among the ledger's machines; the result is by machine id.
    """
    ids, families = ledger.machines.index, family.to_numpy()
    asked = np.isin(np.arange(ids.size), wanted)
    stops = _priced_stops(ledger, _priced_rows(ledger, with_relatives(asked, families)))
    found: Proposals = {machine: {} for machine in ids[asked].tolist()}
    # Each term keeps the first proposal that it gets.
    lacking: dict[str, Flags] = defaultdict(asked.copy)
    for term, means, origin, renews in _offers(stops, families, ids.isin(worsening)):
        given = lacking[term] & (means[0] > 0)
        lacking[term] &= ~given
        lines = zip(ids[given].tolist(), means.T[given].tolist(), strict=True)
        for machine, (value, count, lost, overlap, outlier, scatter) in lines:
            # One job costs about the same each time. A hose and then a pump do not.
            mixed = renews and term == "preventive_cost" and scatter > 1
            renewing = renews and not mixed
            source = Source(origin, value, int(count), lost, renewing, overlap, outlier, mixed)
            found[machine][term] = [source]
    for machine, gap, count in todays_intervals(ledger, ids[asked], worsening).itertuples():
        found[machine][TODAY] = [Source(Origin.HISTORY, gap, count)]
    return found


def _offers(
    stops: Table, families: Ints, worsening: Flags
) -> Iterator[tuple[str, Floats, Origin, bool]]:
    """A term, its `_means`, where they come from, and whether those stops renew; best first."""
    for cost, time, picked, renews, takers in _evidence(stops, worsening):
        own = _means(_tallies(stops, picked, np.arange(families.size)), cost, time)
        shared = _means(_tallies(stops, picked, families), cost, time)
        # One invoice of its own is a poorer guide than several of its family's.
        own[cost] = own[cost] * ((own[cost][1] > 1) | (shared[cost][1] <= 1))
        for origin, found in (Origin.HISTORY, own), (Origin.FAMILY_HISTORY, shared):
            for term, means in found.items():
                yield term, means * takers, origin, renews


def _evidence(stops: Table, worsening: Flags) -> Iterator[tuple[str, str, Flags, bool, Flags]]:
    """A cost, its duration, the stops that tell of them, whether those renew, and for whom."""
    everyone = np.ones_like(worsening)
    planned, renewed, overhaul = ~stops["failed"], stops["renewed"], stops["overhaul"]
    yield "corrective_cost", "corrective_time", stops["failed"], True, everyone
    yield "overhaul_cost", "", planned & overhaul, True, everyone
    # The planned job is the lightest work that renews the whole. Lighter work only gives a hint.
    # Where lighter work has not stopped a decline, the overhaul comes first.
    for picked, renews, takers in (
        (overhaul, True, worsening),
        (renewed & ~overhaul & ~stops["of_a_part"], True, everyone),
        (renewed & overhaul, True, everyone),
        (~overhaul & (renewed | stops["preventive"]), False, everyone),
    ):
        yield "preventive_cost", "preventive_time", planned & picked, renews, takers


def _priced_stops(ledger: Ledger, rows: Table) -> Table:
    """Each stop's recorded `cost`, its `downtime`, and the lost production to add (`lost`).

    `overlap` is as much of `lost` as a total may already hold, beside labour and parts.
    A cost or a time of zero is unrecorded.
    """
    plant = ledger.history.plant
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
        "of_a_part": ~stops.any(rows["renewal"] & ~rows["of_a_part"]),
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
        "of_a_part": _of_a_part(ledger)[counted],
    }


def _of_a_part(ledger: Ledger) -> Flags:
    """The renewals that name a component which is behind under half of the named failures."""
    rows = ledger.rows
    of_a_part = rows["renewal"].to_numpy() & (rows["component"] != "").to_numpy()
    if not of_a_part.any():
        return of_a_part
    failed = rows["failure"] & (rows["component"] != "")
    own = failed.groupby([rows["machine"], keys_of(rows["component"])]).transform("sum")
    return of_a_part & (own < failed.groupby(rows["machine"]).transform("sum") / 2).to_numpy()


def _tallies(stops: Table, picked: Flags, pools: Ints) -> Table:
    """For each amount, its `_tally` over each machine's pool. A negative pool is none."""
    picked = picked & (pools[stops["group"]] >= 0)
    by_pool = Groups(pools[stops["group"][picked]] + 1, int(pools.max(initial=0)) + 2)
    return {
        name: _tally(stops[name][picked], by_pool, name != "downtime")[:, pools + 1]
        for name in _AVERAGED
    }


def _tally(values: Floats, groups: Groups, is_money: bool) -> Floats:
    """Rows over the groups: the mean, the count, an outlier, and the coefficient of variation."""
    count, outlier = groups.count(~np.isnan(values)), np.zeros(groups.size)
    if is_money:
        dearest, ceiling = groups.max(values), _ceiling(values, groups, count)
        values = np.minimum(values, ceiling[groups.of])
        outlier = np.where(dearest > ceiling, dearest, 0)
    mean = either(ratio(groups.sum(values), count), 0)
    variance = ratio(groups.sum((values - mean[groups.of]) ** 2), count - 1)
    return np.array([mean, count, outlier, either(ratio(np.sqrt(variance), mean), 0)])


def _ceiling(values: Floats, groups: Groups, count: Floats) -> Floats:
    """For each group, the cost that its outliers count as; infinity if it has none."""
    rank = pd.Series(values).groupby(groups.of).rank(method="first", ascending=False).to_numpy()
    first, second, third = (groups.max(np.where(rank == n, values, np.nan)) for n in (1, 2, 3))
    one = (second > 0) & (first > _OUTLYING * second)
    two = (third > 0) & (second > _OUTLYING * third) & (count >= _FEWEST_FOR_TWO)
    return np.select([two, one], [third, second], np.inf)


def _means(tallies: Table, cost: str, time: str) -> dict[str, Floats]:
    """For each term, rows over the machines: its mean, its stops, the lost production and the
    overlap in it, an outlier, and how far the recorded costs scatter.
    """
    recorded, invoices, dearest, scatter = tallies["cost"]
    lost, stops, longest, _ = tallies["lost"]
    priced, overlap = (
        np.where(invoices > 0, invoices, stops),
        np.minimum(tallies["overlap"][0], lost),
    )
    outlier = np.maximum(dearest, longest)
    means = {cost: np.array([recorded + lost, priced, lost, overlap, outlier, scatter])}
    if time:
        means[time] = np.pad(tallies["downtime"][:2], ((0, 4), (0, 0)))
    return means
