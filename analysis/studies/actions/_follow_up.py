"""Whether an action that was done has worked, from the failures recorded since."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats._screening.effect import Rate, Verdict, least_rate, shrunk_rate, verdict_of
from analysis.stats._screening.places import NEVER, Places
from analysis.stats._screening.rates import MONTH, burst_size
from analysis.stats._screening.returns import AFTER_JOB_DAYS, days_since
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._record import YEAR, Record, fault_key, record_of
from analysis.studies.actions._search import EVIDENCE_DAYS
from analysis.studies.actions._searched import RUN_DAYS
from analysis.studies.actions._waiting import mostly_waited
from analysis.studies.actions._words import about, span_text
from analysis.studies.ledger import Ledger

_SHORTEST = 30  # days, before and after
_MONTHS_SHOWN = 48
_LATE_SPANS = (3 * MONTH, 6 * MONTH, YEAR)


@dataclass(frozen=True)
class FollowUp:
    """In the `days` watched since, it failed on `seen` days; `expected` had nothing been done."""

    verdict: Verdict
    sentence: str
    days: int = 0
    seen: int = 0
    expected: float | None = None

    @property
    def label(self) -> str:
        return {
            Verdict.TOO_EARLY: _("Too early to tell"),
            Verdict.WORKED: _("It worked"),
            Verdict.NO_CHANGE: _("No clear change"),
            Verdict.WORSE: _("Worse than before"),
        }[self.verdict]


def follow_up(ledger: Ledger, action: Action, done: datetime.date) -> FollowUp:
    """The day of the work itself counts on neither side."""
    record = record_of(ledger)
    if record is None or action.machine not in ledger.machines.index:
        return FollowUp(Verdict.TOO_EARLY, _("No dated failure is recorded to judge it by."))
    line = int(ledger.machines.index.get_indexer([action.machine])[0])
    day = (pd.Timestamp(done) - record.origin).days
    activity, since = record.activity, day - EVIDENCE_DAYS
    days = int(activity.days(line, day + 1, NEVER))
    if days < _SHORTEST:
        return FollowUp(Verdict.TOO_EARLY, _not_watched(record, line, day), days)

    rows = _concerned(record, action, line)
    before = record.since(since).by_machine(rows[(rows["day"] >= since) & (rows["day"] < day)])
    before = Places(before.place, before.day, before.machine, before.activity.until(day))
    if activity.days(line, since, day) < _SHORTEST or before.counts[line] == 0:
        sentence = _("Too little was recorded before the work to compare with.")
        return FollowUp(Verdict.TOO_EARLY, sentence, days)

    runs = float(burst_size(before, RUN_DAYS)[line])
    due, worst = _rates(before, line, day, runs, action.kind == ActionKind.WORSENING)
    own = rows[rows["machine"] == line]
    seen = own.loc[own["day"] > day, "day"].nunique()
    exposure = float(activity.between(line, day + 1, NEVER))
    # That the rest of the plant fails or logs more is no success of this machine's.
    by_calendar = days * before.exposure[line] / activity.days(line, since, day)
    fair = min(exposure, 1.5 * by_calendar)
    verdict = verdict_of(due, Rate(worst.mean * exposure / fair, worst.weight), seen / runs, fair)
    expected = due.mean * fair * runs
    return FollowUp(verdict, _sentence(action.kind, days, seen, expected), days, seen, expected)


def monthly_failures(ledger: Ledger, action: Action) -> pd.Series:
    """Its days with a failure of the action's sort, in each of the last months watched."""
    record = record_of(ledger)
    if record is None or action.machine not in ledger.machines.index:
        return pd.Series([], dtype="int64")
    line = ledger.machines.index.get_indexer([action.machine])[0]
    rows = _concerned(record, action, line)
    days = rows.loc[rows["machine"] == line, "day"].unique()
    failed = pd.Series(record.origin + pd.to_timedelta(days, "D")).dt.to_period("M")
    machine = ledger.machines.iloc[line]
    months = pd.period_range(machine["start"], machine["end"] - pd.Timedelta(seconds=1), freq="M")
    return failed.value_counts().reindex(months[-_MONTHS_SHOWN:], fill_value=0).to_timestamp()


def _concerned(record: Record, action: Action, line: int) -> pd.DataFrame:
    """The failures of the action's sort, on every machine that can be compared with its own."""
    rows = record.failures
    if fault := fault_key(action.component, action.mode):
        of_its_sort = rows["sort"] == action.component
        if action.kind == ActionKind.CHRONIC and action.component and of_its_sort.any():
            return rows[of_its_sort | (rows["fault"] == fault)]
        return rows[rows["fault"] == fault]
    if action.kind == ActionKind.WAITING:
        return rows[mostly_waited(rows)]
    if action.kind == ActionKind.AFTER_ROUTINE:
        work = record.ledger.rows
        jobs = work.loc[(work["machine"] == action.machine) & ~work["failure"], "start"].dropna()
        rows = rows[rows["machine"] == line]
        wait = days_since(np.unique(record.day_of(jobs)), rows["day"].to_numpy())
        return rows[wait <= max(AFTER_JOB_DAYS)]
    return rows


def _rates(before: Places, line: int, day: int, runs: float, rising: bool) -> tuple[Rate, Rate]:
    """What it was due to do, and the worst that it had lately done, both counted in runs."""
    counts, exposure = before.counts / runs, before.exposure
    others = (counts > 0) & (before.machine != line)
    due = shrunk_rate(counts[line], exposure[line], counts[others], exposure[others])
    worst = Rate(counts[line] / exposure[line], counts[line])
    own_days = before.day[before.place == line]
    for span in _LATE_SPANS:
        count = np.sum(own_days >= day - span) / runs
        lately = max(float(before.activity.between(line, day - span, day)), 1e-9)
        if count / lately > worst.mean and (rising or span == YEAR):
            worst = Rate(count / lately, count)
        # A machine that had surely got worse was due to stay at least that bad.
        least = least_rate(count, lately, len(_LATE_SPANS) * (int(others.sum()) + 1))
        if rising and least.mean > due.mean:
            due = least
    return due, worst


def _not_watched(record: Record, line: int, day: int) -> str:
    if record.end - day > _SHORTEST and record.activity.last[line] < record.end:
        return _("Nothing at all is recorded on this machine any more. Is it still in service?")
    return _("Import the history again in a month or more to see whether it worked.")


def _sentence(kind: ActionKind, days: int, seen: int, expected: float) -> str:
    if kind == ActionKind.WAITING:
        found = ngettext(
            "In the %(span)s since, %(seen)s repair has been more waiting than work.",
            "In the %(span)s since, %(seen)s repairs have been more waiting than work.",
            seen,
        )
    elif kind == ActionKind.AFTER_ROUTINE:
        found = ngettext(
            "%(seen)s failure has followed a planned job in the %(span)s since.",
            "%(seen)s failures have followed a planned job in the %(span)s since.",
            seen,
        )
    else:
        found = ngettext(
            "It has failed on %(seen)s day in the %(span)s since.",
            "It has failed on %(seen)s days in the %(span)s since.",
            seen,
        )
    anyway = _("Had nothing been done, we would expect %(expected)s.")
    return f"{found} {anyway}" % {
        "seen": seen,
        "span": span_text(days),
        "expected": about(expected),
    }
