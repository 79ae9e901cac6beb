"""Repairs that mostly wait: the machine stands still far longer than it is worked on."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats._screening.places import discoveries
from analysis.stats._tails import binomial_tail
from analysis.studies.actions import _words as words
from analysis.studies.actions._action import ActionKind
from analysis.studies.actions._record import YEAR
from analysis.studies.actions._searched import LEVEL, Searched
from analysis.studies.actions._stakes import Problem

_LEAST_WAIT = 1.0  # hours: nobody can be there much sooner
_FEWEST_LATELY = 3


def mostly_waited(rows: pd.DataFrame) -> pd.Series:
    return (rows["wait"] > rows["repair"]) & (rows["wait"] >= _LEAST_WAIT)


def waiting(machines: Searched) -> Iterator[Problem]:
    """A sign test against the rest of the plant. Where all wait, that is one problem."""
    record, size = machines.record, machines.places.machine.size
    timed = machines.rows.dropna(subset="wait").drop_duplicates(["machine", "day"])
    waited, machine = mostly_waited(timed).to_numpy(), timed["machine"].to_numpy()
    if not waited.any():
        return
    repairs, long = np.bincount(machine, minlength=size), np.bincount(machine, waited, size)
    recent = waited & (timed["day"].to_numpy() >= record.end - YEAR)
    current = machines.alive & (np.bincount(machine, recent, size) >= _FEWEST_LATELY)
    elsewhere = (long.sum() - long + 0.5) / (repairs.sum() - repairs + 1)
    p_value = binomial_tail(long, repairs, np.maximum(elsewhere, 0.5))
    kept = discoveries(p_value, machines.testable & (repairs > 0), LEVEL) & current

    everywhere = bool(binomial_tail(long.sum(), repairs.sum(), 0.5) < LEVEL / 10)
    candidates = current & machines.testable & (2 * long > repairs)
    if everywhere and not kept.any() and candidates.any():
        hours = np.bincount(machine, timed["wait"].to_numpy() * recent, size)
        kept[np.argmax(hours * candidates)] = True
    for line in np.flatnonzero(kept).tolist():
        rows = machines.rows_of(line)
        rows = rows[mostly_waited(rows)]
        evidence = words.waited(
            long[line], repairs[line], rows["wait"].median(), rows["repair"].median()
        )
        # Waiting costs hours. What the repairs cost would have been spent all the same.
        lost = rows.assign(hours=np.fmin(rows["wait"], rows["hours"]), money=np.nan)
        yield Problem(ActionKind.WAITING, rows, lost, evidence, words.cut_the_wait(everywhere))
