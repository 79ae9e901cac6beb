"""Which routine a stored task stands for, and which rows of the history tick it off."""

import hashlib
import math
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import pandas as pd

from analysis.models.task import Task
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from analysis.studies.tasks._planned import day_numbers, planned_rows
from analysis.studies.tasks._routines import Routine
from analysis.studies.tasks._texts import same_job, without_references, words_of
from equipment.columns import label_key
from equipment.kinds import Kind
from equipment.tagging import WorkDone

_REPLACING = re.compile(r"replac|remplac|chang|renew|renouvel")


def routine_key(routine: Routine) -> str:
    """Names a routine among those of its machine, in an address."""
    told = (words_of(routine.text), routine.kind, routine.component, round(routine.days))
    return "r" + hashlib.sha256(repr(told).encode()).hexdigest()[:10]


def as_recognised(routine: Routine) -> dict[str, str | float]:
    """What `Task.routine` keeps."""
    return {name: getattr(routine, name) for name in ("text", "kind", "component", "days")}


def routine_for(task: Task, days: float | None, routines: Sequence[Routine]) -> Routine | None:
    """Among its machine's `routines`: the one that it was made from, or that has its name."""
    was = task.routine or {}
    intervals = [each for each in (was.get("days"), days) if each]

    def distance(routine: Routine) -> float:
        return min((abs(math.log(routine.days / each)) for each in intervals), default=0.0)

    named = [one for one in routines if _names(task, one.text)]
    if not named and was and not was["text"]:
        unnamed = [one for one in routines if not one.text and distance(one) < math.log(1.5)]
        named = [one for one in unnamed if one.component == was["component"]] or unnamed
    return min(named, key=distance, default=None)


class Work(NamedTuple):
    """A row of the history. `part` is the key of its component."""

    id: int
    day: int
    kind: str
    part: str
    text: str


class Records:
    """The rows that can tick off the tasks of some `machines`."""

    def __init__(self, ledger: Ledger, machines: Collection[int]) -> None:
        planned, rows = planned_rows(ledger), ledger.history.rows
        self.planned = _by_machine(planned[planned["machine"].isin(machines)])
        rows = rows[rows["machine"].isin(machines) & rows["start"].notna()]
        rows = rows[(rows["work_done"] == WorkDone.REPLACED) | (rows["kind"] == Kind.REPLACEMENT)]
        self.replacements = _by_machine(
            rows.assign(day=day_numbers(rows["start"]), part=keys_of(rows["component"]), text="")
        )

    def ticks(
        self, task: Task, routine: Routine | None, others: Sequence[Routine], alone: bool
    ) -> list[Work]:
        """By date, the rows that show it done. Those of the machine's `others` routines do not.

        A row with no text is only taken for the job of a task that is `alone` on its machine, or
        that was made from such rows.
        """
        planned, part = self.planned[task.equipment_id], label_key(task.component)
        own, taken = set(routine.rows if routine else ()), {n for one in others for n in one.rows}
        texts = {text for text in {row.text for row in planned} if _names(task, text)}
        free = [row for row in planned if row.id not in taken]
        found = [row for row in free if row.id in own or row.text in texts]
        blank, was = [row for row in free if not row.text], task.routine
        if was and not was["text"]:
            like = was["kind"], label_key(was["component"])
            found += [row for row in blank if (row.kind, row.part) == like]
        elif alone and blank and not _is_a_round(task):
            found += [row for row in blank if row.part in ("", part)]
        if part and _REPLACING.search(task.name.casefold()):  # a repair renews the part too
            found += [row for row in self.replacements[task.equipment_id] if row.part == part]
        return sorted({row.id: row for row in found}.values(), key=lambda row: row.day)


def _by_machine(rows: pd.DataFrame) -> dict[int, list[Work]]:
    found = defaultdict(list)
    columns = (rows[name].tolist() for name in ("machine", *Work._fields))
    for machine, *values in zip(*columns, strict=True):
        found[machine].append(Work(*values))
    return found


def _is_a_round(task: Task) -> bool:
    """Of readings: they tick it off themselves."""
    return task.pk is not None and task.measuring_points.exists()


def _names(task: Task, text: str) -> bool:
    names = (without_references(task.name), (task.routine or {}).get("text", ""))
    return bool(text) and any(same_job(name, text) for name in names)
