"""Runs the searches from the most precise to the broadest. A row serves one action only."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from analysis.stats._screening.rates import MONTH
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._chronic import chronic_losses
from analysis.studies.actions._frequent import (
    peculiar_faults,
    worse_than_their_like,
    worsening,
)
from analysis.studies.actions._record import YEAR, Record, record_of
from analysis.studies.actions._replacing import machine_replacements, part_replacements
from analysis.studies.actions._returning import after_routines, repeats
from analysis.studies.actions._searched import Searched
from analysis.studies.actions._stakes import Problem, action_of
from analysis.studies.actions._waiting import waiting
from analysis.studies.ledger import Ledger
from analysis.studies.parts import worn_parts
from analysis.studies.policy import Overrides, Recommendation, recommend_fleet
from analysis.studies.tasks import routines_of

EVIDENCE_DAYS = 3 * YEAR  # what is older says little of the machine as it is today


def actions_of(ledger: Ledger, overrides: Overrides | None = None) -> tuple[Action, ...]:
    """The largest stake first. For part of a file, the whole file still says what chance is."""
    whole, typed = ledger.whole or ledger, overrides or Overrides()
    found = search(whole, recommend_fleet(whole, typed), overrides)
    if whole is ledger:
        return found
    asked = set(ledger.rows.loc[ledger.rows["failure"], "id"].tolist())
    return tuple(action for action in found if not asked.isdisjoint(action.rows))


def search(
    ledger: Ledger, advice: Mapping[int, Recommendation], overrides: Overrides | None = None
) -> tuple[Action, ...]:
    """`advice` is the plan's, by machine."""
    record = record_of(ledger)
    if record is None:
        return ranked(ledger, machine_replacements(ledger, None, advice))
    record = record.since(record.end - EVIDENCE_DAYS)
    found = _Found(record)

    found.add_problems(after_routines(Searched.machines(record, found.left()), routines_of(ledger)))
    for action in part_replacements(record, worn_parts(ledger, overrides)):
        found.add(action)
    faults = Searched.faults(record, found.left())
    for problems in (repeats, chronic_losses, peculiar_faults):
        found.add_problems(problems(faults) if len(faults.rows) else ())

    sorts = Searched.sorts(record, found.left())
    found.add_problems(chronic_losses(sorts) if len(sorts.rows) else ())

    # What a machine's faults leave unexplained gets one action at most.
    of_faults = list(found.actions)
    repeating = {one.machine for one in of_faults if one.kind == ActionKind.REPEAT_FAILURES}
    machines = Searched.machines(record, found.left())
    broad = [
        *machine_replacements(ledger, record, advice),
        *found.worded(worsening(machines, EVIDENCE_DAYS // MONTH)),
        *(one for one in found.worded(repeats(machines)) if one.machine not in repeating),
        *found.worded(waiting(machines)),
        *found.worded(worse_than_their_like(machines)),
        *found.worded(chronic_losses(machines)),
    ]
    named = set()
    for action in broad:
        if action.machine not in named and found.add(action):
            named.add(action.machine)
    return ranked(ledger, found.actions)


class _Found:
    """The actions so far, and the rows that they stand on."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.actions: list[Action] = []
        self.taken: set[int] = set()
        self.keys: set[str] = set()

    def add(self, action: Action) -> bool:
        """Unless most of its rows, or its part, have an action already."""
        if 2 * len(self.taken.intersection(action.rows)) > len(action.rows):
            return False
        if action.component and action.key in self.keys:
            return False
        self.keys.add(action.key)
        self.actions.append(action)
        self.taken.update(action.rows)
        return True

    def add_problems(self, problems: Iterable[Problem]) -> None:
        for action in self.worded(problems):
            self.add(action)

    def worded(self, problems: Iterable[Problem]) -> list[Action]:
        return [action_of(self.record, problem) for problem in problems]

    def left(self) -> pd.DataFrame:
        failures = self.record.failures
        return failures[~failures["id"].isin(np.fromiter(self.taken, np.int64))]


def ranked(ledger: Ledger, actions: Iterable[Action]) -> tuple[Action, ...]:
    """By money, else by hours, each as a share of the plant's last year; then by failures."""
    record, totals = record_of(ledger), {"money": 1.0, "hours": 1.0}
    if record is not None:
        totals = record.last_year[["money", "hours"]].sum().to_dict()

    def rank(action: Action) -> tuple[float, float, str, str]:
        share = 0.0
        if action.money and totals["money"] > 0:
            share = action.money / totals["money"]
        elif action.hours and totals["hours"] > 0:
            share = action.hours / totals["hours"]
        return -share, -action.at_stake, action.code, action.key

    return tuple(sorted(actions, key=rank))
