"""Which dates, and which failures, a study is about."""

import datetime
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags
from analysis.studies.ledger._part_work import leaves_in_place, renews_every_part, renews_its_part
from equipment.columns import label_key
from equipment.history import History
from equipment.kinds import Kind


@dataclass(frozen=True)
class Period:
    """From `start` up to, and not including, `end`. None leaves the choice to the history."""

    start: datetime.datetime | None = None
    end: datetime.datetime | None = None

    @classmethod
    def of_days(cls, first: datetime.date | None, last: datetime.date | None) -> "Period":
        """From the start of the first day to the end of the last."""
        midnight = datetime.time()
        return cls(
            datetime.datetime.combine(first, midnight) if first else None,
            datetime.datetime.combine(last + datetime.timedelta(1), midnight) if last else None,
        )


@dataclass(frozen=True)
class Scope:
    """One component, one failure mode, or both. Empty: every failure of the machine."""

    component: str = ""
    mode: str = ""


def keys_of(labels: pd.Series) -> pd.Series:
    """Each label without case, accents and spaces."""
    codes, distinct = pd.factorize(labels)
    keys = np.array([label_key(label) for label in distinct], dtype=object)
    return pd.Series(keys[codes], labels.index, dtype="str")


def _key_codes(labels: pd.Series) -> np.ndarray:
    """The same number for labels with the same key, and −1 for a blank one."""
    codes, distinct = pd.factorize(labels)
    keys = np.array([label_key(label) or None for label in distinct], dtype=object)
    return pd.factorize(keys)[0][codes]


def marks(history: History, scope: Scope) -> tuple[Flags, Flags]:
    """Which rows end a life in a failure, and which in a suspension."""
    rows, suspended = history.rows, history.rows["suspended"].to_numpy()
    corrective = rows["kind"].isin([Kind.CORRECTIVE.value]).to_numpy() & ~suspended
    renewal = rows["kind"].isin(history.renewing_kinds).to_numpy() | suspended
    if "of_whole" in rows:
        renewal = renewal & rows["of_whole"].to_numpy()
    if scope == Scope():
        return corrective, renewal

    component, failure = keys_of(rows["component"]).to_numpy(), corrective
    if scope.mode:
        failure = failure & (keys_of(rows["mode"]).to_numpy() == label_key(scope.mode))
    if scope.component:
        studied = component == label_key(scope.component)
        failure = failure & studied
    else:
        parts = pd.MultiIndex.from_arrays([rows["machine"], component])
        studied = (component != "") & parts.isin(parts[failure])
    # Repairing the studied part for another mode renews it; so does renewing the whole machine.
    of_part = renewal | corrective
    if scope.component:
        repaired = corrective & ~_passing(history, scope)
        of_part = repaired | renews_its_part(rows, renewal, corrective)
        renewal = renews_every_part(rows, renewal)
    renewal = (renewal & (component == "")) | (of_part & studied)
    return failure, renewal & ~failure


def _passing(history: History, scope: Scope) -> Flags:
    """The calls on the studied component that count as failures, but do not end its life."""
    rows = history.rows
    passing = np.zeros(len(rows), dtype=bool)
    if scope.component:
        studied = keys_of(rows["component"]).to_numpy() == label_key(scope.component)
        own = rows[studied]
        corrective = (own["kind"].isin([Kind.CORRECTIVE.value]) & ~own["suspended"]).to_numpy()
        passing[studied] = leaves_in_place(own, corrective, pd.factorize(own["machine"])[0])
    return passing


def as_one(history: History, root: int) -> History:
    """All the machines of `history` as the single machine `root`, which stops when any does.

    A part's renewal does not renew the whole, and a part's TBF or meter does not measure it.
    """
    rows, own = history.rows, history.rows["machine"] == root
    if not own.all():
        rows = rows.assign(machine=root, of_whole=own, tbf=np.nan, meter=rows["meter"].where(own))
    readings = history.readings[history.readings["machine"] == root]
    return replace(history, machines=history.machines.loc[[root]], rows=rows, readings=readings)
