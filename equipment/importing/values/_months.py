"""A month with its year and no day: 2024-03, 202403, 03/2024, mars 2024, Mar-24."""

import re

from equipment.importing.vocabulary import MONTHS, words

_NUMERIC = re.compile(r"(?P<year>\d{4})[-/ ]?[Mm/-](?P<month>\d\d?)|(\d\d?[-/]|\d\d\.)(\d{4})")
_DIGITS = re.compile(r"(20[0-4][0-9])([01][0-9])(?:\.0)?")
_BETWEEN = {"de", "del", "of"}


def month_of(value: object) -> str:
    """Its first day, as 2024-03-01; or "" for anything else."""
    if isinstance(value, int | float | str) and (digits := _DIGITS.fullmatch(str(value))):
        return _first_day(digits[1], int(digits[2]))
    if not isinstance(value, str) or len(value) > 30:
        return ""
    if match := _NUMERIC.fullmatch(value):
        return _first_day(match["year"] or match[4], int(match["month"] or match[3][:-1]))
    parts = sorted(word for word in words(value) if word not in _BETWEEN)  # the digits come first
    if (
        len(parts) != 2
        or parts[1] not in MONTHS
        or not re.fullmatch(r"[0-9]{2}|[0-9]{4}", parts[0])
    ):
        return ""
    if len(parts[0]) == 2 and (value[0].isdigit() or not "10" <= parts[0] <= "40"):  # 15 March
        return ""
    return _first_day(parts[0].rjust(4, "_").replace("__", "20"), MONTHS[parts[1]])


def _first_day(year: str, month: int) -> str:
    if 1 <= month <= 12 and "1970" <= year <= "2100":
        return f"{year}-{month:02}-01"
    return ""
