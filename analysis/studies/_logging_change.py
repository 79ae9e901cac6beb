"""A jump or a drop in the failures of a whole plant, which is its recording and no machine's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from equipment.calendars import CONTINUOUS
from fmdsite.display import day

_HOURS_A_MONTH = 720
_MONTH = pd.Timedelta(hours=_HOURS_A_MONTH)
_SEASON = 3  # months; a shorter spell sets no level, and shows no trend
_TIMES_THE_LEVEL = 2
_FEWEST_FAILURES, _FEWEST_MACHINES = 10, 5  # in a month, for it to speak for the plant
_BUSIEST_SHARE = 0.1
_PACKED = 1 << 32

Spell = tuple[pd.Timestamp, pd.Timestamp]


@dataclass(frozen=True)
class LoggingChange:
    """`when` is that of the latest change. Between changes, recording held steady for `spells`."""

    when: pd.Timestamp
    spells: tuple[Spell, ...]

    @property
    def finding(self) -> Finding:
        message = _(
            "Around %(date)s, the number of failures recorded changed sharply across the whole "
            "plant, so figures from before and after cannot be compared."
        )
        remedy = _(
            "It is more likely the recording that changed than the machines. Check what was "
            "logged then, and study the periods before and after apart."
        )
        return Finding("recording_changed", message % {"date": day(self.when)}, remedy)


def logging_change(whole: Ledger) -> LoggingChange | None:
    """From the ledger of a whole plant or file."""
    first, stops = whole.machines["start"].min(), whole.stops
    edges = month_edges(first, whole.end)
    if edges is None:
        return None
    counted = stops["failed"].to_numpy() & ~stops["by_month"].to_numpy()
    machine, hours = whole.groups_of(stops)[counted], CONTINUOUS.to_hours(stops["start"])[counted]
    return change_in(monthly_tally(machine, hours, edges), edges, first)


def month_edges(first: pd.Timestamp, last: pd.Timestamp) -> pd.DatetimeIndex | None:
    """Months are counted back from the end. None if the history is too short to show a change."""
    if pd.isna(first) or last - first < (_SEASON + 1) * _MONTH:
        return None
    return pd.date_range(end=last, periods=(last - first) // _MONTH + 1, freq=_MONTH)


def monthly_tally(machine: Ints, hours: Floats, edges: pd.DatetimeIndex) -> tuple[Ints, Ints]:
    """From each failure's machine and hour: each month × `_PACKED` + failures, in order, and the
    number of machines that had so many in that month."""
    since, months = hours - CONTINUOUS.to_hours(edges[:1]), np.int64(edges.size - 1)
    counted = since > 0
    month = np.minimum((since[counted] / _HOURS_A_MONTH).astype(np.int64), months - 1)
    cells, failures = np.unique(machine[counted] * months + month, return_counts=True)
    return np.unique(cells % months * _PACKED + failures, return_counts=True)


def change_in(
    tally: tuple[Ints, Ints], edges: pd.DatetimeIndex, first: pd.Timestamp
) -> LoggingChange | None:
    counts = _broad_counts(*tally, months=edges.size - 1)
    rises, drops = _jumps(counts), _jumps(counts[::-1])[::-1]
    if not (rises | drops).any():
        return None
    # A change falls in the middle of a month, so the one on its quiet side is in doubt too.
    changing = rises | drops | np.append(rises[1:], False) | np.append(False, drops[:-1])
    turns = np.flatnonzero(np.diff(~changing, prepend=False, append=False)).reshape(-1, 2)
    spells = tuple(
        (edges[since] if since else first, edges[until])
        for since, until in turns.tolist()
        if until - since >= _SEASON
    )
    steps = np.diff(rises, prepend=False) & rises
    steps[1:] |= drops[:-1] & ~drops[1:]
    return LoggingChange(edges[np.flatnonzero(steps)[-1]], spells)


def _broad_counts(packed: Ints, machines: Ints, months: int) -> Floats:
    """Each month's failures, less those of its busiest machines, which may really be worse."""
    month, failures = np.divmod(packed, _PACKED)
    failing = np.bincount(month, machines, months)
    quieter = machines.cumsum() - machines - (failing.cumsum() - failing)[month]
    ordinary = np.clip(np.floor((1 - _BUSIEST_SHARE) * failing[month]) - quieter, 0, machines)
    # A few machines cannot make a busy month, though they do set the level of a quiet one.
    failures = np.where(failing[month] >= _FEWEST_MACHINES, failures, 1)
    return np.bincount(month, failures * ordinary, months).astype(np.float64)


def _jumps(counts: Floats) -> Flags:
    """The months from which the count stays far above any level that it had held before."""
    series = pd.Series(counts)
    level = series.rolling(_SEASON).median().cummax().shift()
    held = series[::-1].rolling(_SEASON, min_periods=1).min()[::-1]
    beyond_chance = held >= _TIMES_THE_LEVEL * (level + np.sqrt(level))
    return (beyond_chance & (held >= _FEWEST_FAILURES)).to_numpy()
