"""Finds the rows that look wrong. Each check says what they do to the figures."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import COLUMNS, recorded_cost, recorded_downtime, stopped_hours
from equipment.history import History
from equipment.open_orders import too_long, without_open_orders

_FEWEST_VALUES = 8
_ISOLATION = pd.Timedelta(days=730)
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Check:
    """`title` is also the reason offered for leaving a row out. `ids` come worst first."""

    code: str
    title: str
    consequence: str
    ids: list[int]


def doubtful_rows(history: History, now: pd.Timestamp) -> list[Check]:
    """The checks that find something, among the rows that count in the analysis."""
    rows = history.rows.set_index("id")
    stops = without_open_orders(rows)
    long, costly = _of_sizes(stops)
    checks = [*_of_dates(history, rows, now), *_of_repeats(rows, stops)]
    checks += [long, _long_orders(rows, long.ids), costly]
    return [check for check in checks if check.ids]


def _of_dates(history: History, rows: pd.DataFrame, now: pd.Timestamp) -> Iterator[Check]:
    future = (rows["start"] > now + _DAY) | (rows["end"] > now + _DAY)
    yield Check(
        "future",
        _("Date in the future"),
        _("It lengthens the period with time that never ran, which raises every MTBF."),
        rows.index[future].tolist(),
    )
    yield Check(
        "isolated",
        _("Date far from all the others"),
        _("The year may be mistyped. The empty years count as running, which raises the MTBF."),
        _isolated(rows["start"][~future].dropna()),
    )
    machines = history.machines.loc[rows["machine"], ["commissioned", "retired"]]
    machines = machines.set_axis(rows.index)
    early, late = (
        rows["start"] < machines["commissioned"],
        rows["start"] >= machines["retired"] + _DAY,
    )
    yield Check(
        "out_of_service",
        _("Date before commissioning or after retirement"),
        _(
            "Either the row's date or the machine's dates are wrong, and so are its times between "
            "failures."
        ),
        rows.index[early | late].tolist(),
    )


def _isolated(starts: pd.Series) -> list[int]:
    """Small groups of dates that two empty years part from the rest."""
    ordered = starts.sort_values()
    group = (ordered.diff() > _ISOLATION).cumsum()
    size = group.map(group.value_counts())
    return ordered.index[size <= len(ordered) / 10].tolist()


def _long_orders(rows: pd.DataFrame, listed: list[int]) -> Check:
    """Those that are not `listed` already."""
    hours = stopped_hours(rows)[too_long(rows) & ~rows.index.isin(listed)]
    return Check(
        "open",
        _("Order too long to be a stop"),
        _(
            "Its hours are not counted as downtime if other failures were repaired meanwhile. "
            "Otherwise they are, until you mark it “not a stop”."
        ),
        hours.sort_values(ascending=False).index.tolist(),
    )


def _of_repeats(rows: pd.DataFrame, stops: pd.DataFrame) -> Iterator[Check]:
    dated = rows[rows["start"].notna()]
    alike = dated[dated.duplicated(["machine", "start"], keep=False)]
    copies = alike.index[alike.duplicated(["machine", *COLUMNS])]
    yield Check(
        "copy",
        _("Exact copy of another row"),
        _("Its cost counts twice. With no time of day, so do its failure and its downtime."),
        copies.tolist(),
    )
    timed = stops[stops["start_timed"]].drop(copies, errors="ignore")
    yield Check(
        "overlap",
        _("Overlaps another stop of the same machine"),
        _(
            "They count as one stop, and the shared time counts once. If a duration or a date "
            "is wrong, a failure is hidden."
        ),
        _overlapping(timed),
    )


def _overlapping(rows: pd.DataFrame) -> list[int]:
    """Each stop that covers the start of others, followed by those."""
    rows = rows.sort_values(["machine", "start"])
    hours = stopped_hours(rows)
    ends = rows["start"] + (hours * 3600).round().astype("timedelta64[s]")
    reached = ends.groupby(rows["machine"]).cummax().groupby(rows["machine"]).shift()
    covered = rows["start"] < reached - pd.Timedelta(minutes=1)
    return rows.index[covered | covered.shift(-1, fill_value=False)].tolist()


def _of_sizes(rows: pd.DataFrame) -> Iterator[Check]:
    hours = recorded_downtime(rows).fillna(rows["ttr"])
    yield Check(
        "long",
        _("Unusually long stop or repair"),
        _("Minutes may have been typed as hours. One such row can decide the MTTR and the Pareto."),
        _outliers(hours.where(rows["was_a_stop"] == ""), rows["kind"]),
    )
    yield Check(
        "costly",
        _("Unusually high cost"),
        _("A decimal mark may be misplaced. It weighs on the Pareto by cost and on T*."),
        _outliers(recorded_cost(rows), rows["kind"]),
    )


def _outliers(values: pd.Series, kinds: pd.Series) -> list[int]:
    """Tukey's fence, on logarithms because durations and costs are skewed."""
    logs = np.log(values[values > 0])
    alike = logs.groupby(kinds)
    low, middle, high = (alike.transform("quantile", share) for share in (0.25, 0.5, 0.75))
    fence = np.maximum(high + 2 * (high - low), middle + np.log(10))
    far = (logs > fence) & (alike.transform("size") >= _FEWEST_VALUES)
    return logs[far].sort_values(ascending=False).index.tolist()
