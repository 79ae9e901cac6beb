"""A jump or a drop in the failures of a whole plant, which is its recording and no machine's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.lives import Flags, Floats
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from fmdsite.display import day

_MONTH = pd.Timedelta(days=30)
_SEASON = 3  # months; a shorter spell sets no level, and shows no trend
_TIMES_THE_LEVEL = 2
_FEWEST_FAILURES, _FEWEST_MACHINES = 10, 5  # in a month, for it to speak for the plant
_BUSIEST_SHARE = 0.1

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
    """From the ledger of a whole plant or file. Months are counted back from its end."""
    first, last = whole.machines["start"].min(), whole.end
    if pd.isna(first) or last - first < (_SEASON + 1) * _MONTH:
        return None
    months = (last - first) // _MONTH
    edges = pd.date_range(end=last, periods=months + 1, freq=_MONTH)
    counts = _broad_counts(whole, edges)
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


def _broad_counts(whole: Ledger, edges: pd.DatetimeIndex) -> Floats:
    """Each month's failures, less those of its busiest machines, which may really be worse."""
    stops = whole.stops
    counted = stops["failed"] & ~stops["by_month"] & (stops["start"] > edges[0])
    stops = stops.loc[counted, ["machine", "start"]]
    month = np.minimum((stops["start"] - edges[0]) // _MONTH, edges.size - 2)
    each = stops.groupby([month, "machine"]).size()
    by_month = each.groupby(level=0)
    machines = by_month.transform("size")
    ordinary = by_month.rank(method="first") <= (1 - _BUSIEST_SHARE) * machines
    # A few machines cannot make a busy month, though they do set the level of a quiet one.
    each = each.where(machines >= _FEWEST_MACHINES, 1)[ordinary]
    return each.groupby(level=0).sum().reindex(range(edges.size - 1), fill_value=0).to_numpy(float)


def _jumps(counts: Floats) -> Flags:
    """The months from which the count stays far above any level that it had held before."""
    series = pd.Series(counts)
    level = series.rolling(_SEASON).median().cummax().shift()
    held = series[::-1].rolling(_SEASON, min_periods=1).min()[::-1]
    beyond_chance = held >= _TIMES_THE_LEVEL * (level + np.sqrt(level))
    return (beyond_chance & (held >= _FEWEST_FAILURES)).to_numpy()
