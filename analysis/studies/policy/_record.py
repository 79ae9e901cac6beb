"""What each dated machine has really shown, which its advice may not go beyond."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.stats.lives import Floats, Ints
from analysis.studies._plant_shapes import dated_machines
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.groups import Groups, either
from analysis.studies.policy.case import DAYS_A_YEAR, Record
from fmdsite.display import is_known

_DAY = pd.Timedelta(days=1)
# A burst is over half of a machine's failures, and at least this many, in a tenth of its record.
# For a machine that came late, that tenth is the plant's, up to a month.
_FEWEST_IN_A_BURST, _BURST_SHARE, _BURST_DAYS = 4, 0.1, 30


def records_of(ledger: Ledger) -> list[Record | None]:
    """For each line of the ledger; None for a bare list of lives."""
    machines, stops = ledger.machines, ledger.stops
    failed = stops.loc[
        stops["failed"] & stops["start"].notna(), ["machine", "start", "start_timed"]
    ]
    by_machine = Groups(ledger.groups_of(failed), len(machines))
    days = np.fmax(((machines["end"] - machines["start"]) / _DAY).to_numpy(), 1)
    plant_days = np.nan_to_num((ledger.history.last - ledger.history.first) / _DAY)
    reach = np.maximum(_BURST_SHARE * days, min(_BURST_SHARE * plant_days, _BURST_DAYS))
    moments = ((failed["start"] - failed["start"].min()) / _DAY).to_numpy(dtype=np.float64)
    crowded, count = _most_within(moments, by_machine.of, reach), by_machine.count()
    columns = (
        machines["failures"].fillna(0).to_numpy(),
        days,
        (crowded >= _FEWEST_IN_A_BURST) & (crowded > count / 2),
        by_machine.count(~failed["start_timed"].to_numpy()) > count / 2,
        machines["by_month"].to_numpy(),
        machines["gone"].to_numpy(),
    )
    lines = zip(dated_machines(ledger), *(column.tolist() for column in columns), strict=True)
    return [Record(*line) if dated else None for dated, *line in lines]


def running_hours(line: Any) -> float:
    """In a year. A meter or a TBF already leaves the stops out; a calendar does not."""
    up = line.operational_availability
    if line.up > 0:  # as measured, even where that figure is withheld
        up = line.up / (line.up + line.down)
    share = up if is_known(up) and line.clock not in (GIVEN, METER) else 1
    return line.hours_a_day * DAYS_A_YEAR * share


def _most_within(moments: Floats, group: Ints, reach: Floats) -> Floats:
    """For each group, the most of its moments that a stretch of its `reach` holds."""
    # Groups are laid end to end, too far apart for a stretch to span two of them.
    apart = moments.max(initial=0) + reach.max(initial=0) + 1
    order = np.lexsort((moments, group))
    line, group = (moments + apart * group)[order], group[order]
    held = np.searchsorted(line, line + reach[group], side="right") - np.arange(line.size)
    return either(Groups(group, reach.size).max(held.astype(np.float64)), 0)
