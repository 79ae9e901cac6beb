"""A column of cells, kept as its distinct values so that each is parsed once."""

import contextlib
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from equipment.importing.vocabulary import BLANKS

_UNSEEN = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff\xad\x00"))
_SPACES = dict.fromkeys(map(ord, "\xa0\u202f\u2007\u2009"), " ")
_TIDY = _UNSEEN | _SPACES
_READ_AS_CP1252 = re.compile("[ÃÂØÙ][\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]|â€|â‚¬")
_UNTIDY = re.compile(f"[ÃÂØÙ€‚{''.join(map(chr, _TIDY))}]")
_KEPT_AS_TEXT = re.compile(r"""='?"([^"]*)"|'('*[-=+@\t\r].*|\d+)""", re.DOTALL)
_SAMPLED_ROWS = 200


@dataclass(frozen=True, eq=False)
class Cells:
    """Row i holds `values[codes[i]]`. `copies` marks the rows that a merged cell covers."""

    codes: np.ndarray
    values: np.ndarray
    copies: np.ndarray | None = None

    @classmethod
    def of(cls, raw: np.ndarray, copies: np.ndarray | None = None) -> Self:
        codes, distinct = pd.factorize(raw, use_na_sentinel=False)
        if _is_tidy(distinct):
            return cls(codes.astype(np.int32), distinct, copies)
        return cls._merging(codes, objects([tidy(value) for value in distinct]), copies)

    @classmethod
    def _merging(cls, codes: np.ndarray, values: np.ndarray, copies: np.ndarray | None) -> Self:
        merged, distinct = pd.factorize(values, use_na_sentinel=False)
        return cls(merged.astype(np.int32)[codes], distinct, copies)

    @classmethod
    def filled(cls, value: str, rows: int) -> Self:
        return cls(np.zeros(rows, np.int32), objects([value][:rows]))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        starts = np.cumsum([0, *(len(part.values) for part in parts)])
        codes = np.concatenate([part.codes + at for part, at in zip(parts, starts, strict=False)])
        copies = np.concatenate([part.copied for part in parts])
        return cls._merging(codes, np.concatenate([part.values for part in parts]), copies)

    def take(self, rows: np.ndarray) -> Self:
        """Those rows only. Values that they do not hold are forgotten."""
        codes, used = pd.factorize(self.codes[rows])
        copies = None if self.copies is None else self.copies[rows]
        return type(self)(codes.astype(np.int32), self.values[used], copies)

    def replaced(self, texts: Mapping[int, str]) -> Self:
        codes = self.codes.copy()
        codes[list(texts)] = len(self.values) + np.arange(len(texts))
        values = np.concatenate([self.values, objects([tidy(text) for text in texts.values()])])
        return self._merging(codes, values, self.copies).take(np.arange(len(codes)))

    def map(self, function: Callable[[Any], Any], dtype: Any = object) -> np.ndarray:
        """`function` of each row's value."""
        return np.fromiter(map(function, self.values), dtype, len(self.values))[self.codes]

    def text(self, row: int) -> str:
        return as_text(self.values[self.codes[row]])

    @property
    def copied(self) -> np.ndarray:
        return np.zeros(len(self.codes), bool) if self.copies is None else self.copies

    @cached_property
    def blank(self) -> np.ndarray:
        return self.map(BLANKS.__contains__, bool)

    @cached_property
    def sample(self) -> list[Any]:
        """The values of some rows that are not blank, from top to bottom."""
        filled = self.codes[~self.blank]
        return list(self.values[filled[:: len(filled) // _SAMPLED_ROWS + 1]])

    def determines(self, other: "Cells") -> bool:
        """Whether the other column nearly always holds the same beside the same value of this."""
        both = ~self.blank & ~other.blank
        pairs = self.codes[both].astype(np.int64) * len(other.values) + other.codes[both]
        return bool(both.any()) and len(pd.unique(pairs)) <= 1.1 * len(pd.unique(self.codes[both]))

    def share(self, test: Callable[[Any], Any]) -> float:
        """About how much of what is not blank passes the test."""
        return sum(bool(test(value)) for value in self.sample) / max(len(self.sample), 1)


def objects(values: list[Any]) -> np.ndarray:
    return np.fromiter(values, object, len(values))


def _is_tidy(values: np.ndarray) -> bool:
    """Whether `tidy` would change nothing: far quicker to tell of all the values at once."""
    texts = [value for value in values if isinstance(value, str)]
    whole = "\n" + "\n".join(texts)
    if (
        any(mark in whole for mark in ("_x00", "\n=", "\n'"))
        or list(map(str.strip, texts)) != texts
    ):
        return False
    return whole.isascii() or (
        not _UNTIDY.search(whole) and unicodedata.is_normalized("NFC", whole)
    )


def tidy(value: Any) -> Any:
    """A cell without what cannot be seen, and what only protected it from Excel."""
    if not isinstance(value, str):
        return value
    if not value.isascii():
        if _READ_AS_CP1252.search(value):
            value = _mended(value)
        value = unicodedata.normalize("NFC", value.translate(_TIDY))
    if "_x00" in value:
        value = re.sub("_x000D_\n?|_x000A_", "\n", value).replace("_x0009_", " ")
    value = value.strip()
    if value[:1] in "='" and (match := _KEPT_AS_TEXT.fullmatch(value)):
        return match[1] or match[2] or ""
    return value


def _mended(text: str) -> str:
    """UTF-8 that an earlier program took for cp1252: "DurÃ©e"."""
    with contextlib.suppress(UnicodeError):
        return b"".join(c.encode("latin-1" if c < "\u0100" else "cp1252") for c in text).decode()
    return text


def as_text(value: Any) -> str:
    """A cell as a person would type it: 1234, not 1234.0."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        sign = "-" if value < timedelta(0) else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")
    if isinstance(value, datetime | time):
        return str(value.replace(microsecond=0)).removesuffix(":00")
    return value.isoformat() if isinstance(value, date) else str(value)
