"""The rows that are not simply one failure each, and the counts that they explain."""

import numpy as np
import pandas as pd

from analysis.studies.counts import Counts, long_orders
from analysis.studies.ledger import Ledger, Period, Scope
from analysis.studies.ledger.clocks import WORKING
from analysis.studies.ledger.groups import NO_DATE
from analysis.studies.ledger.selection import marks
from analysis.studies.ledger.stops import _stop_starts
from equipment.calendars import CONTINUOUS
from equipment.open_orders import too_long

# A `LATE` row stands for a stop that a planned job had begun before it.
JOINED, LATE, UNUSED, LEFT_OUT, ORDER = range(5)
_BLANK = {
    **dict.fromkeys(("sort", "machine", "id", "into"), -1),
    **dict.fromkeys(("start", "begun", "restart"), NO_DATE),
    **{"count": 1, "hours": np.nan, "was_a_stop": "", "left_open": False, "in_doubt": False},
}


def odd_rows(ledger: Ledger, left_out: pd.DataFrame | None = None) -> pd.DataFrame:
    """Each has its `sort`, and the date on which its stop was `begun`, if it has one.

    `left_out` are the corrective rows that were given a reason to count in no figure.
    """
    rows, history = ledger.rows, ledger.history.rows
    own = {name: rows[name].to_numpy() for name in ("machine", "id", "count", "start")}
    own["begun"] = _stop_starts(rows)
    failure = np.flatnonzero(rows["failure"])
    chief = np.diff(rows["stop"].to_numpy()[failure], prepend=-1) != 0
    into = own["id"][failure][chief][chief.cumsum() - 1]
    odd = ~chief | (own["start"][failure] != own["begun"][failure])
    joined = {name: column[failure[odd]] for name, column in own.items()}
    parts = [pd.DataFrame(joined | {"into": into[odd], "sort": np.where(chief[odd], LATE, JOINED)})]

    named = ["machine", "id", "count", "start"]
    if len(history) > len(rows):
        unused = marks(ledger.history, Scope())[0] & ~history["id"].isin(rows["id"]).to_numpy()
        parts.append(history.loc[unused, named].assign(sort=UNUSED))
    if left_out is not None and len(left_out):
        parts.append(left_out[named].assign(sort=LEFT_OUT))
    answered = np.asarray(history["was_a_stop"]).astype(bool).any()
    if (answered or too_long(history).any()) and len(orders := long_orders(ledger)):
        parts.append(orders.merge(_spans(ledger, own["begun"]), on="id").assign(sort=ORDER))
    return pd.concat(map(_completed, parts), ignore_index=True)


def _completed(part: pd.DataFrame) -> pd.DataFrame:
    columns = {
        name: part[name].to_numpy() if name in part else np.full(len(part), _BLANK[name])
        for name in _BLANK
    }
    return pd.DataFrame(columns)


def _spans(ledger: Ledger, begun: np.ndarray) -> pd.DataFrame:
    """When each row's stop began, and until when the row itself counts as downtime."""
    rows, calendar = ledger.rows, ledger.history.calendar
    until = rows["lost_until"].where(rows["lost"] > 0)
    restart = np.where(
        rows["clock"] == WORKING, calendar.to_dates(until), CONTINUOUS.to_dates(until)
    )
    return pd.DataFrame({"id": rows["id"], "begun": begun, "restart": restart})


def counts_in(odd: pd.DataFrame, period: Period, failures: int) -> Counts:
    """As `counts_of` a ledger of that period, which has so many `failures`."""
    sort, count = odd["sort"].to_numpy(), odd["count"].to_numpy()
    dated_inside, begun_inside = _inside(odd["start"], period), _inside(odd["begun"], period)
    joined = (sort == JOINED) & begun_inside
    joined |= np.isin(sort, [JOINED, LATE]) & dated_inside & ~begun_inside
    unused, left_out = ((sort == one) & dated_inside for one in (UNUSED, LEFT_OUT))
    orders = (sort == ORDER) & begun_inside
    if period.start:
        runs_into = (odd["begun"] < period.start) & (odd["restart"] > period.start)
        orders |= runs_into.to_numpy()
    columns = ["id", "machine", "was_a_stop", "hours", "left_open", "in_doubt"]
    return Counts(
        jobs=failures + int(count[joined | unused | left_out].sum()),
        left_out=int(count[left_out].sum()),
        joined=int(count[joined].sum()),
        unused=int(count[unused].sum()),
        failures=failures,
        joined_rows=odd.loc[joined, ["id", "into"]],
        unused_rows=odd["id"][unused].tolist(),
        long_orders=odd.loc[orders, columns].sort_values(["in_doubt", "hours"], ascending=False),
    )


def _inside(dates: pd.Series, period: Period) -> np.ndarray:
    """A row with no date is in every period."""
    inside = np.ones(len(dates), dtype=bool)
    if period.start:
        inside &= ~(dates < period.start).to_numpy()
    if period.end:
        inside &= ~(dates >= period.end).to_numpy()
    return inside
