"""Today's routines: the planned jobs that a history shows to come back at a steady interval."""

import datetime
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.stats._rhythm import YEAR, Series, extra_jobs, periods_of, shared_periods
from analysis.stats.lives import Floats, Ints
from analysis.studies.ledger import Ledger
from analysis.studies.tasks._keeping import DueDays, counted, due_days
from analysis.studies.tasks._planned import date_of, planned_rows, recorded_until, unrecorded
from analysis.studies.tasks._texts import words_of
from equipment.kinds import Kind

_DAYS_SPAN = 1 << 20  # to pack a series and a day into one number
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
    for lines, days in _rhythms(rows):
        own = {name: column[lines] for name, column in columns.items()}
        machine = int(own["machine"][0])
        if machine not in retired and until - own["day"][-1] <= 2.5 * days + 21:
            yield _routine(own, days, until, silences, codes[machine], names[machine])


def _rhythms(rows: pd.DataFrame) -> Iterator[tuple[Ints, float]]:
    """The lines of each steady series, and its interval: by text first, then by rhythm alone."""
    worded = rows["text"] != ""
    named = _steady(rows[worded], ["text"])
    yield from named
    # A text that comes back at random times is no routine, even mixed with others.
    rare = rows.groupby(["machine", "text"])["day"].transform("size") < 3
    left = _without(rows[~worded | rare], named)
    for labels in (["kind", "part"], ["kind"]):
        found = _steady(left, labels)
        yield from found
        left = _without(left, found)


def _without(rows: pd.DataFrame, found: list[tuple[Ints, float]]) -> pd.DataFrame:
    if not found:
        return rows
    return rows[~rows.index.isin(np.concatenate([lines for lines, _days in found]))]


def _steady(rows: pd.DataFrame, labels: list[str]) -> list[tuple[Ints, float]]:
    """Each machine's rows with the same `labels` are a series. It may hide a second, slower one."""
    if rows.empty:
        return []
    group = rows.groupby(["machine", *labels], sort=False).ngroup().to_numpy()
    day, count = rows["day"].to_numpy(), int(group.max()) + 1
    packed, job = np.unique(group * _DAYS_SPAN + day - day.min(), return_inverse=True)
    series = Series(packed // _DAYS_SPAN, packed % _DAYS_SPAN, count)
    peers = np.zeros(count, int)
    peers[group] = _peers(rows, labels[0])
    period = periods_of(series)
    period = np.where(np.isnan(period), shared_periods(series, peers), period)
    extra = extra_jobs(series, period)
    slower = periods_of(series.only(extra))
    second = extra[job] & (slower > 1.8 * period)[group]
    periods, group = np.concatenate([period, slower]), group + count * second
    order = np.argsort(group, kind="stable")
    order = order[np.isfinite(periods[group[order]])]
    groups, starts = np.unique(group[order], return_index=True)
    each = np.split(rows.index.to_numpy()[order], starts)[1:]
    return list(zip(each, periods[groups].tolist(), strict=True))


def _peers(rows: pd.DataFrame, label: str) -> Ints:
    codes, distinct = pd.factorize(rows[label])
    return pd.factorize(pd.Series([" ".join(words_of(text)) for text in distinct]))[0][codes]


def _routine(
    own: dict[str, np.ndarray],
    days: float,
    until: int,
    silences: list[tuple[int, int]],
    code: str,
    name: str,
) -> Routine:
    since = _present_pace(own["day"], days)
    own = {name: column[own["day"] >= since] for name, column in own.items()}
    done = np.unique(own["day"])
    due = due_days(done.tolist(), days, until, silences)
    job = np.cumsum(np.diff(own["day"], prepend=own["day"][0]) >= 0.3 * days)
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


def _present_pace(day: Ints, days: float) -> int:
    """The day from which the job has had this interval: after five gaps in a row of another."""
    done = np.unique(day)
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
