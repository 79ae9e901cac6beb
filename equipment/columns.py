"""The table of interventions that files and the database are both read into.

Columns bear the names of `Intervention`'s fields. Dates are naive, on the plant's wall clock.
Durations are in hours, but a meter or a TBF is in the unit that its machine gives for it.
What is unknown is NaN, NaT or "", never 0.
"""

from typing import Any

import numpy as np
import pandas as pd

from equipment._grades import WORK_DETAILS
from equipment._usage import HOURS_PER_UNIT as HOURS_PER_UNIT
from equipment.kinds import Kind
from fmdsite._labels import label_key as label_key

_WEEK = 168.0  # hours
LONGEST_STOP = 876_600.0  # a century, in hours: a mistyped duration must not overflow a date

# `was_a_stop` is "yes" or "no" where a person has said whether a long order stopped its machine.
TEXTS = ("component", "mode", "cause", "description", "work_order", "excluded_reason", "was_a_stop")
DATES = ("start", "end")
# `start_timed` and `end_timed`: the date came with a time of day.
# `suspended`: the life given in `tbf` ended without a failure.
FLAGS = ("start_timed", "end_timed", "suspended")
COST_PARTS = ("labour_cost", "parts_cost", "production_cost")
# `downtime` and `total_cost` are as stated; see `recorded_downtime` and `recorded_cost`.
# `tbf_lower` is set where the failure is only known to lie between it and `tbf`.
# `tbf_entry` is the age at which a life was first observed, where that was not from new.
NUMBERS = (
    "downtime",
    "ttr",
    "labour_hours",
    "meter",
    "tbf",
    "tbf_lower",
    "tbf_entry",
    *COST_PARTS,
    "total_cost",
)

# Each column's type and its value where nothing is known. `count` is for grouped lives.
COLUMNS: dict[str, tuple[str, Any]] = {
    "kind": ("str", Kind.CORRECTIVE.value),
    "count": ("int64", 1),
    **dict.fromkeys(DATES, ("datetime64[s]", pd.NaT)),
    **dict.fromkeys(FLAGS, ("bool", False)),
    **dict.fromkeys(NUMBERS, ("float64", float("nan"))),
    **dict.fromkeys(TEXTS, ("str", "")),
    **dict.fromkeys(WORK_DETAILS, ("str", "")),
}


def completed(rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` with every column of `COLUMNS` present and of its type. Other columns are kept."""
    filled = {
        name: (rows[name] if name in rows else pd.Series(blank, rows.index, dtype))
        for name, (dtype, blank) in COLUMNS.items()
    }
    return rows.assign(
        **{
            name: (filled[name] if pd.isna(blank) else filled[name].fillna(blank)).astype(dtype)
            for name, (dtype, blank) in COLUMNS.items()
        }
    )


def elapsed_hours(rows: pd.DataFrame) -> pd.Series:
    """End minus start where both have a time of day: date-only ends are mostly batch closures."""
    hours = (rows["end"].to_numpy() - rows["start"].to_numpy()) / np.timedelta64(1, "h")
    timed = rows["start_timed"].to_numpy() & rows["end_timed"].to_numpy()
    return pd.Series(np.where(timed, hours, np.nan), rows.index)


def recorded_downtime(rows: pd.DataFrame) -> pd.Series:
    """Each row's downtime in hours: as stated, else end minus start."""
    return rows["downtime"].fillna(elapsed_hours(rows))


def stopped_hours(rows: pd.DataFrame) -> pd.Series:
    """How long each row kept its machine still: its downtime, else its TTR, else 0."""
    hours = rows["downtime"].to_numpy(np.float64)
    if np.isnan(hours).any():
        hours = recorded_downtime(rows).fillna(rows["ttr"]).fillna(0).to_numpy()
    return pd.Series(np.minimum(hours, LONGEST_STOP), rows.index)


def restarts(rows: pd.DataFrame) -> pd.Series:
    """When each row let its machine run again."""
    return rows["start"] + (stopped_hours(rows) * 3600).round().astype("timedelta64[s]")


def logged_until(rows: pd.DataFrame) -> pd.Series:
    """How far each row shows that the plant's log was kept: to its restart, if within a week.

    An export holds the orders begun by some date, and the last may close months after it.
    """
    return restarts(rows).where(stopped_hours(rows) <= _WEEK, rows["start"])


def span_of(rows: pd.DataFrame) -> tuple[pd.Timestamp, pd.Timestamp]:
    """From the first stop to the last sign that the log was kept."""
    return rows["start"].min(), logged_until(rows).max()


def recorded_cost(rows: pd.DataFrame) -> pd.Series:
    """Each row's cost: the stated total, else the sum of the parts that are known."""
    if rows["total_cost"].notna().all():
        return rows["total_cost"].copy()
    return rows["total_cost"].fillna(rows[list(COST_PARTS)].sum(axis=1, min_count=1))
