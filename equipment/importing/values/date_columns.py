"""Many dates at once. Timestamps are all distinct, but their days and their times are few."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from equipment.importing.values.dates import (
    DAY,
    NO_MOMENT,
    NONE,
    ORDERS,
    Moment,
    parse_moment,
    split_range,
)

_PARSED = np.dtype([(name, "i8") for name in Moment._fields])
_MANY = 1000


def parse_dates(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A `Moment` for each value, as a record; and another for the end of each range of dates."""
    firsts, lasts = np.full((2, len(values)), np.array(NO_MOMENT, _PARSED))
    if len(values) >= _MANY:
        sorts = np.fromiter(map(type, values), object, len(values))
        firsts[sorts == str] = _from_texts(values[sorts == str])  # noqa: E721
        firsts[sorts == datetime] = _from_datetimes(values[sorts == datetime])
    for at in np.flatnonzero((firsts["dmy"] == NONE) & (firsts["mdy"] == NONE)).tolist():
        firsts[at] = moment = parse_moment(values[at])
        if moment == NO_MOMENT and (ends := split_range(values[at])):
            firsts[at], lasts[at] = map(parse_moment, ends)
    return firsts, lasts


def _each_once(texts: list[str], parse: Callable[[str], Any]) -> np.ndarray:
    codes, distinct = pd.factorize(np.array(texts, dtype=object))
    return np.fromiter(map(parse, distinct), _PARSED, len(distinct))[codes]


def _from_texts(texts: np.ndarray) -> np.ndarray:
    """Those that are a day and then a time. The others are left without a day."""
    cuts = [10 if text[10:11] == "T" else text.find(" ") for text in texts]
    days = _each_once(
        [text[: max(cut, 0)] for text, cut in zip(texts, cuts, strict=True)], parse_moment
    )
    clocks = _each_once(
        [text[cut + 1 :] for text, cut in zip(texts, cuts, strict=True)],
        lambda text: parse_moment(f"2000-01-01 {text}"),
    )
    whole = (days["clock"] == NONE) & (clocks["clock"] != NONE)
    for order in ORDERS:
        clocks[order] = np.where(whole, days[order], NONE)
    return clocks


def _from_datetimes(values: np.ndarray) -> np.ndarray:
    seconds = (
        pd.DatetimeIndex(values).as_unit("us").to_numpy().astype(np.int64) + 500_000
    ) // 10**6
    parsed = np.full(len(values), np.array(NO_MOMENT, _PARSED))
    days, parsed["clock"] = np.divmod(seconds, DAY)
    for order in ORDERS:
        parsed[order] = np.where(days > 0, days, NONE)
    return parsed
