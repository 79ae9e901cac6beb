"""All that a ledger holds as dated amounts, so that any period's figures are mere sums.

The sums follow the rules of a ledger built for that period alone, and agree with its figures.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.stats.lives import Floats
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING, on_axis
from analysis.studies.ledger.groups import Groups
from analysis.studies.ledger.selection import keys_of
from analysis.studies.review._entries import Entries
from analysis.studies.tasks import PlannedTask
from equipment.calendars import CONTINUOUS
from equipment.kinds import Kind

REPEAT_DAYS = 7
PLANNED_KINDS = (Kind.PREVENTIVE, Kind.REPLACEMENT, Kind.INSPECTION, Kind.OVERHAUL)
_LABELLED = 0.5  # of the failures must bear a label, for it to tell repeats from other failures


@dataclass(frozen=True)
class Book:
    """`since` and `until` bound the time for which each machine is watched, on its own clock.

    A failure repeats another with the same `repeats_by`: a label's column, or "" for the machine
    alone. `hours_from` is the column in which planned and corrective hours are compared.
    """

    entries: dict[str, Entries]
    since: Floats
    until: Floats
    repeats_by: str
    hours_from: str


def book_of(ledger: Ledger) -> Book:
    if Book not in ledger.memo:
        repeats_by, hours_from = _repeats_by(ledger), _hours_from(ledger)
        entries = {
            **_of_failures(ledger),
            **_of_clocks(ledger),
            **_of_rows(ledger, hours_from),
            **_of_downtime(ledger),
            **_repeats(ledger, repeats_by),
        }
        ledger.memo[Book] = Book(entries, *_watched(ledger), repeats_by, hours_from)
    return ledger.memo[Book]


def _floats(column: pd.Series) -> Floats:
    return column.to_numpy(dtype=np.float64)


def _dated(
    ledger: Ledger, table: pd.DataFrame, amounts: dict[str, pd.Series], on: str = "start"
) -> dict[str, Entries]:
    line, hours = ledger.groups_of(table), CONTINUOUS.to_hours(table[on])
    return {name: Entries.dated(line, _floats(own), hours) for name, own in amounts.items()}


def _of_failures(ledger: Ledger) -> dict[str, Entries]:
    """A failure, with its repair time and its cost, belongs to the period in which it began."""
    stops, lives = ledger.stops, ledger.life_table
    count = stops["count"].where(stops["failed"])
    amounts = {
        "failures": count,
        "ttr": stops["ttr"] * count,
        "with_ttr": count.where(stops["ttr"].notna()),
        "failure_downtime": stops["downtime"] * count,
        "outages": count.where(stops["downtime"].notna()),
        "failure_cost": stops["cost"].where(stops["failed"]),
    }
    ended = {"ended": lives["count"].where(lives["failed"])}
    return _dated(ledger, stops, amounts) | _dated(ledger, lives, ended, "end")


def _of_clocks(ledger: Ledger) -> dict[str, Entries]:
    """A given TBF counts on its row's date. Other machines are up whenever they are not down."""
    lines = ledger.stretches
    given = (lines["clock"] == GIVEN).to_numpy()
    listed = {"given_up": (lines["up"] * lines["count"]).where(given)}
    listed["given_down"] = lines["down"].where(given)
    down = Entries.lasting(
        ledger.groups_of(lines),
        _floats(lines["down"].where(~given & (lines["down"] > 0))),
        _floats(lines["begin"]),
        _floats(lines["finish"]),
        (lines["clock"] == WORKING).to_numpy(),
    )
    return _dated(ledger, lines, listed) | {"down": down}


def _watched(ledger: Ledger) -> tuple[Floats, Floats]:
    """A window that only the history's own ends bound is open: the coverage will close it."""
    machines = ledger.machines
    working = (machines["clock"] == WORKING).to_numpy()
    retired = on_axis(machines["until"].to_numpy(), working, ledger.history.calendar)
    born = machines["new"] | machines["arrived"]
    # A meter says nothing of the time before its first value.
    born |= (machines["clock"] == METER) & (machines["start"] > ledger.history.first)
    since = np.where(born, machines["low"], -np.inf)
    until = np.where(machines["gone"], machines["high"], np.fmin(retired, np.inf))
    observed = machines["start"].notna().to_numpy() & ~untimed_machines(machines["unit"])
    return np.where(observed, since, np.nan), np.where(observed, until, np.nan)


def _is_planned(rows: pd.DataFrame) -> pd.Series:
    return rows["kind"].isin([kind.value for kind in PLANNED_KINDS])


def _hours_from(ledger: Ledger) -> str:
    """The first duration that both planned and corrective rows record."""
    rows, planned = ledger.rows, _is_planned(ledger.rows)
    for column in ("labour_hours", "ttr", "lost"):
        recorded = rows[column] > 0
        if (recorded & planned).any() and (recorded & rows["failure"]).any():
            return column
    return ""


def _of_rows(ledger: Ledger, hours_from: str) -> dict[str, Entries]:
    rows = ledger.rows
    planned, failure = _is_planned(rows), rows["failure"]
    hours = rows[hours_from] * rows["count"] if hours_from else rows["cost"] * np.nan
    # A stated total holds the lost production, unless it is too small to.
    direct = rows["cost"] - rows["production_cost"].fillna(0)
    amounts = {
        "interventions": rows["count"],
        "cost": rows["cost"],
        "direct_cost": direct.where(direct >= 0, rows["cost"]),
        "stated_production": rows["production_cost"],
        "planned_cost": rows["cost"].where(planned),
        "planned_hours": hours.where(planned),
        "corrective_hours": hours.where(failure),
    }
    return _dated(ledger, rows[["machine"]].assign(start=stop_starts(rows)), amounts)


def stop_starts(rows: pd.DataFrame) -> pd.Series:
    """A row belongs to the period in which its stop began."""
    return rows.groupby("stop")["start"].transform("first")


def _of_downtime(ledger: Ledger) -> dict[str, Entries]:
    """A stop is shared between the periods that it covers, but one of a list has only its date."""
    rows, plant = ledger.rows, ledger.history.plant
    listed = (rows["clock"] == GIVEN).to_numpy()
    start = CONTINUOUS.to_hours(rows["start"])
    since, until = (np.where(listed, start, rows[end]) for end in ("lost_since", "lost_until"))
    line, working = ledger.groups_of(rows), (rows["clock"] == WORKING).to_numpy()
    lost = rows["lost"] * rows["count"]
    rate = plant.production_loss_rate if plant and plant.production_loss_rate else np.nan
    amounts = {
        "downtime": lost,
        "lost_to_failures": lost.where(rows["failure"]),
        "priced_production": rate * lost.where(rows["failure"] & rows["production_cost"].isna()),
    }
    return {
        name: Entries.lasting(line, _floats(amount), since, until, working)
        for name, amount in amounts.items()
    }


def _repeats_by(ledger: Ledger) -> str:
    failure = ledger.rows["failure"]
    for column in ("component", "mode", "cause"):
        if (ledger.rows[column][failure] != "").mean() >= _LABELLED:
            return column
    return ""


def _repeats(ledger: Ledger, by: str) -> dict[str, Entries]:
    """For each failure that can be told: whether its like ended within the days before, and the
    chance of that if they came at random."""
    stops = ledger.stops[["machine", "row", "start", "end", "failed", "by_month"]]
    stops = stops[stops["failed"] & ~stops["by_month"] & stops["start"].notna()]
    line, label = ledger.groups_of(stops), np.zeros(len(stops), dtype=np.int64)
    told = np.ones(len(stops), dtype=bool)
    if by:
        keys = keys_of(ledger.rows[by].set_axis(ledger.rows["id"]).reindex(stops["row"]))
        label, told = pd.factorize(keys)[0], (keys != "").to_numpy()
    start, end = (CONTINUOUS.to_hours(stops[edge]) for edge in ("start", "end"))
    order = np.lexsort([start, label, line])
    alike = Groups.numbered(pd.factorize((line * (label.max(initial=0) + 1) + label)[order])[0])
    repeated, others = np.empty((2, len(stops)))
    others[order] = alike.count()[alike.of] - 1
    repeated[order] = start[order] - alike.previous(end[order]) <= 24 * REPEAT_DAYS
    days = ((ledger.machines["end"] - ledger.machines["start"]).dt.days + 1).to_numpy()
    found = {
        "repeats": repeated,
        "repeats_by_chance": -np.expm1(-REPEAT_DAYS * others / days[line]),
    }
    return {
        name: Entries.dated(line, np.where(told, values, np.nan), start)
        for name, values in found.items()
    }


def routine_jobs(ledger: Ledger, tasks: list[PlannedTask]) -> Entries:
    """On the day that each job of the plan fell due: 1 if it was done on time, else 0.

    They are not in the book, since a stored plant's tasks can change while its ledger does not.
    """
    jobs = [
        (task.machine, day, on_time)
        for task in tasks
        for on_time, days in ((1, task.due_days.on_time), (0, task.due_days.missed))
        for day in days
    ]
    machine, day, on_time = np.array(jobs, dtype=np.int64).reshape(-1, 3).T
    hours = CONTINUOUS.to_hours(day.astype("datetime64[D]"))
    return Entries.dated(
        ledger.machines.index.get_indexer(machine), on_time.astype(np.float64), hours
    )
