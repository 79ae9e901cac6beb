"""Which routine a stored task stands for, and which rows of the history tick it off."""

import hashlib
import math
import re
from collections.abc import Sequence

import pandas as pd

from analysis.models.task import Task
from analysis.studies.tasks._routines import Routine
from analysis.studies.tasks._texts import same_job, without_references, words_of
from equipment.columns import label_key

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


def ticking_rows(task: Task, planned: pd.DataFrame, alone: bool) -> pd.DataFrame:
    """Among its machine's `planned` rows that belong to no other task's routine.

    A row with no text can only be told to be the job of a task that is `alone` on its machine,
    or that was made from such rows.
    """
    texts = [text for text in planned["text"].unique() if _names(task, text)]
    ticks, blank, was = planned["text"].isin(texts), planned["text"] == "", task.routine
    if was and not was["text"]:
        same_part = planned["part"] == label_key(was["component"])
        ticks |= blank & (planned["kind"] == was["kind"]) & same_part
    elif alone and blank.any() and not _is_a_round(task):
        ticks |= blank & planned["part"].isin(["", label_key(task.component)])
    return planned[ticks]


def replaces_a_part(task: Task) -> bool:
    """Such a task is also done when the part is replaced after a failure."""
    return bool(task.component and _REPLACING.search(task.name.casefold()))


def _is_a_round(task: Task) -> bool:
    """Of readings: they tick it off themselves."""
    return task.pk is not None and task.measuring_points.exists()


def _names(task: Task, text: str) -> bool:
    names = (without_references(task.name), (task.routine or {}).get("text", ""))
    return bool(text) and any(same_job(name, text) for name in names)
