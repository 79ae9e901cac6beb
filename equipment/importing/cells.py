"""A column of cells, kept as its distinct values so that each is parsed once."""

import contextlib
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from equipment.importing.values.letters import of_type
from equipment.importing.vocabulary import BLANKS
from fmdsite._text import clean_text

_UNSEEN = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff\xad"))
_SPACES = dict.fromkeys(map(ord, "\xa0\u202f\u2007\u2009"), " ")
_TIDY = _UNSEEN | _SPACES
_ESCAPED_CONTROL = re.compile("_x00([01][0-9A-F])_")  # as Excel writes one
_READ_AS_CP1252 = re.compile("[ÃÂØÙ][\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]|â€|â‚¬")
_UNTIDY = re.compile(f"[ÃÂØÙ€‚{''.join(map(chr, _TIDY))}]")
_KEPT_AS_TEXT = re.compile(r"""='?"([^"]*)"|'('*[-=+@\t\r].*|\d+)""", re.DOTALL)
_SAMPLED_ROWS = 200
_TEXTS_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Cells:
    """Row i holds `values[codes[i]]`. `copies` marks the rows that a merged cell covers."""

    codes: np.ndarray
    values: np.ndarray
    copies: np.ndarray | None = None
    _shares: dict[Any, float] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, raw: np.ndarray, copies: np.ndarray | None = None) -> Self:
        codes, distinct = _factorized(raw)
        if not len(doubtful := _maybe_untidy(distinct)):
            return cls(codes.astype(np.int32), distinct, copies)
        distinct[doubtful] = objects([tidy(value) for value in distinct[doubtful]])
        return cls._merging(codes, distinct, copies)

    @classmethod
    def _merging(cls, codes: np.ndarray, values: np.ndarray, copies: np.ndarray | None) -> Self:
        merged, distinct = _factorized(values)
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

    def texts(self) -> Self:
        """With each value `as_text`. Two values may then be equal."""
        values = self.values.copy()
        others = np.flatnonzero(~self._is_text)
        values[others] = objects([as_text(value) for value in values[others]])
        return type(self)(self.codes, values, self.copies)

    def passes(self, test: Callable[[str], Any], initial: Callable[[str], Any]) -> np.ndarray:
        """The rows whose text passes a test. It is only tried if its first letter passes too."""
        letters = [code for code in pd.unique(self._initials).tolist() if code >= 0]
        hopeful = [code for code in letters if initial(chr(code).strip("\0"))]
        passed = np.isin(self._initials, hopeful)
        passed[passed] = np.fromiter(map(bool, map(test, self.values[passed])), bool)
        return passed[self.codes]

    def among(self, texts: frozenset[str]) -> np.ndarray:
        return self.passes(texts.__contains__, {text[:1] for text in texts}.__contains__)

    def mentions(self, *parts: str) -> bool:
        """Whether any text holds one of these."""
        whole = "\n".join(self.values[self._is_text].tolist())
        return any(part in whole for part in parts)

    @cached_property
    def _is_text(self) -> np.ndarray:
        is_text = np.zeros(len(self.values), dtype=bool)
        is_text[of_type(self.values, str)] = True
        return is_text

    @cached_property
    def _initials(self) -> np.ndarray:
        """The code point that each value starts with: 0 for "", and -1 if it is no text."""
        initials = np.full(len(self.values), -1, dtype=np.int32)
        initials[self._is_text] = self.values[self._is_text].astype("U1").view(np.int32)
        return initials

    def text(self, row: int) -> str:
        return as_text(self.values[self.codes[row]])

    @property
    def copied(self) -> np.ndarray:
        return np.zeros(len(self.codes), bool) if self.copies is None else self.copies

    @cached_property
    def blank(self) -> np.ndarray:
        return self.among(BLANKS)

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
        if test not in self._shares:
            passed = sum(bool(test(value)) for value in self.sample)
            self._shares[test] = passed / max(len(self.sample), 1)
        return self._shares[test]


def objects(values: list[Any]) -> np.ndarray:
    return np.fromiter(values, object, len(values))


def _factorized(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """pandas is quicker when it need not keep NaN, which hardly any sheet holds."""
    codes, distinct = pd.factorize(values)
    return pd.factorize(values, use_na_sentinel=False) if (codes < 0).any() else (codes, distinct)


def _maybe_untidy(values: np.ndarray) -> np.ndarray:
    """The positions of the runs of values in which `tidy` may have something to change."""
    texts = of_type(values, str)
    runs = np.split(texts, range(_TEXTS_AT_ONCE, len(texts), _TEXTS_AT_ONCE))
    return np.concatenate([run[:0] if _are_tidy(values[run].tolist()) else run for run in runs])


def _are_tidy(texts: list[str]) -> bool:
    """Far quicker to tell of many at once, and by looking for one letter before several."""
    whole = "\n" + "\n".join(texts)
    if any(mark[1] in whole and mark in whole for mark in ("_x00", "\n=", "\n'")):
        return False
    if not whole.replace("\n", "").isprintable():
        return False
    if list(map(str.strip, texts)) != texts:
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
        value = re.sub("_x000D_\n?", "\n", value).replace("_x0009_", " ")
        value = _ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), value)
    if not value.isprintable():
        value = clean_text(value)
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
