"""Durations: 41h45, 41:30, 13 heures 30 min, 2 j, PT34H, and Excel's times."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

from equipment.columns import HOURS_PER_UNIT
from equipment.importing.values.numbers import NO_NUMBER, Number, parse_number, western_digits
from equipment.importing.vocabulary import UNITS, fold

HOURS = {**HOURS_PER_UNIT, "s": 1 / 3600, "ms": 1 / 3_600_000, "week": 168.0}
_NEXT_UNIT = {"d": "h", "h": "min", "min": "s"}
_CLOCK = re.compile(
    r"(?:(\d{1,5})(?: ?(?:days?|d|j|jours?),? ?|[. ](?=\d\d?:\d\d:)))?"
    r"(\d{1,6}) ?: ?([0-5]?\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h(?:rs?|eures?)?)?"
)
_PART = re.compile(r"(\d(?:[\d., ]*\d)?) ?([^\W\d]+|'|\")?\.?(?:,? (?:et |and |y |e |und )?)?")
_ISO = re.compile(r"p(?:(\d+)d)?t(?:(\d+)h)?(?:(\d+)m)?(?:(\d+(?:\.\d+)?)s)?")
_OUTLASTED = re.compile(r"[>≥] ?(\d.*)|(\d.*?) ?(?:\+|\([sScC]\))")
_FRACTIONS = {"1/2": "0.50", "1/4": "0.25", "3/4": "0.75"}


def parse_duration(value: Any) -> Number:
    if isinstance(value, timedelta | time | date):
        return _from_excel(value)
    number = parse_number(value)
    if number is not NO_NUMBER or not isinstance(value, str) or len(value) > 60:
        return NO_NUMBER if number.unit else number
    text = western_digits(fold(value)).replace("\u2044", "/")
    sign = -1 if text.startswith("-") else 1
    text = re.sub(r"^[13]/[24](?= ?h)", lambda m: _FRACTIONS.get(m[0], m[0]), text.lstrip("- "))
    if (match := _CLOCK.fullmatch(text) or _ISO.fullmatch(text)) and any(match.groups()):
        days, hours, minutes, seconds = (float(n.replace(",", ".")) for n in match.groups("0"))
        return _hours(sign * (24 * days + hours + minutes / 60 + seconds / 3600))
    return _from_words(text, sign)


def _hours(hours: float) -> Number:
    return Number(hours, hours, "h")


def _from_excel(value: timedelta | time | date) -> Number:
    """Past 24 h, a cell formatted as a time of day arrives as a date near Excel's first day."""
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    elif isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        if moment.year > 1904:
            return NO_NUMBER
        first_day = datetime(1899, 12, 31 if moment < datetime(1900, 3, 1) else 30)
        value = moment - (datetime(1904, 1, 1) if moment.year == 1904 else first_day)
    return _hours(round(value.total_seconds()) / 3600)


def _from_words(text: str, sign: int) -> Number:
    """Parts from the largest unit down; the last may leave its unit out, as in 41h45."""
    parts: list[Number] = []
    at = 0
    while at < len(text):
        match = _PART.match(text, at)
        if not match:
            return NO_NUMBER
        before = parts[-1].unit if parts else ""
        unit = UNITS.get(match[2]) if match[2] else _NEXT_UNIT.get(before)
        if unit not in HOURS or HOURS[unit] >= HOURS.get(before, 1e9):
            return NO_NUMBER
        if not match[2] and not re.fullmatch(r"[0-5]?\d", match[1]):
            return NO_NUMBER
        parts.append(parse_number(match[1])._replace(unit=unit))
        at = match.end()
    if not parts:
        return NO_NUMBER
    unit = parts[0].unit
    point = sum(part.point * (HOURS[part.unit] / HOURS[unit]) for part in parts)
    comma = sum(part.comma * (HOURS[part.unit] / HOURS[unit]) for part in parts)
    return Number(sign * point, sign * comma, unit)


def outlasted(value: Any) -> str:
    """The time in 45+, >45 or "45 (S)", which is how suspensions are written; else ""."""
    match = _OUTLASTED.fullmatch(value) if isinstance(value, str) and len(value) < 60 else None
    return match[1] or match[2] if match else ""


def is_duration(value: Any) -> bool:
    return parse_duration(outlasted(value) or value).readable
