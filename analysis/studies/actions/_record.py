"""A ledger's failures by day and by fault, as the searches read them."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats._screening.activity import Activity, activity_of
from analysis.stats._screening.places import Places, distinct_days
from analysis.stats.lives import Flags, Ints
from analysis.studies._logging_change import logging_change
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from equipment.columns import label_key
from equipment.tagging._heads import head_nouns

YEAR = 365
_DAY = pd.Timedelta(days=1)
_LATELY = 90  # days: a machine that left the record before that is no longer current
_STRAY_DAYS, _STRAY_GAP = 3, 20  # the last few dates, after so many times the longest usual gap
_PRICED = 0.25  # of the failures: a column filled less often says little of what they lose
_READ = [
    *("id", "machine", "stop", "start", "failure", "work_order", "component_proposed"),
    *("component", "mode", "cause", "own_downtime", "lost", "ttr", "cost"),
]
_CATCH_ALL = re.compile(
    r"\W*|[\W\d]*(divers(es)?|autres?|others?|misc\w*|unknown|inconnue?|general|n/?a|none)\W*"
)


@dataclass(frozen=True)
class Record:
    """Days are counted from `origin`, up to `end`. A `machine` is its line in `ledger.machines`.

    `failures` has a line for each row of a failure: `id`, `machine`, `stop`, the `day` on which its
    job began, `component`, `mode`, `hours`, `money`, `wait` and `repair`. Its `fault` is its
    component's key, or else its mode's after a bar, or else empty. `sort` is the head noun of a
    component that was read in the text.
    """

    ledger: Ledger
    origin: pd.Timestamp
    end: int
    failures: pd.DataFrame
    activity: Activity

    @cached_property
    def current(self) -> Flags:
        """For each machine, whether it is still in service and being logged."""
        machines = self.ledger.machines
        retired = machines["retired"] <= self.origin + self.end * _DAY
        return (self.activity.last > max(self.end - _LATELY, 0)) & ~retired.to_numpy()

    @cached_property
    def last_year(self) -> pd.DataFrame:
        return self.failures[self.failures["day"] >= self.end - YEAR]

    @cached_property
    def codes_and_names(self) -> list[tuple[str, str]]:
        machines = self.ledger.machines
        return list(zip(machines["code"].tolist(), machines["name"].tolist(), strict=True))

    def of_machine(self, line: int) -> pd.DataFrame:
        """A ledger's rows come machine by machine."""
        first, last = np.searchsorted(self.failures["machine"].to_numpy(), [line, line + 1])
        return self.failures.iloc[first:last]

    def day_of(self, dates: pd.Series) -> Ints:
        return ((dates - self.origin) // _DAY).to_numpy(np.int64)

    def since(self, day: int) -> "Record":
        failures = self.failures[self.failures["day"] >= day]
        return replace(self, failures=failures, activity=self.activity.since(day))

    def by_machine(self, failures: pd.DataFrame) -> Places:
        machine, day = failures["machine"].to_numpy(), failures["day"].to_numpy()
        return Places.of(machine, day, np.arange(len(self.ledger.machines)), self.activity)


def record_of(ledger: Ledger) -> Record | None:
    """None if no failure has a date."""
    if record_of not in ledger.memo:
        ledger.memo[record_of] = _record(ledger)
    return ledger.memo[record_of]


def fault_key(component: str, mode: str) -> str:
    """As in `Record.failures`."""
    if component or not mode:
        return label_key(component)
    return "|" + label_key(mode)


def _record(ledger: Ledger) -> Record | None:
    rows = ledger.rows.loc[ledger.rows["start"].notna(), _READ]
    if not rows["failure"].any():
        return None
    machines = ledger.machines
    origin = min(machines["start"].min(), rows["start"].min()).normalize()
    days = ((rows["start"] - origin) // _DAY).to_numpy(np.int64)
    end = _end_of_logging(days)
    failed = rows["failure"].to_numpy() & (days < end)
    failures = _failures(ledger, rows[failed], days[failed])

    machine, day = distinct_days(failures["machine"].to_numpy(), failures["day"].to_numpy())
    first = ((machines["start"] - origin) // _DAY).fillna(end).to_numpy(np.int64, copy=True)
    last = np.ceil((machines["end"] - origin) / _DAY).fillna(0).to_numpy(np.int64, copy=True)
    np.minimum.at(first, machine, day)
    np.maximum.at(last, machine, day + 1)
    last = last.clip(0, end)
    activity = activity_of(machine, day, first.clip(0, last), last)
    if change := logging_change(ledger):
        activity = replace(activity, changed=(change.when - origin).days)
    return Record(ledger, origin, end, failures, activity)


def _end_of_logging(days: Ints) -> int:
    """The day after the last row, leaving out a few stray dates long after all the others."""
    logged = np.unique(days)
    gaps = np.diff(logged)
    if gaps.size >= 10 * _STRAY_DAYS:
        usual = np.quantile(gaps[:-_STRAY_DAYS], 0.9)
        strays = np.flatnonzero(gaps[-_STRAY_DAYS:] > max(_LATELY, _STRAY_GAP * usual))
        if strays.size:
            return int(logged[strays[0] - _STRAY_DAYS - 1]) + 1
    return int(logged[-1]) + 1


def _failures(ledger: Ledger, rows: pd.DataFrame, days: Ints) -> pd.DataFrame:
    day = pd.Series(days, rows.index).groupby(rows["stop"]).transform("min")
    ordered = (rows["work_order"] != "") & rows["work_order"].duplicated(keep=False)
    if ordered.any():
        # The visits of one order are one job. A standing order that runs for months is not.
        begun = day[ordered].groupby([rows["machine"], rows["work_order"]]).transform("min")
        day.update(begun[day[ordered] - begun <= 14])

    component, component_key = _telling(rows["component"])
    mode, mode_key = _telling(rows["mode"])
    # As in the FMECA, a cause stands for the mode where the record has nothing else.
    cause, cause_key = _telling(rows["cause"].where((component_key == "") & (mode_key == ""), ""))
    mode, mode_key = mode.where(mode != "", cause), mode_key.where(mode != "", cause_key)
    fault = component_key.where((component_key != "") | (mode_key == ""), "|" + mode_key)

    downtime = rows["own_downtime"]
    return pd.DataFrame(
        {
            "id": rows["id"],
            "machine": ledger.groups_of(rows),
            "stop": rows["stop"],
            "day": day,
            "fault": fault,
            "component": component,
            "sort": _sorts(component.where(rows["component_proposed"], "")),
            "mode": mode,
            "hours": _if_usually_given(rows["lost"].fillna(rows["ttr"])),
            "money": _if_usually_given(rows["cost"]),
            "wait": (downtime - rows["ttr"].where(rows["ttr"] > 0)).clip(lower=0),
            "repair": rows["ttr"],
        }
    ).reset_index(drop=True)


def _sorts(components: pd.Series) -> pd.Series:
    names = [name for name in components.unique() if name]
    return components.map({"": "", **dict(zip(names, head_nouns(names), strict=True))})


def _telling(labels: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The labels and their keys, both blank for one such as "other", which names no fault."""
    keys = keys_of(labels)
    vague = [key for key in keys.unique() if _CATCH_ALL.fullmatch(key)]
    telling = ~keys.isin(vague)
    return labels.where(telling, ""), keys.where(telling, "")


def _if_usually_given(amounts: pd.Series) -> pd.Series:
    if (amounts > 0).mean() < _PRICED:
        return pd.Series(np.nan, amounts.index)
    return amounts
