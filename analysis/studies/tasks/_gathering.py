"""Puts routines, stored tasks and decided jobs into one plan, each job once."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

import numpy as np
import pandas as pd

from analysis.models.task import Origin, Task
from analysis.studies.ledger import Ledger, plant_ledger
from analysis.studies.ledger.meters import Meter, meters_of
from analysis.studies.plan import Line
from analysis.studies.plan.schedule import Job
from analysis.studies.tasks._dates import Outlook, standing_of
from analysis.studies.tasks._decided import decided_task
from analysis.studies.tasks._keeping import DueDays, due_days, grace
from analysis.studies.tasks._matching import (
    Records,
    Work,
    routine_for,
    routine_key,
)
from analysis.studies.tasks._pace import Pace, calendar_pace, pace_of
from analysis.studies.tasks._planned import (
    date_of,
    day_number,
    planned_rows,
    recorded_until,
    unrecorded,
)
from analysis.studies.tasks._routines import Routine, routines_of
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan
from analysis.studies.tasks._trades import trade_of
from equipment.history import History
from equipment.models import Plant

_FEW_MACHINES = 500  # a query can name so many


@dataclass(frozen=True)
class Stored:
    """What people have added to a plant's history. `marks` are by task, the others by machine."""

    tasks: dict[int, list[Task]] = field(default_factory=dict)
    marks: dict[int, list[datetime.date]] = field(default_factory=dict)
    decided: dict[int, tuple[Line, Job | None]] = field(default_factory=dict)


@dataclass(frozen=True)
class Recorded:
    """What a plan takes from a whole history. `planned` has each such row's id, machine and day."""

    routines: list[Routine]
    planned: pd.DataFrame
    silences: tuple[tuple[int, int], ...]
    until: int | None

    @classmethod
    def of(cls, ledger: Ledger) -> "Recorded":
        whole = ledger.whole or ledger
        planned = planned_rows(whole)[["id", "machine", "day"]]
        return cls(routines_of(ledger), planned, tuple(unrecorded(whole)), recorded_until(whole))


def gathered(history: History, recorded: Recorded, outlook: Outlook, stored: Stored) -> TaskPlan:
    """`history` need have no rows."""
    machines, routines = history.machines, defaultdict(list)
    for routine in recorded.routines:
        routines[routine.machine].append(routine)
    in_service = machines[~(machines["retired"] <= pd.Timestamp(date_of(outlook.today)))]
    with_tasks = in_service[in_service.index.isin([*routines, *stored.tasks, *stored.decided])]
    gatherer = _Gatherer(history, recorded.silences, outlook, stored)
    tasks = [
        task
        for machine in with_tasks.index.tolist()
        for task in gatherer.tasks_of(machine, routines[machine])
    ]
    tasks.sort(key=lambda one: (one.code, one.days or np.inf, one.task))
    planned = recorded.planned[recorded.planned["machine"].isin(in_service.index)]
    recent = planned[planned["day"] > (outlook.known or 0) - 365]
    covered = recent["id"].isin([row for task in tasks for row in task.rows])
    return TaskPlan(
        tasks,
        outlook,
        history.currency,
        planned_rows=len(planned),
        unsteady=recent["machine"][~recent["machine"].isin(with_tasks.index)].nunique(),
        unrecorded=recorded.silences,
        covered=float(covered.mean()) if covered.any() else None,
    )


class _Gatherer:
    def __init__(
        self,
        history: History,
        silences: tuple[tuple[int, int], ...],
        outlook: Outlook,
        stored: Stored,
    ) -> None:
        self.history, self.silences, self.outlook, self.stored = history, silences, outlook, stored

    def tasks_of(self, machine: int, routines: Sequence[Routine]) -> Iterator[PlannedTask]:
        stored, free = self.stored.tasks.get(machine, []), list(routines)
        own = [task for task in stored if task.decision_id is None]
        alone = len(own) == 1 and not routines and machine not in self.stored.decided
        for task in sorted(own, key=lambda task: task.routine is None):
            pace = self._pace(task)
            routine = routine_for(task, pace.days, free)
            if routine:
                free.remove(routine)
            if not task.removed:
                others = [one for one in routines if one is not routine]
                ticks = self._records.ticks(task, routine, others, alone)
                ticks = [row for row in ticks if row.day <= self.outlook.today]
                yield self._stored(task, pace, routine, ticks)
        if machine in self.stored.decided:
            # The decided interval takes the place of today's for renewing the machine.
            renewing = [one for one in free if one.kind in self.history.renewing_kinds]
            if len(renewing) == 1:
                free.remove(renewing[0])
            details = next((task for task in stored if task.decision_id), None)
            yield decided_task(*self.stored.decided[machine], details, self.outlook)
        yield from map(self._routine, free)

    def _routine(self, routine: Routine) -> PlannedTask:
        pace, today = calendar_pace(routine.days), self.outlook.today
        last = day_number(routine.last)
        due = last if last > today else pace.after(last)  # an order that is already dated
        judged_on = self.outlook.judged_on(imported=True, by_hand=False)
        return PlannedTask(
            key=routine_key(routine),
            machine=routine.machine,
            code=routine.code,
            name=routine.name,
            task=routine.task,
            component=routine.component,
            origin=Origin.ROUTINE.value,
            every=pace.text,
            days=routine.days,
            trade=trade_of(routine.text),
            hours=routine.hours,
            cost=routine.cost,
            standing=standing_of(due, pace.days, grace(routine.days), judged_on, self.outlook),
            done=routine.dates,
            due_days=routine.due_days,
            rows=routine.rows,
            routine=routine,
        )

    def _stored(
        self, task: Task, pace: Pace, routine: Routine | None, ticks: list[Work]
    ) -> PlannedTask:
        recorded = sorted({row.day for row in ticks})
        marks = map(day_number, self.stored.marks.get(task.pk, []))
        done = _merged(recorded, marks, pace.days or 0)
        due, by_hand = _due(task, pace, done), done[-1:] != recorded[-1:]
        created = day_number(task.created_at.date())
        if task.first_due and due == day_number(task.first_due):
            by_hand = True
        elif due and self.outlook.stale and not (by_hand or routine or task.routine):
            # It was no routine, so it cannot be supposed to have gone on since the history.
            due, by_hand = max(due, created), True
        judged_on = self.outlook.judged_on(bool(recorded), by_hand)
        # A routine's date is only what its habit suggests. Any other was set by someone.
        allowed = grace(pace.days or 0) if task.origin == Origin.ROUTINE else 0
        kept = DueDays()
        if pace.days:
            judged = [day for day in done if day >= _judged_from(task, pace.days, routine)]
            kept = due_days(judged, pace.days, max([judged_on, *done]), self.silences)
        return PlannedTask(
            key=str(task.pk),
            machine=task.equipment_id,
            code=task.equipment.code,
            name=task.equipment.name,
            task=task.name,
            component=task.component,
            origin=task.origin,
            every=pace.text,
            days=pace.days,
            trade=task.trade,
            hours=task.duration,
            cost=task.cost,
            standing=standing_of(due, pace.days, allowed, judged_on, self.outlook),
            done=tuple(map(date_of, done)),
            due_days=kept,
            rows=tuple(row.id for row in ticks),
            instructions=task.instructions,
            stored=task.pk,
            routine=routine,
        )

    def _pace(self, task: Task) -> Pace:
        if not task.interval or task.interval < 0:
            return Pace("", None)
        meter, unit = self._meters.get(task.equipment_id), task.equipment.meter_unit
        return pace_of(task.interval, task.unit, self.outlook.calendar, meter, unit)

    @cached_property
    def _ledger(self) -> Ledger:
        """It holds the machines that have stored tasks, which only a stored plant has."""
        plant, machines = cast(Plant, self.history.plant), list(self.stored.tasks)
        few = len(machines) <= min(_FEW_MACHINES, len(self.history.machines) // 10)
        return plant_ledger(plant, machines=machines if few else None)

    @cached_property
    def _records(self) -> Records:
        return Records(self._ledger, list(self.stored.tasks))

    @cached_property
    def _meters(self) -> dict[int, Meter]:
        """In their own units, which the ledger's are not."""
        return meters_of(self._ledger.history.only(list(self.stored.tasks)))


def _merged(recorded: list[int], marks: Iterable[int], days: float) -> list[int]:
    """A mark near a recorded job is that same job, now imported."""
    apart = [mark for mark in marks if all(abs(mark - day) > 0.3 * days for day in recorded)]
    return sorted([*recorded, *apart])


def _due(task: Task, pace: Pace, done: list[int]) -> int | None:
    if task.first_due and not (done and settles(date_of(done[-1]), task.first_due, pace.days)):
        return day_number(task.first_due)
    return pace.after(done[-1]) if done else day_number(task.created_at.date())


def settles(done: datetime.date, due: datetime.date, days: float | None) -> bool:
    """Whether a job was done late enough to be the one that was set for `due`."""
    return (due - done).days <= (days or 0) / 4


def _judged_from(task: Task, days: float, routine: Routine | None) -> float:
    """Earlier jobs are not held to an interval that nobody had set yet."""
    if routine and abs(routine.days / days - 1) < 0.1:
        return day_number(routine.dates[0])
    return day_number(task.created_at.date()) - days
