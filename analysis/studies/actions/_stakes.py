"""From the rows that show a problem to its action, with what it puts at stake in a year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._record import YEAR, Record
from analysis.studies.ledger.groups import Table, take

_AT_STAKE = ("day", "stop", "hours", "money")
_LEADING = 0.5  # of an action's rows, for a mode to be named


@dataclass(frozen=True)
class Problem:
    """`rows` are lines of `Record.failures`. `share` of those `at_stake` could be spared."""

    kind: ActionKind
    rows: pd.DataFrame
    at_stake: pd.DataFrame
    evidence: str
    advice: str
    share: float = 1.0
    of_a_fault: bool = False
    task: str = ""


def action_of(record: Record, problem: Problem) -> Action:
    """The stakes are those of the last year, and are never scaled up from a shorter record."""
    rows, machines = problem.rows, record.ledger.machines
    line = int(rows["machine"].iat[0])
    at_stake = {name: problem.at_stake[name].to_numpy() for name in _AT_STAKE}
    lately = take(at_stake, at_stake["day"] >= record.end - YEAR)
    component, mode = labels_of(rows) if problem.of_a_fault else ("", "")
    return Action(
        problem.kind,
        int(machines.index[line]),
        *record.codes_and_names[line],
        problem.evidence,
        problem.advice,
        component,
        mode,
        problem.task,
        hours=usual_total(lately, "hours", problem.share),
        money=usual_total(lately, "money", problem.share),
        failures=problem.share * len(set(lately["stop"].tolist())),
        rows=tuple(rows["id"].tolist()),
    )


def usual_total(rows: pd.DataFrame | Table, amount: str, share: float = 1.0) -> float | None:
    """The worst day counts no more than the next: one giant invoice does not come every year."""
    values = np.asarray(rows[amount])
    known = ~np.isnan(values)
    _days, day = np.unique(np.asarray(rows["day"])[known], return_inverse=True)
    by_day = np.sort(np.bincount(day, values[known]))
    if by_day.size > 1:
        by_day[-1] = by_day[-2]
    total = float(by_day.sum())
    return share * total if total > 0 else None


def labels_of(rows: pd.DataFrame) -> tuple[str, str]:
    """The component and the mode of one fault's rows. Of several modes, only one that leads."""
    component = rows["component"].mode().iat[0]
    modes = rows["mode"].value_counts()
    if component and modes.iat[0] < _LEADING * len(rows):
        return component, ""
    return component, str(modes.index[0])
