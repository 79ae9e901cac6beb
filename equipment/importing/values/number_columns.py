"""Many numbers at once. Amounts are all distinct, but are written in only a few ways."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from equipment.importing.values.durations import parse_duration
from equipment.importing.values.letters import (
    FEW,
    ZERO,
    distinct_rows,
    letter_blocks,
    of_type,
    texts_of,
)
from equipment.importing.values.numbers import LARGEST, NO_NUMBER, Number, parse_number

_PARSED = np.dtype([("point", "f8"), ("comma", "f8"), ("unit", "S4")])
_MARKS = ("point", "comma")
# A sign or a currency around at most 15 digits, which a float holds exactly; no power, no "k€".
_SIMPLE = re.compile(r"(?!.*(?:[km]|e[-+\d]))(?:\D*[01]){1,15}\D*", re.IGNORECASE)


def parse_numbers(values: np.ndarray) -> np.ndarray:
    """`parse_number` of each value, as a record."""
    return _completed(_at_once(values), values, parse_number)


def parse_durations(values: np.ndarray) -> np.ndarray:
    """`parse_duration` of each value, as a record."""
    parsed = _at_once(values)
    parsed[parsed["unit"] != b""] = NO_NUMBER
    return _completed(parsed, values, parse_duration)


def _completed(
    parsed: np.ndarray, values: np.ndarray, parse: Callable[[Any], Number]
) -> np.ndarray:
    left = np.isnan(parsed["point"]) & np.isnan(parsed["comma"])
    parsed[left] = np.fromiter(map(parse, values[left]), _PARSED)
    return parsed


def _at_once(values: np.ndarray) -> np.ndarray:
    """Floats, and simple texts. The others are left as `NO_NUMBER`."""
    parsed = np.full(len(values), np.array(NO_NUMBER, _PARSED))
    if len(values) >= FEW:
        positions = of_type(values, float)
        floats = values[positions].astype(float)
        for mark in _MARKS:
            parsed[mark][positions] = np.where(abs(floats) < LARGEST, floats, np.nan)
        for positions, letters in letter_blocks(values):
            parsed[positions] = _by_pattern(letters)
    return parsed


def _by_pattern(letters: np.ndarray) -> np.ndarray:
    """ "2 345,67 €" is written like "1 111,11 €", which tells the sign and the power of ten."""
    digits = letters - ZERO < 10
    patterns = np.where(digits, ZERO + 1, letters)
    first = np.arange(len(letters)), digits.argmax(axis=1)
    patterns[first] -= letters[first] == ZERO  # "0,123" has no thousands
    codes, patterns = distinct_rows(patterns)
    models = np.fromiter(
        (parse_number(t) if _SIMPLE.fullmatch(t) else NO_NUMBER for t in texts_of(patterns)),
        _PARSED,
    )
    parsed, whole, whole_models = models[codes], _digits_alone(letters), _digits_alone(patterns)
    for mark in _MARKS:
        with np.errstate(invalid="ignore"):  # a lone 0 tells nothing
            powers = np.log10(whole_models / abs(models[mark])).round()
        parsed[mark] = whole / np.copysign(10**powers, models[mark])[codes]
    return parsed


def _digits_alone(letters: np.ndarray) -> np.ndarray:
    whole = np.zeros(len(letters))
    for column in (letters - ZERO).T:
        whole = np.where(column < 10, whole * 10 + column, whole)
    return whole
