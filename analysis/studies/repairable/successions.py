"""A ledger's lives laid end to end, as the statistics of repaired machines take them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.repairable.power_law import best_log_likelihood
from analysis.stats.repairable.recurrences import Recurrences
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.groups import Groups, Table, either, take

# A list counts as sorted if no more than this share of its steps go the other way.
_STRAY_STEPS = 0.1
# The log-likelihood by which the data must speak against a renewal that the plant declares.
_OVERRULED = 2.0


def in_time_order(ledger: Ledger) -> Flags:
    """The ledger's `ordered`, less lists that are nearly sorted or set suspensions apart.

    Failures dated by month have no order within it, and their even gaps would pass for a trend.
    """
    listed = ledger.life_table[ledger.life_table["end"].isna()]

    def count(which: pd.Series) -> pd.Series:
        return which.groupby(listed["machine"]).sum().reindex(ledger.machines.index, fill_value=0)

    step = listed[listed["failed"]].groupby("machine")["time"].diff()
    up, down = count(step > 0), count(step < 0)
    is_sorted = (up + down > 0) & (np.minimum(up, down) <= _STRAY_STEPS * (up + down))
    turns = count(listed["failed"].astype(int).groupby(listed["machine"]).diff().abs())
    set_apart = (turns == 1) & (count(~listed["failed"]) > 1)
    ordered = ledger.machines["ordered"] & ~ledger.machines["by_month"]
    return (ordered & ~is_sorted & ~set_apart).to_numpy(dtype=bool)


def failures_by_age(ledger: Ledger, ordered: Flags) -> Recurrences:
    """Counted from the window's start, for the `ordered` machines."""
    lives = _lives(ledger, ordered)
    return _recurrences(lives["age"], lives["failed"], lives["group"], ordered.size)


def _since_first_record(ledger: Ledger, history: Recurrences) -> Recurrences:
    """That a machine ran before its first record is assumed, and no trend may rest on that."""
    before = _age_at_first_record(ledger, history)
    ages = np.maximum(history.age - before[history.machine], 0)
    return Recurrences.of(ages, history.end - before, machine=history.machine)


def _within_spells(
    ledger: Ledger, history: Recurrences, spells: Sequence[tuple[pd.Timestamp, pd.Timestamp]]
) -> Recurrences:
    """Each spell of each machine as a machine of its own, in the real machine's group.

    A list with no dates lies in none of them, and is kept whole as one more.
    """
    machines, before = history.end.size, _age_at_first_record(ledger, history)
    undated = ledger.machines.index.isin(ledger.stops["machine"][ledger.stops["start"].isna()])
    bounds = [(np.zeros(machines), history.end * undated)]
    for spell in spells:
        since, until = (np.clip(_age_on(ledger, date), before, history.end) for date in spell)
        bounds.append((since, np.where(undated, since, until)))
    ages, owners = [], []
    for rank, (since, until) in enumerate(bounds):
        own = (history.age > since[history.machine]) & (history.age <= until[history.machine])
        ages.append((history.age - since[history.machine])[own])
        owners.append(history.machine[own] + rank * machines)
    ends = np.concatenate([until - since for since, until in bounds])
    cut = Recurrences.of(np.concatenate(ages), ends, machine=np.concatenate(owners))
    return replace(cut, group=np.tile(np.arange(machines), len(bounds)), groups=machines)


def _age_at_first_record(ledger: Ledger, history: Recurrences) -> Floats:
    lines, machines = ledger.stretches, ledger.machines
    by_machine = Groups(ledger.groups_of(lines), len(machines))
    before = by_machine.pick(lines["age"].to_numpy(), ~lines["given"].to_numpy(), 0.0)
    return np.minimum(np.where(machines["new"], 0, before), history.end)


def _age_on(ledger: Ledger, date: pd.Timestamp) -> Floats:
    """Each machine's up time at that date. A life that spans it is shared out evenly."""
    lives = ledger.life_table
    to_come = ((lives["end"] - date) / (lives["end"] - lives["start"])).clip(0, 1)
    ages = (lives["age"] - lives["time"] * to_come).where(lives["start"] < date)
    ages = ages.mask(lives["end"] <= date, lives["age"])
    return either(Groups(ledger.groups_of(lives), len(ledger.machines)).max(ages.to_numpy()), 0)


def cycles_of(ledger: Ledger, ordered: Flags, history: Recurrences) -> tuple[Recurrences, Floats]:
    """`history` cut at the renewals that its failures bear out, and the age since the last one."""
    lives, stops = _lives(ledger, ordered), ledger.stretches
    renews = np.isin(lives["row"], stops["row"].to_numpy()[stops["renewed"] & stops["inside"]])
    if_renewed = best_log_likelihood(_cut(lives, renews, ordered.size))
    renews &= ~(best_log_likelihood(history) - if_renewed > _OVERRULED)[lives["group"]]
    renewed_at = Groups(lives["group"][renews], ordered.size).max(lives["age"][renews])
    return _cut(lives, renews, ordered.size), history.end - either(renewed_at, 0)


def _lives(ledger: Ledger, ordered: Flags) -> Table:
    table, group = ledger.life_table, ledger.groups_of(ledger.life_table)
    lives = {name: table[name].to_numpy() for name in ("time", "age", "failed", "row")}
    order = np.argsort(group, kind="stable")
    return take(lives | {"group": group}, order[ordered[group[order]]])


def _recurrences(age: Floats, failed: Flags, machine: Ints, machines: int) -> Recurrences:
    """From the ages at which lives ended."""
    end = either(Groups(machine, machines).max(age), 0)
    return Recurrences.of(age[failed], end, machine=machine[failed])


def _cut(lives: Table, renews: Flags, machines: int) -> Recurrences:
    """Each stretch between two renewals as a machine of its own, in the real machine's group."""
    starts = Groups(lives["group"], machines).previous(renews, True)
    cycles = Groups.numbered(starts.cumsum() - 1)
    cut = _recurrences(cycles.running_sum(lives["time"]), lives["failed"], cycles.of, cycles.size)
    return replace(cut, group=lives["group"][starts], groups=machines)
