"""The machines behind a period's figures: the worst, the moves in zone A, and outsize jobs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.pareto import abc_zones, shares
from analysis.studies._book.book import Book
from analysis.studies._book.sums import Sums
from analysis.studies.ledger.selection import keys_of
from analysis.studies.review._comparison import Comparison
from equipment.columns import restarts

WORST, _FAULTS = 5, 2
# The Pareto's measures, in its order, with the sums that hold them.
LOSSES = {"downtime": "lost_to_failures", "cost": "failure_cost", "count": "failures"}
_OUTSIZE, _AMONG = 1 / 3, 5  # one job's share of a period's total, and the fewest jobs in it
_YEAR = pd.DateOffset(years=1)


@dataclass(frozen=True)
class Worst:
    """`faults` are what failed, the largest loss first, each with its number of failures."""

    machine: int
    failures: float
    downtime: float
    cost: float
    share: float
    faults: list[tuple[str, int]]


@dataclass(frozen=True)
class ZoneMoves:
    """Ids, the largest loss first. Zone A is that of the twelve months up to a period's end."""

    measure: str
    since: pd.Timestamp
    size: int
    entered: list[int]
    left: list[int]


@dataclass(frozen=True)
class Outsize:
    """One job that makes `share` of the period's `indicator`."""

    indicator: str
    machine: int
    share: float


def measure_of(sums: Sums) -> str:
    """The first loss that the last period holds."""
    return next((name for name, of in LOSSES.items() if (sums[of][:, -1] > 0).any()), "count")


def _ranked(book: Book, losses: Floats) -> Ints:
    lines = np.flatnonzero(losses > 0)
    codes = book.machines["code"].to_numpy(dtype=str)[lines]
    return lines[np.lexsort([codes, -losses[lines].round(7)])]


def worst_machines(comparison: Comparison) -> list[Worst]:
    sums, book, period = comparison.sums, comparison.book, comparison.period()
    measure = measure_of(sums)
    losses = sums[LOSSES[measure]][:, -1]
    lines, share = _ranked(book, losses)[:WORST], shares(losses)
    ids = book.machines.index[lines]
    rows = book.rows_of(ids)
    rows = rows[rows["failure"]]
    running_on = restarts(rows) > period.start
    rows = rows[((rows["start"] >= period.start) | running_on) & (rows["start"] < period.end)]
    return [
        Worst(
            int(machine),
            float(sums["failures"][line, -1]),
            float(sums["lost_to_failures"][line, -1]),
            float(sums["failure_cost"][line, -1]),
            float(share[line]),
            _faults(rows[rows["machine"] == machine], measure),
        )
        for line, machine in zip(lines, ids, strict=True)
    ]


def _faults(rows: pd.DataFrame, measure: str) -> list[tuple[str, int]]:
    """By component, with its mode where most share one; or else by what the rows do say."""
    label = rows["component"]
    for column in ("mode", "cause", "description"):
        label = label.where(label != "", rows[column])
    loss = rows[{"downtime": "lost", "cost": "cost", "count": "count"}[measure]]
    rows = rows.assign(label=label, key=keys_of(label), loss=loss)[label != ""]
    ranked = rows.groupby("key").agg(loss=("loss", "sum"), stops=("stop", "nunique"))
    ranked = ranked.sort_values(["loss", "stops"], ascending=False).head(_FAULTS)
    faults = []
    for key, stops in ranked["stops"].items():
        own = rows[rows["key"] == key]
        name, modes = own["label"].iloc[0], own["mode"].value_counts()
        if modes.index[0] not in ("", name) and modes.iloc[0] > len(own) / 2:
            name = f"{name} ({modes.index[0]})"
        faults.append((name, int(stops)))
    return faults


def zone_moves(comparison: Comparison) -> ZoneMoves | None:
    """One month's own zone A is mostly luck. None if the period before cannot be compared."""
    if not (comparison.is_complete(0) and comparison.is_complete(1)):
        return None
    book, span = comparison.book, comparison.span
    before, now = (
        Sums(book, pd.DatetimeIndex([end - _YEAR, end]), comparison.chosen)
        for end in (span.start, span.end)
    )
    measure = measure_of(now)
    old, new = (_ZoneA.of(book, sums[LOSSES[measure]][:, -1]) for sums in (before, now))
    if new.ranked.size < 2 or not old.size:
        return None
    entered = new.ranked[(new.inside & old.outside)[new.ranked]]
    left = old.ranked[(old.inside & new.outside)[old.ranked]]
    ids = book.machines.index
    since = max(span.end - _YEAR, comparison.coverage.start)
    return ZoneMoves(measure, since, new.size, ids[entered].tolist(), ids[left].tolist())


@dataclass(frozen=True)
class _ZoneA:
    """Machines that tie across its limit are neither `inside` nor `outside`."""

    ranked: Ints
    size: int
    inside: Flags
    outside: Flags

    @classmethod
    def of(cls, book: Book, losses: Floats) -> "_ZoneA":
        ranked, losses = _ranked(book, losses), losses.round(7)
        in_zone = abc_zones(losses[ranked]) == "A"
        least_in = losses[ranked[in_zone]].min(initial=np.inf)
        most_out = losses[ranked[~in_zone]].max(initial=0)
        return cls(ranked, int(in_zone.sum()), losses > most_out, losses < least_in)


def outsize_jobs(comparison: Comparison) -> list[Outsize]:
    """A stop that runs over the period's edge weighs by its part inside."""
    sums, book, found = comparison.sums, comparison.book, []
    for name in ("downtime", "cost"):
        (inside, line), total = sums.in_last_period(name), comparison.value(name)
        if np.count_nonzero(inside) >= _AMONG and total >= inside.max() >= _OUTSIZE * total:
            job = int(inside.argmax())
            machine = int(book.machines.index[line[job]])
            found.append(Outsize(name, machine, float(inside[job] / total)))
    return found
