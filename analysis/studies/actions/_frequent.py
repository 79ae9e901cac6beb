"""Faults and machines that fail too often: for their kind, or for their own past."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats._screening.places import NEVER, discoveries
from analysis.stats._screening.rates import MONTH, above_their_like, beyond, rises
from analysis.studies.actions import _words as words
from analysis.studies.actions._action import ActionKind
from analysis.studies.actions._record import YEAR
from analysis.studies.actions._searched import LEVEL, Searched
from analysis.studies.actions._stakes import Problem
from analysis.studies.ledger.selection import keys_of

_TIMES = 2.5  # parts are unequal: only this much more than the ordinary is no accident
_REPEAT_DAYS = 30  # the trade's usual limit for calling a failure a repeat
_SHORTEST, _FEWEST_PEERS = 180, 2  # days; of two machines, one is often the other's standby
_NUMBERING = re.compile(r"(n[°o]\.?|#|-)?\d{1,3}$")


def peculiar_faults(faults: Searched) -> Iterator[Problem]:
    """Faults that come back within a month on one machine, and are rare on the others."""
    places = faults.places
    counts, machine, fault = places.counts, places.machine, faults.fault
    beside = np.bincount(machine, counts)[machine] - counts
    # The count of the fault that an ordinary failure belongs to, which stray labels do not lower.
    ordinary = (np.bincount(machine, counts**2)[machine] - counts**2) / np.maximum(beside, 1)
    # What it would count with the share that it has of the other machines' failures.
    same_fault = np.bincount(fault, counts)[fault] - counts
    other_faults = counts.sum() - counts - beside - same_fault
    elsewhere = beside * (same_fault + 1) / np.maximum(other_faults, 1)
    expected = np.maximum.reduce([ordinary, elsewhere, faults.at_mean_rate])
    p_value = beyond(counts / faults.dispersion, expected / faults.dispersion, _TIMES)
    soon = places.count(places.gaps <= _REPEAT_DAYS)
    kept = discoveries(p_value, faults.testable, LEVEL) & faults.alive & (2 * soon >= counts)
    for place in np.flatnonzero(kept).tolist():
        rows = faults.rows_of(place)
        days = int(faults.record.activity.days(machine[place], 0, NEVER))
        evidence = words.peculiar(counts[place], days, expected[place])
        share = 1 - expected[place] / counts[place]
        advice = words.find_the_cause(of_a_fault=True)
        yield Problem(ActionKind.REPEAT_FAILURES, rows, rows, evidence, advice, share, True)


def worsening(machines: Searched, months: int) -> Iterator[Problem]:
    record = machines.record
    found = rises(machines.places, record.end, months, machines.testable)
    kept = discoveries(found.p_value, machines.testable, LEVEL) & machines.alive
    for line in np.flatnonzero(kept).tolist():
        rows = machines.rows_of(line)
        rows = rows[rows["day"] >= record.end - MONTH * found.months[line]]
        seen, expected = found.seen[line], found.expected[line]
        evidence = words.worsening(seen, int(found.months[line]), expected)
        advice = words.find_what_changed()
        yield Problem(ActionKind.WORSENING, rows, rows, evidence, advice, 1 - expected / seen)


def worse_than_their_like(machines: Searched) -> Iterator[Problem]:
    places, record = machines.places, machines.record
    described = record.ledger.machines
    family = keys_of(described["family"].fillna(""))
    name = keys_of(described["name"].fillna("")).str.replace(_NUMBERING, "", regex=True)
    like = family.where((family != "") | (name == ""), "|" + name)
    # A machine with no row at all may be a spare, or only an entry in the register.
    logged = described["interventions"].to_numpy() > 0
    lines = np.flatnonzero((like != "").to_numpy() & logged & (places.exposure > 0))
    if not lines.size:
        return
    counts, exposure = places.counts[lines], places.exposure[lines]
    group = pd.factorize(like.iloc[lines])[0]
    found = above_their_like(counts, exposure, machines.dispersion[lines], group)
    testable = machines.testable[lines] & (found.peers >= _FEWEST_PEERS)
    testable &= record.activity.days(lines, 0, NEVER) >= _SHORTEST
    expected = found.usual * record.activity.between(lines, record.end - YEAR, record.end)
    kept = discoveries(found.p_value, testable, LEVEL) & machines.alive[lines]
    for at in np.flatnonzero(kept & (machines.lately[lines] >= 2 * expected)):
        line = lines[at]
        rows = machines.rows_of(line)
        days = int(record.activity.days(line, 0, NEVER))
        usual = found.usual[at] * exposure[at]
        evidence = words.unlike(counts[at], days, int(found.peers[at]), usual)
        share = 1 - expected[at] / machines.lately[line]
        yield Problem(ActionKind.WORSE_THAN_LIKE, rows, rows, evidence, words.compare(), share)
