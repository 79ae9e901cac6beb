"""Sorts planned rows into series, and keeps those that have a rhythm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats._rhythm import Series, extra_jobs, periods_of, shared_periods, stated_periods
from analysis.stats.lives import Ints
from analysis.studies.tasks._texts import stated_days, words_of

_DAYS_SPAN = 1 << 20  # to pack a series and a day into one number


def steady_series(rows: pd.DataFrame) -> Iterator[tuple[Ints, float]]:
    """The lines of each steady series, and its interval: by text first, then by rhythm alone."""
    worded = rows["text"] != ""
    named = _steady(rows[worded], ["text"])
    yield from named
    # A text that comes back at random times is no routine, even mixed with others.
    rare = rows.groupby(["machine", "text"])["day"].transform("size") < 3
    left = _without(rows[~worded | rare], named)
    for labels in (["kind", "part"], ["kind"]):
        found = _steady(left, labels)
        yield from found
        left = _without(left, found)


def _without(rows: pd.DataFrame, found: list[tuple[Ints, float]]) -> pd.DataFrame:
    if not found:
        return rows
    return rows[~rows.index.isin(np.concatenate([lines for lines, _days in found]))]


def _steady(rows: pd.DataFrame, labels: list[str]) -> list[tuple[Ints, float]]:
    """Each machine's rows with the same `labels` are a series. It may hide a second, slower one."""
    if rows.empty:
        return []
    group = rows.groupby(["machine", *labels], sort=False).ngroup().to_numpy()
    day, count = rows["day"].to_numpy(), int(group.max()) + 1
    packed, job = np.unique(group * _DAYS_SPAN + day - day.min(), return_inverse=True)
    series = Series(packed // _DAYS_SPAN, packed % _DAYS_SPAN, count)
    peers = np.zeros(count, int)
    peers[group] = _peers(rows, labels[0])
    stated = np.full(count, np.nan)
    stated[group] = rows[labels[0]].map(stated_days).astype(float)
    period = periods_of(series, peers)
    period = np.where(np.isnan(period), stated_periods(series, stated), period)
    period = np.where(np.isnan(period), shared_periods(series, peers), period)
    extra = extra_jobs(series, period)
    slower = periods_of(series.only(extra), peers)
    second = extra[job] & (slower > 1.8 * period)[group]
    periods, group = np.concatenate([period, slower]), group + count * second
    order = np.argsort(group, kind="stable")
    order = order[np.isfinite(periods[group[order]])]
    groups, starts = np.unique(group[order], return_index=True)
    each = np.split(rows.index.to_numpy()[order], starts)[1:]
    return list(zip(each, periods[groups].tolist(), strict=True))


def _peers(rows: pd.DataFrame, label: str) -> Ints:
    codes, distinct = pd.factorize(rows[label])
    return pd.factorize(pd.Series([" ".join(words_of(text)) for text in distinct]))[0][codes]
