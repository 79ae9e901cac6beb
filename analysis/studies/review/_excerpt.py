"""Some dates of a ledger, taken from its sums instead of being worked out again from the rows."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags
from analysis.studies.ledger import Ledger, Period
from analysis.studies.ledger.clocks import CALENDAR, WORKING
from analysis.studies.ledger.groups import Table
from analysis.studies.ledger.indicators import DOWNTIME, TTR, with_ratios
from analysis.studies.review._book import stop_starts
from analysis.studies.review._coverage import coverage_of
from analysis.studies.review._entries import Entries
from analysis.studies.review._spans import MONTH
from analysis.studies.review._sums import Sums

_COUNTED = ("interventions", "failures", "ended", "up", "repairs", "outages")
_AMOUNTS = (
    "repair_time",
    "failure_downtime",
    "failure_cost",
    "downtime",
    "lost_to_failures",
    "cost",
)


def excerpt(whole: Ledger, period: Period) -> Ledger | None:
    """It has the period's sums, rows and stops, but no lives: it is for counting, not for laws.

    None where only a ledger of its own will do: beyond the history, or on other clocks.
    """
    coverage = coverage_of(whole)
    if coverage is None or coverage.by_month or not (period.start and period.end):
        return None
    first, last = coverage.bounds(MONTH)
    if period.start < first or last < period.end:
        return None
    if not whole.machines["clock"].isin([CALENDAR, WORKING]).all():
        return None
    everyone = np.ones(len(whole.machines), dtype=bool)
    sums = Sums(whole, pd.DatetimeIndex([period.start, period.end]), everyone)
    stops = whole.stops[whole.stops["start"].between(period.start, period.end, "left")]
    rows, carried = _rows(sums, period)
    machines = whole.machines.assign(**_figures(sums, stops))
    seen = machines["failures"].notna()
    machines["start"] = machines["start"].where(machines["new"] | machines["arrived"])
    machines["start"] = machines["start"].fillna(period.start).clip(lower=period.start).where(seen)
    machines["end"] = pd.Series(period.end, machines.index).where(seen)
    return replace(
        whole,
        period=period,
        machines=machines,
        rows=rows,
        carried=carried,
        stretches=stops,
        life_table=whole.life_table.head(0),
        whole=whole,
    )


def _figures(sums: Sums, stops: pd.DataFrame) -> Table:
    """As a ledger has them: an amount that no row gives is unknown."""

    def has(name: str) -> Flags:
        return sums.read(name, Entries.counted)[:, 0] > 0

    figures = {name: sums[name][:, 0] for name in (*_COUNTED, *_AMOUNTS, "down")}
    for name in _AMOUNTS:
        figures[name] = np.where(has(name), figures[name], np.nan)
    timed = sums.ledger.machines.index.isin(stops["machine"][stops["length"].notna()])
    untimed = (figures["interventions"] > 0) & ~timed & ~has("downtime")
    figures["stood_still"] = figures["down"]
    figures["down"] = np.where(untimed, np.nan, figures["down"])
    seen = (sums.watched[:, 0] > 0) | (figures["interventions"] > 0)
    figures = {name: np.where(seen, values, np.nan) for name, values in figures.items()}
    source = np.select([has("ttr"), has("failure_downtime")], [TTR, DOWNTIME], "")
    return with_ratios(figures) | {"repair_source": source}


def _rows(sums: Sums, period: Period) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Those of the stops begun in the period, and those that run into it from before."""
    whole, rows = sums.ledger, sums.ledger.rows
    begun = stop_starts(rows)
    since, until = (rows[name].to_numpy() for name in ("lost_since", "lost_until"))
    working = (rows["clock"] == WORKING).to_numpy()
    hours = Entries(whole.groups_of(rows), rows["lost"].to_numpy(), since, until, working)
    lost = hours.inside(sums.grid)
    inside = begun.between(period.start, period.end, "left").to_numpy()
    carried = (begun < period.start).to_numpy() & (lost > 0)
    return rows[inside].assign(lost=lost[inside]), rows[carried].assign(lost=lost[carried])
