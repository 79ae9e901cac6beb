"""Numbers and money: 1.000,4 and 1,000.4; 12,50- and (12.50); 21 429,75 DA."""

import math
import re
from typing import Any, NamedTuple

from equipment.importing.vocabulary import CURRENCIES

_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹٫٬،−–’", "01234567890123456789.',--'")
_DIGITS |= {code: code - 0xFEE0 for code in range(ord("＋"), ord("：") + 1)}  # full width
_CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
_AMOUNT = re.compile(
    rf"(?P<before>[-+(]?) *(?P<prefix>{_CURRENCY})?\.? *(?P<sign>[-(]?) *"
    r"(?P<digits>\d(?:[\d., ']*\d)?[.,]?|[.,]\d+)(?P<power>e[-+]?\d{1,2})?(?:(?<=[.,])--?)?"
    rf" *(?P<after>[-)]?) *(?P<scale>[km](?=[€$£]|da))?(?P<suffix>{_CURRENCY})?\.?"
    r"(?: ?(?:ht|ttc))?(?P<last>[-)]?)",
    re.IGNORECASE | re.ASCII,
)
_PLAIN = re.compile(r"-?\d{1,15}(?:([.,])(?:\d\d?|\d{4,}))?", re.ASCII)
_FORMS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[ '{other}]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}(?!,))"
        rf"(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_SCALES = {"k": 1e3, "m": 1e6}
LARGEST = 1e15


class Number(NamedTuple):
    """What a text is worth if the decimal mark is a point, and if it is a comma; else NaN."""

    point: float
    comma: float
    unit: str = ""  # a currency, or a unit of time

    @property
    def readable(self) -> bool:
        return not (math.isnan(self.point) and math.isnan(self.comma))


NO_NUMBER = Number(math.nan, math.nan)


def western_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_DIGITS)


def parse_number(value: Any) -> Number:
    if isinstance(value, int | float):
        return Number(float(value), float(value)) if abs(value) < LARGEST else NO_NUMBER
    if not isinstance(value, str) or len(value) > 50:
        return NO_NUMBER
    if plain := _PLAIN.fullmatch(value):
        number = float(value.replace(",", "."))
        return Number(
            math.nan if plain[1] == "," else number, math.nan if plain[1] == "." else number
        )
    match = _AMOUNT.fullmatch(western_digits(value))
    if not match:
        return NO_NUMBER
    signs = "".join(match.group("before", "sign", "after", "last"))
    if signs not in ("", "+", "-", "()"):
        return NO_NUMBER
    factor = (-1 if signs in ("-", "()") else 1) * _SCALES.get((match["scale"] or "").lower(), 1)
    point, comma = (factor * _with_mark(match["digits"], match["power"], mark) for mark in ".,")
    currency = (match["prefix"] or match["suffix"] or "").lower()
    return Number(point, comma, CURRENCIES.get(currency, ""))


def _with_mark(digits: str, power: str | None, mark: str) -> float:
    if not _FORMS[mark].fullmatch(digits):
        return math.nan
    whole, _, fraction = digits.partition(mark)
    number = float(f"0{re.sub('[^0-9]', '', whole)}.{fraction}0{power or ''}")
    return number if number < LARGEST else math.nan


def _as_whole(text: str) -> str:
    """A part of a date: 2024 for "2024.0" and "2,024". Any other text is left alone."""
    number = parse_number(text)
    wholes = [each for each in number[:2] if each % 1 == 0 and each < 10_000]
    if wholes and not text.isdigit() and not number.unit:
        return str(int(max(wholes)))
    return text


def is_number(value: Any) -> bool:
    return parse_number(value).readable
