"""The week, month, quarter or year that a review is about."""

import datetime
import re
from dataclasses import dataclass
from typing import Self

import pandas as pd
from django.utils import formats
from django.utils.translation import gettext as _

WEEK, MONTH, QUARTER, YEAR = "week", "month", "quarter", "year"
IN_A_YEAR = {WEEK: 52, MONTH: 12, QUARTER: 4, YEAR: 1}
_YEAR = r"(19\d\d|2[01]\d\d)"
_DAY = datetime.timedelta(days=1)


@dataclass(frozen=True)
class Span:
    """A whole calendar period, from its `first` day. Weeks start on Monday, as in ISO 8601."""

    kind: str
    first: datetime.date

    @classmethod
    def around(cls, kind: str, day: datetime.date) -> Self:
        day = datetime.date(day.year, day.month, day.day)
        if kind == WEEK:
            return cls(kind, day - day.weekday() * _DAY)
        months = 12 // IN_A_YEAR[kind]
        return cls(kind, datetime.date(day.year, day.month - (day.month - 1) % months, 1))

    @classmethod
    def named(cls, key: str) -> Self:
        """From 2025-03, 2025-W10, 2025-Q1 or 2025. Anything else is a ValueError."""
        key = key.strip().upper()
        if found := re.fullmatch(rf"{_YEAR}-(\d\d?)", key):
            return cls(MONTH, datetime.date(int(found[1]), int(found[2]), 1))
        if found := re.fullmatch(rf"{_YEAR}-?[WS](\d\d?)", key):
            return cls(WEEK, datetime.date.fromisocalendar(int(found[1]), int(found[2]), 1))
        if found := re.fullmatch(rf"{_YEAR}-?[QT]([1-4])", key):
            return cls(QUARTER, datetime.date(int(found[1]), 3 * int(found[2]) - 2, 1))
        if re.fullmatch(_YEAR, key):
            return cls(YEAR, datetime.date(int(key), 1, 1))
        raise ValueError(key)

    def shifted(self, steps: int) -> "Span":
        if self.kind == WEEK:
            return Span(WEEK, self.first + 7 * steps * _DAY)
        months = 12 * self.first.year + self.first.month - 1 + steps * 12 // IN_A_YEAR[self.kind]
        return Span(self.kind, datetime.date(months // 12, months % 12 + 1, 1))

    @property
    def last(self) -> datetime.date:
        return self.shifted(1).first - _DAY

    @property
    def start(self) -> pd.Timestamp:
        return pd.Timestamp(self.first)

    @property
    def end(self) -> pd.Timestamp:
        """The midnight that closes its last day."""
        return self.shifted(1).start

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def key(self) -> str:
        """What `named` reads back."""
        return {
            WEEK: "{}-W{:02}".format(*self.first.isocalendar()),
            MONTH: f"{self.first:%Y-%m}",
            QUARTER: f"{self.first.year}-Q{self._quarter}",
            YEAR: str(self.first.year),
        }[self.kind]

    @property
    def label(self) -> str:
        """As it stands inside a sentence: "mars 2025" has no capital."""
        if self.kind == WEEK:
            year, week, _day = self.first.isocalendar()
            return _("week %(week)s of %(year)s") % {"week": week, "year": year}
        if self.kind == MONTH:
            return formats.date_format(self.first, "F Y")
        return self.short_label

    @property
    def short_label(self) -> str:
        if self.kind == WEEK:
            year, week, _day = self.first.isocalendar()
            return _("W%(week)s %(year)s") % {"week": week, "year": year}
        if self.kind == MONTH:
            return formats.date_format(self.first, "N Y")
        if self.kind == QUARTER:
            return _("Q%(quarter)s %(year)s") % {"quarter": self._quarter, "year": self.first.year}
        return str(self.first.year)

    @property
    def _quarter(self) -> int:
        return (self.first.month + 2) // 3
