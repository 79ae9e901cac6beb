"""From the CMMS's corrective jobs to the failures that are counted, and its long orders."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.ledger import Ledger, Scope
from analysis.studies.ledger.selection import marks
from equipment.columns import stopped_hours
from equipment.kinds import Kind
from equipment.loading import interventions_of
from equipment.open_orders import too_long
from fmdsite.display import duration, number

_FEW_MACHINES = 500  # a query can name so many


@dataclass(frozen=True)
class Counts:
    """`jobs` − `left_out` − `joined` − `unused` = `failures`.

    `joined_rows` has each such row's `id`, and that of the row that stands for its stop, `into`.
    """

    jobs: int
    left_out: int
    joined: int
    unused: int
    failures: int
    joined_rows: pd.DataFrame
    unused_rows: list[int]
    long_orders: pd.DataFrame

    @property
    def open_orders(self) -> int:
        return int(self.long_orders["left_open"].sum())

    @property
    def open_hours(self) -> float:
        """Those of the orders left open, which count in no downtime."""
        return float(self.long_orders["hours"][self.long_orders["left_open"]].sum())

    @property
    def line(self) -> str:
        """Such as "412 corrective jobs, 12 joined into other stops, 400 failures."."""
        joined = ngettext(
            "%(n)s joined into another stop", "%(n)s joined into other stops", self.joined
        )
        taken_off = (
            (_("%(n)s left out of the analysis"), self.left_out),
            (joined, self.joined),
            (_("%(n)s with no date or after the retirement"), self.unused),
        )
        steps = (
            (ngettext("%(n)s corrective job", "%(n)s corrective jobs", self.jobs), self.jobs),
            *((text, count) for text, count in taken_off if count),
            (ngettext("%(n)s failure", "%(n)s failures", self.failures), self.failures),
        )
        return ", ".join(text % {"n": number(count)} for text, count in steps) + "."

    @property
    def on_downtime(self) -> str:
        if not self.open_orders:
            return ""
        return ngettext(
            "%(count)s order left open (%(hours)s) is not counted as downtime.",
            "%(count)s orders left open (%(hours)s) are not counted as downtime.",
            self.open_orders,
        ) % {"count": number(self.open_orders), "hours": duration(self.open_hours)}

    @property
    def differences(self) -> str:
        """Why the failures or the downtime differ from the CMMS's; empty where they do not."""
        line = self.line if self.jobs != self.failures else ""
        return f"{line} {self.on_downtime}".strip()


def counts_of(ledger: Ledger) -> Counts:
    """Over all the machines of the ledger, in its period and scope."""
    if Counts not in ledger.memo:
        ledger.memo[Counts] = _counts(ledger)
    return ledger.memo[Counts]


def _counts(ledger: Ledger) -> Counts:
    jobs, left_out = _jobs(ledger), _left_out(ledger)
    in_stops = ledger.losses.loc[ledger.losses["failure"], ["id", "stop", "count"]]
    in_stops = in_stops.assign(into=in_stops.groupby("stop")["id"].transform("first"))
    failed = ledger.stops[ledger.stops["failed"]]
    joined = in_stops[in_stops["id"].isin(jobs["id"]) & ~in_stops["id"].isin(failed["row"])]
    unused = jobs[~jobs["id"].isin(in_stops["id"])]
    return Counts(
        jobs=int(jobs["count"].sum()) + left_out,
        left_out=left_out,
        joined=int(joined["count"].sum()),
        unused=int(unused["count"].sum()),
        failures=int(failed["count"].sum()),
        joined_rows=joined[["id", "into"]],
        unused_rows=unused["id"].tolist(),
        long_orders=long_orders(ledger),
    )


def long_orders(ledger: Ledger) -> pd.DataFrame:
    """The period's orders that are too long to be stops, or that someone has answered for.

    Each has its `id`, `machine`, `hours` as recorded, `was_a_stop` and `left_open`. Those that
    still count as downtime with nobody's word come first, then the longest.
    """
    if "long orders" not in ledger.memo:
        rows = ledger.history.rows
        rows = rows[too_long(rows) | (np.asarray(rows["was_a_stop"]) != "")]
        orders = rows[["id", "machine", "was_a_stop"]].assign(hours=stopped_hours(rows))
        orders = orders.merge(ledger.losses[["id", "left_open"]], on="id")
        orders["in_doubt"] = ~orders["left_open"] & (orders["was_a_stop"] == "")
        ledger.memo["long orders"] = orders.sort_values(["in_doubt", "hours"], ascending=False)
    return ledger.memo["long orders"]


def _jobs(ledger: Ledger) -> pd.DataFrame:
    """The corrective rows of the period, and any later ones that continue its last stops."""
    rows, period = ledger.history.rows, ledger.period
    asked = marks(ledger.history, ledger.scope)[0]
    if period.start:
        asked = asked & ~(rows["start"] < period.start).to_numpy()
    if period.end:
        asked = asked & ~(rows["start"] >= period.end).to_numpy()
    counted = rows["id"].isin(ledger.rows["id"][ledger.rows["failure"]]).to_numpy()
    return rows.loc[asked | counted, ["id", "count"]]


def _left_out(ledger: Ledger) -> int:
    """The corrective rows that were given a reason to count in no figure."""
    plant, machines, period = ledger.history.plant, ledger.machines.index, ledger.period
    if plant is None or ledger.scope != Scope():
        return 0
    rows = interventions_of(plant, machines.tolist() if len(machines) <= _FEW_MACHINES else None)
    rows = rows.filter(kind=Kind.CORRECTIVE, suspended=False).exclude(excluded_reason="")
    if period.start:
        rows = rows.exclude(start__lt=period.start)
    if period.end:
        rows = rows.exclude(start__gte=period.end)
    return sum(
        count for machine, count in rows.values_list("equipment", "count") if machine in machines
    )
