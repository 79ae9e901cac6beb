"""From the CMMS's corrective jobs to the failures that are counted, and its long orders."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import marks
from equipment.columns import stopped_hours
from equipment.open_orders import too_long
from fmdsite.display import duration, number


@dataclass(frozen=True)
class Counts:
    """`jobs` − `joined` − `unused` = `failures`.

    `joined_rows` has each such row's `id` and the row that stands for its stop, `into`.
    `open_hours` are those of the orders left open, which count in no downtime.
    """

    jobs: int
    joined: int
    unused: int
    failures: int
    open_orders: int
    open_hours: float
    joined_rows: pd.DataFrame
    unused_rows: list[int]

    @property
    def line(self) -> str:
        """Such as "412 corrective jobs, 12 joined into other stops, 400 failures."."""
        steps = [ngettext("%(n)s corrective job", "%(n)s corrective jobs", self.jobs)]
        counts = [self.jobs]
        if self.joined:
            text = ngettext(
                "%(n)s joined into another stop", "%(n)s joined into other stops", self.joined
            )
            steps, counts = [*steps, text], [*counts, self.joined]
        if self.unused:
            text = _("%(n)s with no date or after the retirement")
            steps, counts = [*steps, text], [*counts, self.unused]
        steps.append(ngettext("%(n)s failure", "%(n)s failures", self.failures))
        pairs = zip(steps, [*counts, self.failures], strict=True)
        return ", ".join(text % {"n": number(count)} for text, count in pairs) + "."

    @property
    def differences(self) -> str:
        """Why the failures or the downtime differ from the CMMS's; empty where they do not."""
        sentences = [self.line] if self.jobs != self.failures else []
        if self.open_orders:
            text = ngettext(
                "%(count)s order left open (%(hours)s) is not counted as downtime.",
                "%(count)s orders left open (%(hours)s) are not counted as downtime.",
                self.open_orders,
            )
            values = {"count": number(self.open_orders), "hours": duration(self.open_hours)}
            sentences.append(text % values)
        return " ".join(sentences)


def counts_of(ledger: Ledger) -> Counts:
    """Over all the machines of the ledger, in its period and scope."""
    rows, period = ledger.history.rows, ledger.period
    asked = marks(ledger.history, ledger.scope)[0]
    if period.start:
        asked = asked & ~(rows["start"] < period.start).to_numpy()
    if period.end:
        asked = asked & ~(rows["start"] >= period.end).to_numpy()
    counted = ledger.rows["id"][ledger.rows["failure"]]
    jobs = rows.loc[asked | rows["id"].isin(counted).to_numpy(), ["id", "count"]]

    in_stops = ledger.losses.loc[ledger.losses["failure"], ["id", "stop", "count"]]
    in_stops = in_stops.assign(into=in_stops.groupby("stop")["id"].transform("first"))
    failed = ledger.stops[ledger.stops["failed"]]
    joined = in_stops[in_stops["id"].isin(jobs["id"]) & ~in_stops["id"].isin(failed["row"])]
    unused = jobs[~jobs["id"].isin(in_stops["id"])]
    left_open = rows[rows["id"].isin(ledger.rows["id"][ledger.rows["left_open"]])]
    return Counts(
        jobs=int(jobs["count"].sum()),
        joined=int(joined["count"].sum()),
        unused=int(unused["count"].sum()),
        failures=int(failed["count"].sum()),
        open_orders=len(left_open),
        open_hours=float(stopped_hours(left_open).sum()),
        joined_rows=joined[["id", "into"]],
        unused_rows=unused["id"].tolist(),
    )


def long_orders(ledger: Ledger) -> pd.DataFrame:
    """The period's orders that are too long to be stops, or that someone has ruled on.

    Longest first, with their `id`, `machine`, `hours` as recorded, `was_a_stop` and `left_open`.
    """
    rows = ledger.history.rows
    rows = rows[too_long(rows) | (rows["was_a_stop"] != "").to_numpy()]
    shown = ledger.losses[ledger.losses["id"].isin(rows["id"])]
    rows = rows[rows["id"].isin(shown["id"])]
    orders = rows[["id", "machine", "was_a_stop"]].assign(
        hours=stopped_hours(rows), left_open=np.isin(rows["id"], shown["id"][shown["left_open"]])
    )
    return orders.sort_values(["hours", "id"], ascending=[False, True])
