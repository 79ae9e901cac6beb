"""Months and quarters as people write them: 2024-03, 03/2024, mars 2024, 2024Q1, T1 2024."""

import datetime
import re
from typing import Any

import pandas as pd

from analysis.studies.forecast.series import Step
from equipment.importing.cells import as_text
from equipment.importing.values.dates import NONE, is_written_date, parse_moment
from equipment.importing.values.numbers import western_digits
from equipment.importing.vocabulary import MONTHS, fold

_QUARTER_WORDS = {"q", "t", "qtr", "quarter", "trim", "trimestre"}
_FILLERS = {"m", "er", "e", "eme", "st", "nd", "rd", "th"}
_YEARS = range(1900, 2201)


def named_period(text: str) -> pd.Period | None:
    parts = re.findall(r"[0-9]+|[^\W\d_]+", western_digits(fold(text))) if len(text) < 40 else []
    words = [part for part in parts if not part.isdecimal() and part not in _FILLERS]
    digits = sorted((part for part in parts if part.isdecimal()), key=len)
    if len(digits) == 1 and len(digits[0]) == 6 and not words:
        digits = [digits[0][4:], digits[0][:4]]
    if len(words) == len(digits) == 1 and words[0] in MONTHS:
        return _period(digits[0], MONTHS[words[0]], Step.MONTH)
    if len(digits) != 2 or len(digits[0]) > 2:
        return None
    if len(words) == 1 and words[0] in _QUARTER_WORDS:
        return _period(digits[1], 3 * int(digits[0]), Step.QUARTER)
    amount = re.fullmatch(r"\d+[.,]\d|\d+,\d+|\d[.]\d+", text)
    plain = not words and len(digits[1]) == 4 and not amount
    return _period(digits[1], int(digits[0]), Step.MONTH) if plain else None


def _period(year: str, month: int, step: Step) -> pd.Period | None:
    number = int(year) + (len(year) == 2) * (1900 if int(year) >= 70 else 2000)
    valid = number in _YEARS and 1 <= month <= 12
    return step.period(datetime.date(number, month, 1)) if valid else None


def periods_in(cells: list[Any]) -> list[pd.Period | None]:
    """A column's periods. Dates are periods if all fall on one day of the month, or on its last."""
    named = [
        None if isinstance(cell, float) and cell % 1 else named_period(as_text(cell))
        for cell in cells
    ]
    dated = {
        at: parse_moment(cell)
        for at, cell in enumerate(cells)
        if not named[at] and is_written_date(cell)
    }
    for order in ("dmy", "mdy", "ymd") if dated else ():
        days = [getattr(moment, order) for moment in dated.values()]
        dates = pd.to_datetime(days, unit="D") if NONE not in days else None
        if dates is not None and (dates.day.nunique() == 1 or dates.is_month_end.all()):
            quarterly = len(dated) == len(cells) > 2 and (dates.month % 3).nunique() == 1
            for at, date in zip(dated, dates, strict=True):
                named[at] = (Step.QUARTER if quarterly else Step.MONTH).period(date)
            break
    return named
