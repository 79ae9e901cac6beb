"""Numbers, durations, money and dates as text, in the reader's language."""

import datetime
import math
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from django.utils import formats
from django.utils.translation import get_language, pgettext

from equipment._usage import HOURS_PER_UNIT

UNKNOWN = "—"
SPACE = "\u00a0"


def is_known(value: Any) -> bool:
    return value is not None and value != "" and math.isfinite(value)


def known(value: Any) -> float | None:
    """`value` as a plain float, or None for NaN and infinity, which JSON cannot hold."""
    return float(value) if is_known(value) else None


def number(value: Any, digits: int = 3) -> str:
    """`digits` significant digits, with no trailing zeros. Whole units are never rounded away."""
    if not is_known(value):
        return UNKNOWN
    if value and not 1e-6 <= abs(value) < 1e15:
        return f"{value:.{digits - 1}e}".replace(".", _marks(get_language())[1])
    places = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value + 0.0:.{places}f}"
    return _localized(text.rstrip("0").rstrip(".") if places else text)


def percent(share: Any, places: int | None = None) -> str:
    """By default with as many decimals as keep 99.996% from reading as 100%."""
    if not is_known(share):
        return UNKNOWN
    if places is None:
        from_edge = min(abs(share), abs(1 - round(share, 12)))  # a sum of shares may just miss 1
        places = min(4, max(0, -1 - math.floor(math.log10(from_edge)))) if from_edge else 0
    text = _localized(f"{100 * share:.{places}f}")
    return f"{text}{SPACE}%" if _is_french(get_language()) else f"{text}%"


def unit_symbol(unit: str = "h") -> str:
    if unit == "d":
        return pgettext("symbol for days", "d")
    return {"mi": "miles"}.get(unit, str(unit))


def duration(hours: Any, unit: str = "h") -> str:
    """A duration held in hours, shown in `unit`: h, min, d, or a machine's `Usage`."""
    if not is_known(hours):
        return UNKNOWN
    return f"{number(hours / HOURS_PER_UNIT[unit])}{SPACE}{unit_symbol(unit)}"


def money(amount: Any, currency: str = "") -> str:
    if not is_known(amount):
        return UNKNOWN
    return f"{number(amount)}{SPACE}{currency}".rstrip(SPACE)


def day(when: Any) -> str:
    """A date that cannot be misread: 05/03/2024 in French, 5 Mar 2024 in English."""
    if not isinstance(when, datetime.date) or when != when:  # NaT is a date unequal to itself
        return UNKNOWN
    return _day(datetime.date(when.year, when.month, when.day), get_language())


@lru_cache(maxsize=8192)
def _day(date: datetime.date, language: str | None) -> str:
    return formats.date_format(date, "d/m/Y" if _is_french(language) else f"j{SPACE}M{SPACE}Y")


def moment(when: Any, timed: bool = True) -> str:
    """A date, with its time of day if one was recorded."""
    date = day(when)
    return f"{date} {when:%H:%M}" if timed and date != UNKNOWN else date


def isolated(name: str) -> str:
    """A name for a sentence: a right-to-left one would draw in the digits and signs after it."""
    right_to_left = any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name)
    return name + "\u200e" * right_to_left


def listed(names: Iterable[Any], most: int = 5) -> str:
    """The first names for a sentence, and how many others there are: "P-1, P-2 (+12)"."""
    texts = list(map(str, names))
    others = len(texts) - most
    return ", ".join(map(isolated, texts[:most])) + (f" (+{number(others)})" if others > 0 else "")


def _localized(digits: str) -> str:
    whole, _point, decimals = digits.partition(".")
    sign = "-" if whole.startswith("-") and float(digits) else ""
    thousands, point = _marks(get_language())
    grouped = f"{abs(int(whole)):,}".replace(",", thousands)
    return sign + grouped + (point + decimals if decimals else "")


@cache
def _marks(language: str | None) -> tuple[str, str]:
    """Between thousands, and before decimals. Asking Django takes longer than writing a number."""
    return (
        formats.get_format("THOUSAND_SEPARATOR", language),
        formats.get_format("DECIMAL_SEPARATOR", language),
    )


def _is_french(language: str | None) -> bool:
    return (language or "").startswith("fr")
