"""A task as the plan holds it, wherever it comes from, and a list of them."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from analysis.models.task import Origin
from analysis.stats._rhythm import YEAR
from analysis.studies.tasks._dates import Outlook, Standing
from analysis.studies.tasks._keeping import DueDays, Timekeeping, counted
from analysis.studies.tasks._planned import date_of
from analysis.studies.tasks._routines import Routine


@dataclass(frozen=True)
class PlannedTask:
    """`key` names it among its machine's tasks; `code` and `name` are the machine's.

    `stored` is the id of its `Task`, if it has one. One that is `decided` takes its interval
    from the machine's `Decision`. `every` is the interval in words, and `days` in calendar days.
    `done` has the days on which it was done, by the history's `rows` or by a mark.
    """

    key: str
    machine: int
    code: str
    name: str
    task: str
    component: str
    origin: str
    every: str
    days: float | None
    trade: str
    hours: float | None
    cost: float | None
    standing: Standing = field(repr=False, compare=False)
    done: tuple[datetime.date, ...] = field(repr=False)
    due_days: DueDays = field(repr=False)
    rows: tuple[int, ...] = field(default=(), repr=False)
    instructions: str = ""
    stored: int | None = None
    decided: bool = False
    routine: Routine | None = field(default=None, repr=False)

    @property
    def origin_text(self) -> str:
        return str(Origin(self.origin).label)

    @property
    def required(self) -> bool:
        """By the maker or by law: no advice may drop it or space it out."""
        return self.origin in (Origin.MAKER, Origin.STATUTORY)

    @property
    def last(self) -> datetime.date | None:
        return self.done[-1] if self.done else None

    @cached_property
    def kept(self) -> Timekeeping:
        return counted([self.due_days], None, None)

    @property
    def yearly_cost(self) -> float | None:
        """If every job is done."""
        return self._a_year(self.cost)

    @property
    def yearly_hours(self) -> float | None:
        return self._a_year(self.hours)

    def _a_year(self, amount: float | None) -> float | None:
        return None if amount is None or not self.days else amount * YEAR / self.days


@dataclass(frozen=True)
class TaskPlan:
    """`tasks` come by machine code, the most frequent first.

    `unsteady` are the machines that had planned jobs in the history's last year, and yet no task.
    `covered` is the share of the history's last year of planned rows that belong to a task.
    """

    tasks: list[PlannedTask]
    outlook: Outlook
    currency: str = ""
    planned_rows: int = 0
    unsteady: int = 0
    unrecorded: tuple[tuple[int, int], ...] = ()
    covered: float | None = None

    @property
    def today(self) -> datetime.date:
        return date_of(self.outlook.today)

    @property
    def known_until(self) -> datetime.date | None:
        return None if self.outlook.known is None else date_of(self.outlook.known)

    @cached_property
    def late(self) -> list[PlannedTask]:
        """Those known to be late now: statutory ones first, then the longest overdue."""
        found = [one for one in self.tasks if one.standing.late and one.standing.pending]
        return sorted(found, key=lambda one: (one.origin != Origin.STATUTORY, -one.standing.late))

    @cached_property
    def were_late(self) -> list[PlannedTask]:
        """When an old history ended. Nobody knows what has become of them."""
        return [one for one in self.tasks if one.standing.late and not one.standing.pending]

    @cached_property
    def by_machine(self) -> dict[int, list[PlannedTask]]:
        found: dict[int, list[PlannedTask]] = {}
        for task in self.tasks:
            found.setdefault(task.machine, []).append(task)
        return found

    @cached_property
    def trades(self) -> list[str]:
        return sorted({one.trade for one in self.tasks} - {""})

    def of_machine(self, machine: int) -> list[PlannedTask]:
        return self.by_machine.get(machine, [])

    def only(self, tasks: Iterable[PlannedTask]) -> "TaskPlan":
        return replace(self, tasks=list(tasks), unsteady=0, covered=None)
