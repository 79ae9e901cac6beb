"""Dates and times of day. A date is read in every order, and its column then picks one."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from equipment.importing.values.numbers import western_digits
from equipment.importing.vocabulary import DATE_FILLERS, MONTHS, fold

ORDERS = ("dmy", "mdy", "ymd")
DAY = 86_400
NONE = -(2**40)  # in place of a day, a time or an offset that is not there

_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH = date(1899, 12, 30).toordinal() - _EPOCH
_SERIALS = (20_000, 80_000)  # 1954 to 2119: other numbers are no dates
_UNIX_TIMES = (1e9, 2e9)  # 2001 to 2033
_NUMERIC = re.compile(
    r"(\d{1,4})(?: ?[-/.\\] ?| (?=\d+ ))(\d\d?)(?: ?[-/.\\] ?|(?<= \d) |(?<= \d\d) )(\d{1,4})\.?",
    re.ASCII,
)
_CLOCK = re.compile(
    r"(\d\d?) ?(?:[:h.](?: ?(\d\d?)(?:[:.m](\d\d)(?:[.,:]\d+)?s?)?)?|(?=[ap]))"
    r" ?(?:mi?n|h|hrs?|uhr)? ?(?:([apصم])\.? ?m?\.?)?"
    r" ?(z|(?:utc|gmt)? ?[-+]\d\d?(?::?\d\d)?|utc|gmt)?",
    re.ASCII,
)
_RANGE = re.compile(
    r"(?:(?:du|de|del|from|vom|von|le|من) )?(.+?)(?: (?:au?|al|to|bis|ate|et|-|->|الى) )(.+)"
)
_Days = tuple[int, int, int]
_NO_DAYS = (NONE, NONE, NONE)


class Moment(NamedTuple):
    """The day, counted from 1970, in each of `ORDERS`; the time and its offset, in seconds."""

    dmy: int
    mdy: int
    ymd: int
    clock: int = NONE
    offset: int = NONE


NO_MOMENT = Moment(*_NO_DAYS)


def parse_moment(value: Any) -> Moment:
    if isinstance(value, str):
        day, _, rest = value.partition("T" if value[10:11] == "T" else " ")
        days = _parse_day(day)  # most cells are a day and a time, both already seen
        if days is not _NO_DAYS and (not rest or (clock := _parse_clock(rest))[0] != NONE):
            return Moment(*days, *clock) if rest else Moment(*days)
        return _parse_text(western_digits(fold(value))) if len(value) < 60 else NO_MOMENT
    if isinstance(value, date):
        if value.year < 1905:  # a time or a small number, formatted as a date
            return NO_MOMENT
        number = value.toordinal() - _EPOCH
        return Moment(
            number, number, number, _seconds(value) if isinstance(value, datetime) else NONE
        )
    if isinstance(value, int | float):
        return _from_number(float(value))
    return NO_MOMENT


def _seconds(value: datetime | time) -> int:
    return value.hour * 3600 + value.minute * 60 + value.second + (value.microsecond >= 500_000)


def _from_number(number: float) -> Moment:
    if _SERIALS[0] < number < _SERIALS[1]:
        day = int(number) + _EXCEL_EPOCH
        return Moment(day, day, day, round(number % 1 * DAY) if number % 1 else NONE)
    for seconds in (number, number / 1000):
        if _UNIX_TIMES[0] < seconds < _UNIX_TIMES[1]:
            day, clock = divmod(int(seconds), DAY)
            return Moment(day, day, day, clock, offset=0)
    return _parse_text(f"{number:.0f}") if number > 1e7 and number.is_integer() else NO_MOMENT


def _parse_text(text: str) -> Moment:
    text = " ".join(text.split())
    if (weekday := re.match(r"([^\W\d]+)\.?,? (?=\d+[-/.]\d)", text)) and (
        weekday[1] in DATE_FILLERS or weekday[1] == "mar"
    ):
        text = text[weekday.end() :]
    if re.fullmatch(r"\d{5}([.,]\d+)?|1\d{9}(\d{3})?", text, re.ASCII):
        return _from_number(float(text.replace(",", ".")))
    if compact := re.fullmatch(r"(\d{8})[t ]?(\d\d)(\d\d)(\d\d)?(z?)", text):
        text = "{} {}:{}:{}{}".format(*compact.groups("00"))
    if (days := _parse_day(text)) is not _NO_DAYS:
        return Moment(*days)
    for cut in re.finditer(r",? (?:a las |a |at |um |as |- )?|(?<=\d)[t_:-](?=\d)", text):
        days, clock = _parse_day(text[: cut.start()]), _parse_clock(text[cut.end() :])
        if days is _NO_DAYS or clock[0] == NONE:  # the time may come first
            days, clock = _parse_day(text[cut.end() :]), _parse_clock(text[: cut.start()])
        if days is not _NO_DAYS and clock[0] != NONE:
            return Moment(*days, *clock)
    return NO_MOMENT


@lru_cache(maxsize=32_768)
def _parse_day(text: str) -> _Days:
    if match := _NUMERIC.fullmatch(text):
        first, second, third = match.groups()
        if len(first) == 4:
            days = (_day(first, second, third),) * 3
        else:
            year_first = _day(first, second, third) if len(third) < 3 else NONE
            days = (_day(third, second, first), _day(third, first, second), year_first)
    elif re.fullmatch(r"\d{8}", text, re.ASCII):
        days = (_day(text[:4], text[4:6], text[6:]),) * 3
        if days[0] == NONE or text[:2] not in ("19", "20"):
            days = (_day(text[4:], text[2:4], text[:2]), _day(text[4:], text[:2], text[2:4]), NONE)
    else:
        days = (_named_month(text),) * 3
    return _NO_DAYS if days == _NO_DAYS else days


def _named_month(text: str) -> int:
    """15 nov. 2023, Monday, January 5th 2024, 05-JAN-24."""
    if ":" in text:
        return NONE
    words = [w for w in re.findall(r"\d+|[^\W\d]+", fold(text)) if w not in DATE_FILLERS]
    if len(words) == 4 and words[0] == "mar":  # mardi, martes
        words = words[1:]
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    months = [MONTHS[word] for word in words if word in MONTHS]
    if len(words) != 3 or len(numbers) != 2 or len(months) != 1:
        return NONE
    year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
    return _day(year, str(months[0]), day)


def _day(year: str, month: str, day: str) -> int:
    if len(year) not in (2, 4) or len(day) > 2:
        return NONE
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - _EPOCH
    except ValueError:
        return NONE


@lru_cache(maxsize=131_072)
def _parse_clock(text: str) -> tuple[int, int]:
    match = _CLOCK.fullmatch(text.lower())
    if not match:
        return NONE, NONE
    hour, minute, second = (int(part or 0) for part in match.group(1, 2, 3))
    if match[4] and hour <= 12:
        hour = hour % 12 + (12 if match[4] in "pم" else 0)
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 59 or seconds > DAY or ("." in text[:3] and len(match[2] or "") < 2):
        return NONE, NONE
    return seconds, _offset(match[5]) if match[5] else NONE


def _offset(text: str) -> int:
    match = re.search(r"([-+])(\d\d?):?(\d\d)?$", text)
    return int(match[1] + "1") * (int(match[2]) * 3600 + int(match[3] or 0) * 60) if match else 0


def parse_clock(value: Any) -> int:
    """A time of day alone, in seconds: 11:30, 11h30, 4:45 PM, 113000, 8, or a share of a day."""
    if isinstance(value, time | datetime):
        return _seconds(value)
    if isinstance(value, timedelta):
        value = value / timedelta(days=1)
        return round(value * DAY) if 0 <= value <= 1 else NONE
    if isinstance(value, float) and 0 < value < 1:
        return round(value * DAY)
    text = f"{value:g}" if isinstance(value, int | float) else western_digits(str(value))
    if len(text) > 12 and (clock := parse_moment(text).clock) != NONE:
        return clock
    if re.fullmatch(r"0[.,]\d{3,}", text, re.ASCII):
        return round(float(text.replace(",", ".")) * DAY)
    if re.fullmatch(r"\d{1,6}", text, re.ASCII):
        text = text.zfill(len(text) + len(text) % 2).ljust(6, "0")
        text = f"{text[:2]}:{text[2:4]}:{text[4:]}"
    return _parse_clock(re.sub(r"^PT(\d+)H(\d+)M(\d+)S$", r"\1:\2:\3", text))[0]


def split_range(value: Any) -> tuple[str, str] | None:
    """The two ends of "Du 25/01/2006 au 26/01/2006", or of "25 au 26/01/2006"."""
    if not isinstance(value, str) or len(value) > 80:
        return None
    match = _RANGE.fullmatch(" ".join(western_digits(fold(value)).split()))
    if not match or parse_moment(match[2]) == NO_MOMENT:
        return None
    first, last = match.groups()
    if re.fullmatch(r"\d\d?([/.]\d\d?)?", first) and re.match(r"\d\d?\D", last):
        first += re.sub(r"^\d+[/.]\d+" if len(first) > 2 else r"^\d+", "", last)
    return (first, last) if parse_moment(first) != NO_MOMENT else None


def is_date(value: Any) -> bool:
    return parse_moment(value) != NO_MOMENT or split_range(value) is not None


def is_written_date(value: Any) -> bool:
    """A date that could not be a cost or an order number."""
    if isinstance(value, str):
        return not re.fullmatch(r"\d+([.,]\d+)?", value) and is_date(value)
    return isinstance(value, date) and is_date(value)
