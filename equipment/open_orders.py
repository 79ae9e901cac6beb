"""Orders that stayed open while their machine ran: their hours are not downtime."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from equipment.calendars import CONTINUOUS
from equipment.columns import stopped_hours
from equipment.kinds import Kind

_Flags = NDArray[np.bool_]
_Hours = NDArray[np.float64]

_LONG = 72.0  # hours; a shorter stop may well hold other jobs on each of its days
_TOO_LONG = 168.0  # worth a look, even with no other failure to show that the machine ran
_WITNESSES = 2  # one job inside a long stop may be a part of its repair
_DAY = 24.0


def left_open(rows: pd.DataFrame) -> _Flags:
    """The rows that were not stops: a person has said so, or else other failures show it."""
    answer = np.asarray(rows["was_a_stop"])
    return (answer == "no") | ((answer == "") & _outlast_failures(rows))


def too_long(rows: pd.DataFrame) -> _Flags:
    """The rows whose length nobody has confirmed, and that are left open or last over a week."""
    lasting = stopped_hours(rows).to_numpy() > _TOO_LONG
    lasting[lasting] = np.asarray(rows["kind"])[lasting] != Kind.OVERHAUL.value
    lasting &= rows["start"].notna().to_numpy() & rows["tbf"].isna().to_numpy()
    return (np.asarray(rows["was_a_stop"]) == "") & (lasting | _outlast_failures(rows))


def without_open_orders(rows: pd.DataFrame) -> pd.DataFrame:
    """With a column `left_open`. Those rows keep their date, cost and any plausible TTR."""
    is_open = left_open(rows)
    if not is_open.any():
        return rows.assign(left_open=False)
    ttr_is_the_order = (rows["ttr"] > _LONG) | (rows["ttr"] >= stopped_hours(rows))
    return rows.assign(
        left_open=is_open,
        downtime=rows["downtime"].mask(is_open),
        end_timed=rows["end_timed"] & ~is_open,
        ttr=rows["ttr"].mask(is_open & ttr_is_the_order),
    )


def _outlast_failures(rows: pd.DataFrame) -> _Flags:
    """Long orders during which failures came and went on several later days."""
    hours, begin = stopped_hours(rows).to_numpy(), CONTINUOUS.to_hours(rows["start"])
    dated = ~np.isnan(begin)
    found = dated & (hours > _LONG) & rows["tbf"].isna().to_numpy()
    if not found.any():
        return found

    # Machines follow one another on one axis, so that a single search serves them all.
    machine = pd.factorize(rows["machine"])[0]
    room = _DAY * np.ceil((np.nanmax(begin + hours) - np.nanmin(begin)) / _DAY + 2)
    begin = begin + machine * room
    finish = begin + hours
    failures = dated & (np.asarray(rows["kind"]) == Kind.CORRECTIVE.value)
    reached = begin[found]
    for _ in range(_WITNESSES):
        next_day = _DAY * (np.floor(reached / _DAY) + 1)
        reached = _first_restart(begin[failures], finish[failures], next_day)
    found[found] = reached < finish[found]
    return found


def _first_restart(begin: _Hours, finish: _Hours, since: _Hours) -> _Hours:
    """The earliest finish among the failures that begin at `since` or later; else infinity."""
    order = np.argsort(begin)
    earliest = np.minimum.accumulate(finish[order][::-1])[::-1]
    return np.append(earliest, np.inf)[np.searchsorted(begin[order], since)]
