"""The steps from a history to its ledger."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags
from analysis.studies.ledger import indicators
from analysis.studies.ledger._usage import in_hours, without_false_hours
from analysis.studies.ledger._windows import extents_of, windows_from
from analysis.studies.ledger.clocks import GIVEN, WORKING, choose_clocks
from analysis.studies.ledger.groups import Array, Groups, Table, take
from analysis.studies.ledger.meters import meters_of
from analysis.studies.ledger.results import Ledger
from analysis.studies.ledger.selection import Period, Scope, _passing, marks
from analysis.studies.ledger.stops import cut_to_window, placed, stops_of
from analysis.studies.ledger.stretches import inside, lives_of, stretches_of
from equipment.columns import recorded_cost
from equipment.history import History
from equipment.open_orders import without_open_orders

ALL_DATES, ALL_FAILURES = Period(), Scope()
_READ = (
    *("id", "kind", "count", "start", "end", "start_timed", "end_timed"),
    *("downtime", "ttr", "tbf", "tbf_lower", "tbf_entry", "meter", "left_open"),
)
_ADDED = (
    *("failure", "renewal", "begin", "finish", "length", "recorded", "stop", "cost"),
    *("lost", "lost_since", "lost_until", "own_downtime"),
)


def build_ledger(
    history: History, period: Period = ALL_DATES, scope: Scope = ALL_FAILURES
) -> Ledger:
    ids, meters = history.machines.index, meters_of(history)
    recorded = without_open_orders(history.rows)
    rows = _rows(history, recorded, scope)
    clocks = choose_clocks(history, rows, meters)
    rows |= {
        "working": (clocks == WORKING)[rows["group"]],
        "given": (clocks == GIVEN)[rows["group"]],
    }
    rows = placed(take(rows, rows["given"] | ~np.isnat(rows["start"])), history.calendar)
    stops = stops_of(rows, history.calendar)
    extents = extents_of(stops, ids.size)
    windows = windows_from(history, clocks, extents, period)
    stops = indicators.with_repairs(stops | {"inside": inside(stops, windows)})
    rows, begun_inside = cut_to_window(rows, windows), stops["inside"][rows["stop"]]
    carried = take(rows, ~begun_inside & (rows["lost_until"] > rows["lost_since"]) & ~rows["given"])
    rows = take(rows, begun_inside)
    stretches = stretches_of(stops, windows, {ids.get_loc(id): meters[id] for id in meters})
    stretches, meters, units = in_hours(history, clocks, stretches, meters)
    lives = lives_of(stretches, windows)
    running = {"was_running": _was_running(history, period, windows, stretches, lives)}
    sums = indicators.sums_of(rows, stretches, lives | running, ids.size, carried)
    if scope.component:  # every call counts in its MTBF, but not every call ends its life
        lives = lives_of(stretches | {"failed": stretches["ends_life"]}, windows)
    figures = windows | indicators.with_ratios(sums)
    figures |= _present(lives, clocks) | {
        "ordered": indicators.in_time_order(stretches, ids.size),
        "hours_a_day": indicators.hours_a_day(history, figures, stretches),
    }
    figures = without_false_hours(figures, units)

    def framed(table: Table) -> pd.DataFrame:
        group = table.pop("group")
        return pd.DataFrame({"machine": ids[group], "clock": clocks[group], **table}, copy=False)

    def with_records(table: Table) -> pd.DataFrame:
        added = {"clock": clocks[table["group"]], **{name: table[name] for name in _ADDED}}
        lines = recorded.iloc[table["line"]].reset_index(drop=True)
        return pd.concat([lines, pd.DataFrame(added)], axis=1)

    described = history.machines.rename(columns={"clock": "asked_clock"}).assign(unit=units)
    return Ledger(
        history,
        period,
        scope,
        machines=pd.concat([described, pd.DataFrame(figures, ids)], axis=1),
        rows=with_records(rows),
        stretches=framed(stretches),
        life_table=framed(take(lives, lives["time"] > 0)),
        meters=meters,
        carried=with_records(carried),
        extents=pd.DataFrame(extents, ids),
    )


def _rows(history: History, rows: pd.DataFrame, scope: Scope) -> Table:
    """What the steps need of each row. Its `group` is its machine's line in `history.machines`."""
    failure, renewal = marks(history, scope)
    return {name: np.asarray(rows[name]) for name in _READ} | {
        "line": np.arange(len(rows)),
        "group": history.machines.index.get_indexer(rows["machine"]),
        "cost": recorded_cost(rows).to_numpy(),
        "failure": failure,
        "renewal": renewal,
        "ends_life": failure & ~_passing(history, scope),
    }


def _was_running(
    history: History, period: Period, windows: Table, stretches: Table, lives: Table
) -> Flags:
    """Whether each life is the first of a period that opens on a machine already running.

    A failure dated on that first day stands at its midnight, yet it did end some up time.
    """
    if period.start is None or not history.first < period.start:
        return np.zeros(lives["group"].size, dtype=bool)
    lines = Groups(stretches["group"], windows["new"].size)
    down = lines.any(~stretches["inside"] & ~stretches["open"])
    running = ~(windows["new"] | windows["arrived"] | down) & (windows["clock"] != GIVEN)
    return Groups.numbered(lives["group"]).opens & running[lives["group"]]


def _present(lives: Table, clocks: Array) -> Table:
    machines = Groups(lives["group"], clocks.size)
    aged = lives["open"] & lives["known"] & (clocks != GIVEN)[machines.of]
    return {
        "open_stretch": machines.pick(lives["time"], lives["open"], np.nan),
        "age": machines.pick(lives["time"], aged, np.nan),
    }
