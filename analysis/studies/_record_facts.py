"""What the checks of a record need to know of its stops, its lives and its rows."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import GIVEN, WORKING
from analysis.studies.ledger.groups import Groups, Table

_MINUTE, _DAY = np.timedelta64(1, "m"), np.timedelta64(1, "D")


def stop_facts(ledger: Ledger) -> Table:
    """Which of the stops are failures with no duration, and which fall outside working hours."""
    stops, rows = ledger.stops, ledger.rows
    untimed = stops["failed"].to_numpy() & np.isnan(stops["repair"].to_numpy())
    # The orders left open have a finding of their own.
    untimed &= ~np.isin(stops["row"], rows["id"].to_numpy()[rows["left_open"].to_numpy()])
    return {"untimed": untimed, "resting": _resting(ledger)}


def _resting(ledger: Ledger) -> Flags:
    stops, calendar = ledger.stops, ledger.history.calendar
    if calendar.continuous:
        return np.zeros(len(stops), dtype=bool)
    start, timed = stops["start"].to_numpy(), stops["start_timed"].to_numpy()
    before = calendar.to_hours(np.where(timed, start - _MINUTE, start))
    after = calendar.to_hours(np.where(timed, start + _MINUTE, start + _DAY))
    working = (ledger.machines["clock"] == WORKING).to_numpy()[ledger.groups_of(stops)]
    return (after == before) & stops["failed"].to_numpy() & working


def machine_facts(ledger: Ledger) -> pd.DataFrame:
    """How many `lives` ended and the `longest`; the part of the open one `before_last_stop`; and
    the rows that are `unused`, although nobody left them out."""
    machines, lives, rows = ledger.machines, ledger.life_table, ledger.history.rows
    ended = ~lives["open"].to_numpy()
    by_life = Groups(ledger.groups_of(lives)[ended], len(machines))
    by_row, start = Groups(ledger.groups_of(rows), len(machines)), rows["start"].to_numpy()
    undated = np.isnat(start) & (machines["clock"] != GIVEN).to_numpy()[by_row.of]
    late = start >= (machines["retired"].to_numpy() + _DAY)[by_row.of]
    facts = {
        "lives": by_life.count(),
        "longest": by_life.max(lives["time"].to_numpy()[ended]),
        "before_last_stop": machines["open_stretch"] - unlogged(ledger),
        "unused": by_row.count(undated | late),
    }
    return pd.DataFrame(facts, machines.index)


def unlogged(ledger: Ledger) -> pd.Series:
    """Each machine's up time since its last stop."""
    lines = ledger.stretches[["machine", "up"]][ledger.stretches["open"]]
    return lines.set_index("machine")["up"].reindex(ledger.machines.index)
