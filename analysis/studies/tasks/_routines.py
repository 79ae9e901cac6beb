"""Today's routines: the planned jobs that a history shows to come back at a steady interval."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.stats._rhythm import YEAR
from analysis.stats.lives import Floats, Ints
from analysis.studies.ledger import Ledger
from analysis.studies.tasks._keeping import DueDays, counted, due_days
from analysis.studies.tasks._planned import date_of, planned_rows, recorded_until, unrecorded
from analysis.studies.tasks._series import steady_series
from analysis.studies.tasks._texts import subject_of
from equipment.kinds import Kind

_Rows = dict[str, np.ndarray]  # the columns of one series, by date
_ONE_OFF = 10  # times the usual amount: an invoice, or an order left open
_READ = ("id", "machine", "kind", "component", "day", "cost", "hours", "text")


@dataclass(frozen=True)
class Routine:
    """`code` and `name` are its machine's. `days` is its real interval.

    `text` is the usual text of its `rows`, or "" where only their rhythm tells them apart.
    `dates` are the days on which it was done. `kept` is the share of its jobs done on time.
    `cost` and `hours` are those of one job; the yearly ones count only the jobs really done.
    """

    machine: int
    code: str
    name: str
    task: str
    component: str
    days: float
    kept: float | None
    cost: float | None
    hours: float | None
    yearly_cost: float | None
    yearly_hours: float | None
    last: datetime.date
    kind: str
    text: str
    dates: tuple[datetime.date, ...] = field(repr=False)
    rows: tuple[int, ...] = field(repr=False)
    due_days: DueDays = field(repr=False)


def routines_of(ledger: Ledger) -> list[Routine]:
    """By machine code, the most frequent first. Those that have stopped are left out."""
    if ledger.whole:  # like machines vouch for each other's rhythm
        machines = set(ledger.machines.index)
        return [one for one in routines_of(ledger.whole) if one.machine in machines]
    key = ("routines", get_language())
    if key not in ledger.memo:
        found = _recognised(ledger)
        ledger.memo[key] = sorted(found, key=lambda one: (one.code, one.days, one.task))
    return list(ledger.memo[key])


def _recognised(ledger: Ledger) -> Iterator[Routine]:
    rows, until = planned_rows(ledger), recorded_until(ledger)
    if rows.empty or until is None:
        return
    machines, silences = ledger.machines, unrecorded(ledger)
    retired = set(machines.index[machines["retired"] <= pd.Timestamp(date_of(until))])
    codes, names = machines["code"].to_dict(), machines["name"].to_dict()
    columns = {name: rows[name].to_numpy() for name in _READ}
    by_machine = defaultdict(list)
    if "steady series" not in ledger.memo:  # the same in every language
        ledger.memo["steady series"] = list(steady_series(rows))
    for lines, days in ledger.memo["steady series"]:
        own = {name: column[lines] for name, column in columns.items()}
        by_machine[int(own["machine"][0])].append((own, days))
    for machine in by_machine.keys() - retired:
        for own, days in by_machine[machine]:
            done = _done_days(own, days, by_machine[machine])
            if until - done[-1] <= 2.5 * days + 21:
                yield _routine(own, done, days, until, silences, codes[machine], names[machine])


def _done_days(own: _Rows, days: float, others: list[tuple[_Rows, float]]) -> Ints:
    """A 1000-hour service stands for the 250-hour one whose place it takes."""
    done, text = np.unique(own["day"]), own["text"][0]
    for other, longer in others:
        if text and longer > 1.5 * days and subject_of(other["text"][0]) == subject_of(text):
            larger = np.unique(other["day"])
            apart = np.abs(larger[:, None] - done).min(axis=1) > 0.6 * days
            done = np.union1d(done, larger[apart & (larger > done[0])])
    return done


def _routine(
    own: _Rows,
    done: Ints,
    days: float,
    until: int,
    silences: list[tuple[int, int]],
    code: str,
    name: str,
) -> Routine:
    since = min(_present_pace(done, days), own["day"][-1])
    own = {name: column[own["day"] >= since] for name, column in own.items()}
    done = done[done >= since]
    due = due_days(done.tolist(), days, until, silences)
    job = np.cumsum(np.diff(own["day"], prepend=own["day"][0]) >= 0.3 * days, dtype=np.int64)
    cost, hours = _of_one_job(own["cost"], job), _of_one_job(own["hours"], job)
    unknown = sum(end - start for start, end in silences if done[0] <= start and end <= done[-1])
    watched = done[-1] - done[0] - unknown
    a_year = YEAR / max(days, watched / max(1, job[-1]))
    kind, text, component = (_most_of(own[name]) for name in ("kind", "text", "component"))
    return Routine(
        machine=int(own["machine"][0]),
        code=code,
        name=name,
        task=text or _unnamed(kind),
        component=component,
        days=days,
        kept=counted([due], None, None).share,
        cost=cost,
        hours=hours,
        yearly_cost=cost and cost * a_year,
        yearly_hours=hours and hours * a_year,
        last=date_of(done[-1]),
        kind=kind,
        text=text,
        dates=tuple(done.astype("datetime64[D]").tolist()),
        rows=tuple(own["id"].tolist()),
        due_days=due,
    )


def _present_pace(done: Ints, days: float) -> int:
    """The day from which the job has had this interval: after five gaps in a row of another."""
    other = np.abs(np.diff(done) / days - 1) > 0.4
    if other.size < 8:
        return int(done[0])
    runs = np.flatnonzero(np.convolve(other, np.ones(5), "valid")[:-3] == 5)
    return int(done[runs[-1] + 5] if runs.size else done[0])


def _of_one_job(amounts: Floats, job: Ints) -> float | None:
    """The mean over the jobs that give one, but for one-off amounts. Only zeros mean unknown."""
    known = np.isfinite(amounts)
    sums = np.bincount(job[known], amounts[known])[np.unique(job[known])]
    if not (sums > 0).any():
        return None
    positive = np.sort(sums[sums > 0])
    return max(0.0, float(sums[sums <= _ONE_OFF * positive[(positive.size - 1) // 2]].mean()))


def _most_of(labels: np.ndarray) -> str:
    """What over half of the rows say, if anything."""
    label, count = Counter(labels.tolist()).most_common(1)[0]
    return label if 2 * count > labels.size else ""


def _unnamed(kind: str) -> str:
    if kind in ("", Kind.PREVENTIVE):
        return _("Preventive job")
    return str(Kind(kind).label)
