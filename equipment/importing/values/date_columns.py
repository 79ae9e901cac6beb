"""Many dates at once. Timestamps are all distinct, but their days and their times are few."""

from datetime import datetime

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
from equipment.importing.values.letters import (
    FEW,
    ZERO,
    distinct_rows,
    letter_blocks,
    of_type,
    texts_of,
)

_PARSED = np.dtype([(name, "i8") for name in Moment._fields])


def parse_dates(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A `Moment` for each value, as a record; and another for the end of each range of dates."""
    firsts, lasts = np.full((2, len(values)), np.array(NO_MOMENT, _PARSED))
    if len(values) >= FEW:
        for positions, letters in letter_blocks(values):
            firsts[positions] = _from_texts(letters)
        positions = of_type(values, datetime)
        firsts[positions] = _from_datetimes(values[positions])
    for at in np.flatnonzero((firsts["dmy"] == NONE) & (firsts["mdy"] == NONE)).tolist():
        firsts[at] = moment = parse_moment(values[at])
        if moment == NO_MOMENT and (ends := split_range(values[at])):
            firsts[at], lasts[at] = map(parse_moment, ends)
    return firsts, lasts


def _from_texts(letters: np.ndarray) -> np.ndarray:
    """Those that are a day and then a time. The others are left without a day."""
    spaces = (letters == ord(" ")).argmax(axis=1)
    cuts = np.where((letters[:, 10:11] == ord("T")).any(axis=1), 10, spaces)[:, None]
    places = np.arange(letters.shape[1])
    codes, distinct = distinct_rows(letters * (places < cuts))
    days = np.fromiter(map(parse_moment, texts_of(distinct)), _PARSED)[codes]
    if not cuts.any():
        return days
    clocks = _clocks(letters * ((places > cuts) & (cuts > 0)), cuts[:, 0] + 1)
    whole = (days["clock"] == NONE) & (clocks["clock"] != NONE)
    for order in ORDERS:
        clocks[order] = np.where(whole, days[order], NONE)
    return clocks


def _clocks(letters: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The seconds of 14:30:59 are counted apart, which leaves only a day's minutes to parse."""
    rows = np.flatnonzero(starts + 7 < letters.shape[1])
    one, two, tens, units = (letters[rows, starts[rows] + place] for place in (2, 5, 6, 7))
    apart = (one == ord(":")) & (two == ord(":")) & (tens - ZERO < 6) & (units - ZERO < 10)
    rows, seconds = rows[apart], ((tens - ZERO) * 10 + units - ZERO)[apart]
    letters[rows, starts[rows] + 6] = letters[rows, starts[rows] + 7] = ZERO
    codes, distinct = distinct_rows(letters)
    moments = (parse_moment(f"2000-01-01 {text}") for text in texts_of(distinct))
    parsed = np.fromiter(moments, _PARSED)[codes]
    clocks = parsed["clock"][rows] + seconds
    parsed["clock"][rows] = np.where((clocks < 0) | (clocks > DAY), NONE, clocks)
    return parsed


def _from_datetimes(values: np.ndarray) -> np.ndarray:
    seconds = (
        pd.DatetimeIndex(values).as_unit("us").to_numpy().astype(np.int64) + 500_000
    ) // 10**6
    parsed = np.full(len(values), np.array(NO_MOMENT, _PARSED))
    days, parsed["clock"] = np.divmod(seconds, DAY)
    for order in ORDERS:
        parsed[order] = np.where(days > 0, days, NONE)
    return parsed
