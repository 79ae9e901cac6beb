"""Types of command-line values. Each refusal says what is expected."""

import argparse
import datetime
import math

from django.utils.translation import gettext as _

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def _refusal(text: str, expected: str) -> argparse.ArgumentTypeError:
    message = _("“%(text)s” is not %(expected)s")
    return argparse.ArgumentTypeError(message % {"text": text, "expected": expected})


def _unlike(text: str, example: str, other: str) -> argparse.ArgumentTypeError:
    message = _("“%(text)s” is not like %(example)s or %(other)s")
    return argparse.ArgumentTypeError(message % {"text": text, "example": example, "other": other})


def _number(text: str, low: float, high: float, expected: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not low < value < high:
        raise _refusal(text, expected)
    return value


def positive(text: str) -> float:
    return _number(text, 0, 1e18, _("a number above zero, such as 1250.5"))


def shape(text: str) -> float:
    return _number(text, 0.0499, 100.01, _("a shape between 0.05 and 100"))


def level(text: str) -> float:
    value = _number(text, 0, 100, _("a level such as 0.9 or 90"))
    return _number(
        str(value / 100 if value > 1 else value), 0.499, 0.9991, _("between 0.5 and 0.999")
    )


def hours_per_day(text: str) -> float:
    return _number(text, 0.499, 24.0001, _("a number of hours between 0.5 and 24"))


def days(text: str) -> int:
    if not (text.strip().isdecimal() and 1 <= int(text) <= 3650):
        raise _refusal(text, _("a whole number of days from 1 to 3650"))
    return int(text)


def weekdays(text: str) -> str:
    """Names such as sun,mon,tue as the mask of a `WorkingCalendar`."""
    named = {day.strip().lower()[:3] for day in text.split(",")}
    if not named <= set(WEEKDAYS):
        raise _refusal(text, _("a list such as mon,tue,wed,thu,fri"))
    return "".join(str(int(day in named)) for day in WEEKDAYS)


def first_moment(text: str) -> datetime.datetime:
    try:
        moment = datetime.datetime.fromisoformat(text)
    except ValueError:
        moment = datetime.datetime.min
    if moment.tzinfo or not 1900 <= moment.year <= 2200:
        raise _unlike(text, "2024-01-31", "2024-01-31T08:00")
    return moment


def last_moment(text: str) -> datetime.datetime:
    """A day with no time is included whole."""
    return first_moment(text) + datetime.timedelta(days=len(text.strip()) <= len("2024-01-31"))
