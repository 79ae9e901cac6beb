"""Every machine's chance of failing soon, the failures to expect of it, and what they will cost."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.stats.lives import Floats
from analysis.stats.rates import pooled_risks
from analysis.studies.ledger import Ledger, Machine, Scope, build_ledger, plant_ledger, record_stamp
from analysis.studies.ledger.groups import Groups
from analysis.studies.risk._losses import typical_losses
from analysis.studies.risk._records import (
    Dated,
    dated_records,
    in_service,
    no_longer_logged,
    tomorrow,
    without_hindsight,
)
from analysis.studies.risk.outlook import DEFAULT_DAYS, fleet_outlooks
from equipment.history import History
from equipment.models import Plant
from fmdsite.caching import remembered

RECENT_DAYS = 90
_LOSSES = ("downtime", "cost")
_COLUMNS = ("chance", "expected", "wear", "failures", "recent", "age", "remaining")


@dataclass(frozen=True)
class FleetRisk:
    """`machines` holds those in service, by id, with the most at stake first. NaN is unknown.

    `chance` is that of at least one failure within `days` of `now`, and `expected` their number.
    `downtime` and `cost` are what those failures will take, at the `downtime_each` and
    `cost_each` of a typical one. A machine with dates is `pooled` with its plant: it had
    `failures`, `recent` ones, the `last` of them on that date, and its life law has the weight
    `wear`. A list of lives has its law alone, with an `age` and a `remaining` life in hours.
    `unlisted` failures are expected besides, on machines that the history has yet to mention.
    `silent_since` is the plant's last failure, if far too long has gone by without another.
    `gone` holds the ids of those that are no longer logged, whose figures no page shows.
    """

    machines: pd.DataFrame
    days: int
    now: pd.Timestamp
    unlisted: float = 0.0
    silent_since: pd.Timestamp | None = None
    gone: frozenset[int] = frozenset()

    @property
    def ranked_by(self) -> str:
        """The first loss that the history records, as in the Pareto; or else "chance"."""
        return _ranked_by(self.machines)

    @property
    def expected(self) -> float:
        """In the whole plant."""
        return float(self.machines["expected"].sum() + self.unlisted)


def fleet_risk(ledger: Ledger, days: int = DEFAULT_DAYS) -> FleetRisk:
    """Only what precedes the end of the period is used.

    A machine has the same figures whatever part of its plant or file the ledger holds.
    """
    pool = _pooled_around(ledger, days)
    own = pool.machines.reindex(ledger.machines.index[in_service(ledger, pool.now)])
    own["pooled"] = own["chance"].notna()
    if not own["pooled"].all():
        _fill_from_laws(own, without_hindsight(ledger).only(own.index[~own["pooled"]]), days)
    _add_losses(own, days)
    unlisted = pool.unlisted if pool.machines.index.isin(ledger.machines.index).all() else 0.0
    order = [_ranked_by(own), "expected"]
    ranked = own.sort_values(order, ascending=False, kind="stable")
    return replace(pool, machines=ranked, unlisted=unlisted)


def keep_plant_risk(plant: Plant) -> None:
    """Work out ahead what each machine's page will look up."""
    _of_plant(plant, build_ledger(History.of_plant(plant, [])), DEFAULT_DAYS)


def own_risk(machine: Machine, days: int) -> tuple[FleetRisk, pd.Series | None]:
    """The pool that it belongs to, and its line there. None if it has no dates, or is retired."""
    pool = _pooled_around(machine.ledger, days)
    if machine.id in pool.machines.index and pd.notna(pool.machines.at[machine.id, "chance"]):
        return pool, pool.machines.loc[machine.id]
    return pool, None


def _pooled_around(ledger: Ledger, days: int) -> FleetRisk:
    """Of the whole plant or file. A component, or a line taken as one, has only its own fleet."""
    if ledger.scope != Scope() or "of_whole" in ledger.history.rows:
        return _pooled(ledger, days)
    plant, whole = ledger.history.plant, ledger.whole or ledger
    if plant and plant.equipment.count() != len(whole.machines):
        return _of_plant(plant, ledger, days)
    return _pooled(whole, days)


def _of_plant(plant: Plant, ledger: Ledger, days: int) -> FleetRisk:
    """Kept on disk too, so that one machine's page need not read the whole plant."""
    period = ledger.period
    name, stamp = ("pooled risk", period, days), (record_stamp(plant), tomorrow(ledger.history))
    return remembered(plant, name, stamp, lambda: _pooled(plant_ledger(plant, period), days))


def _ranked_by(machines: pd.DataFrame) -> str:
    return next((name for name in _LOSSES if machines[name].notna().any()), "chance")


def _pooled(ledger: Ledger, days: int) -> FleetRisk:
    """A line for each machine of the ledger. Only those with dates have a chance yet."""
    key = FleetRisk, days, tomorrow(ledger.history)
    if key in ledger.memo:
        return ledger.memo[key]
    known = without_hindsight(ledger)
    table = pd.DataFrame(np.nan, known.machines.index, [*_COLUMNS, *_LOSSES])
    for name in _LOSSES:
        table[f"{name}_each"] = typical_losses(known, name)
    table["last"] = known.stops[known.stops["failed"]].groupby("machine")["start"].max()
    pool = FleetRisk(table, days, pd.Timestamp(known.period.end or known.history.last))
    if dated := dated_records(known):
        risks = pooled_risks(dated.records, days)
        found = {"chance": risks.chance, "expected": risks.expected, "wear": risks.wear}
        for name, values in (found | _failures_so_far(dated)).items():
            table.loc[dated.pooled, name] = values
        _add_losses(table, days)
        gone = no_longer_logged(known, dated.now)
        pool = FleetRisk(table, days, dated.now, risks.unlisted, dated.silent_since, gone)
    ledger.memo[key] = pool
    return pool


def _add_losses(table: pd.DataFrame, days: int) -> None:
    table["downtime"] = (table["expected"] * table["downtime_each"]).clip(upper=24 * days)
    table["cost"] = table["expected"] * table["cost_each"]


def _failures_so_far(dated: Dated) -> dict[str, Floats]:
    records = dated.records
    machines = Groups(records.machine, records.watched.size)
    recent = records.failures * (records.ago <= RECENT_DAYS)
    return {"failures": machines.count(records.failures), "recent": machines.count(recent)}


def _fill_from_laws(table: pd.DataFrame, lists: Ledger, days: int) -> None:
    """A list of lives expects as many failures as its mean life goes into the span."""
    found = {}
    for outlook in fleet_outlooks(lists, days):
        if outlook.chance is not None:
            expected = max(outlook.expected, outlook.chance)
            found[outlook.machine.Index] = outlook.chance, expected, outlook.age, outlook.remaining
    columns = ["chance", "expected", "age", "remaining"]
    table.update(pd.DataFrame(list(found.values()), list(found), columns, dtype=np.float64))
