"""Which rows of a sheet are its headings, and what they say."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any

import numpy as np

from equipment.columns import label_key
from equipment.importing.cells import as_text, tidy
from equipment.importing.sheets import filled_rows
from equipment.importing.values._months import month_of
from equipment.importing.values.dates import is_date
from equipment.importing.values.durations import is_duration
from equipment.importing.vocabulary import UNITS, words
from equipment.importing.vocabulary.headings import understand

# What a heading means to the kind of table that is sought, or "" if nothing.
Recognise = Callable[[str], str]

_ROWS_SEARCHED = 100
_PLAIN_SCORE = 80


@dataclass(frozen=True)
class Headings:
    texts: list[str]  # "" where a column has none
    row: int  # counted from 0; -1 if the table has no headings
    body: int  # the first row under them


def is_value(cell: Any) -> bool:
    """A date or a quantity: what no heading is."""
    if not isinstance(cell, str):
        return True
    if month_of(cell):
        return False
    return bool(re.search(r"\d", cell)) and (is_duration(cell) or is_date(cell) or _is_money(cell))


def _is_money(cell: str) -> bool:
    return bool(re.fullmatch(r"\W{0,2}\d[\d .,]*\w{0,3}\W?", cell))


def find_headings(cells: np.ndarray, recognise: Recognise, row: int | None) -> Headings:
    """`row` is the user's choice, counted from 1, with 0 for no headings."""
    if row is None:
        filled = islice(filled_rows(cells), _ROWS_SEARCHED)
        top = {at: _tidied(cells[at]) for at in filled}
        at = _likeliest(top, recognise)
    else:
        at = min(row, len(cells)) - 1
    if at < 0:
        return Headings([""] * cells.shape[1], -1, 0)
    above, texts, below = (_texts(cells, near) for near in (at - 1, at, at + 1))
    if _continues(texts, below, recognise):
        return Headings(_stacked(texts, below, recognise), at, at + 2)
    if row is None and _groups(above, texts, recognise):
        return Headings(_stacked(above, texts, recognise), at, at + 1)
    return Headings(texts, at, at + 1)


def _tidied(row: Iterable[Any]) -> list[Any]:
    """Excel holds the headings Jan-24, Feb-24, Mar-24 as the first days of those months."""
    cells = [tidy(cell) for cell in row]
    days = [cell for cell in cells if isinstance(cell, date)]
    months = [12 * day.year + day.month for day in days if day.day == 1]
    if len(days) < 3 or months != list(range(min(months, default=0), max(months, default=0) + 1)):
        return cells
    return [f"{cell:%Y-%m}" if isinstance(cell, date) else cell for cell in cells]


def _texts(cells: np.ndarray, at: int) -> list[str]:
    row = cells[at] if 0 <= at < len(cells) else [""] * cells.shape[1]
    return [" ".join(as_text(cell).split()) for cell in _tidied(row)]


def _likeliest(rows: dict[int, list[Any]], recognise: Recognise) -> int:
    """The first row that names most things; else the first full row of words; else none."""
    sizes = {at: len(set(row) - {""}) for at, row in rows.items()}
    width = Counter(sizes.values()).most_common(1)[0][0]
    wordy = {
        at: [cell for cell in row if cell != "" and not is_value(cell)] for at, row in rows.items()
    }
    full = [at for at, row in rows.items() if sum(cell != "" for cell in row) >= 0.6 * width]
    first_data = next((at for at in full if len(wordy[at]) < sizes[at]), max(rows) + 1)
    candidates = [at for at in rows if wordy[at] and len(set(wordy[at])) > 0.7 * sizes[at]]
    known = {at: len({recognise(cell) for cell in wordy[at]} - {""}) for at in candidates}
    # Under rows of data, a row is only taken if it holds nothing but words.
    best = max(
        (at for at in candidates if at <= first_data or len(wordy[at]) >= sizes[at]),
        key=lambda at: (known[at], min(sizes[at], width), at if width == 1 else -at),
        default=-1,
    )
    if best not in full and best + 1 in candidates and best + 1 in full and best + 1 < first_data:
        best += known[best + 1] < 2  # unknown headings, under the names of groups of columns
    if best >= 0 and known[best] >= 2 and (best != first_data or known[best] > sizes[best] / 2):
        return best
    above = [at for at in candidates if at < first_data and at in full and sizes[at] >= 0.6 * width]
    if first_data > max(rows):
        return above[0] if above else -1
    return max(above, key=lambda at: (min(sizes[at], width), known[at], at), default=-1)


def _continues(upper: list[str], lower: list[str], recognise: Recognise) -> bool:
    """Whether the next row holds units, sub-headings, or the same in another language."""
    cells = [(top, text) for top, text in zip(upper, lower, strict=True) if text]
    if not cells or any(is_value(text) for _top, text in cells):
        return False
    # Under a heading that spans several columns, or that says the same.
    split = "" in upper[: max(at for at, text in enumerate(lower) if text) + 1] or len(
        set(upper)
    ) < len(upper)
    fitting = sum(
        text == top
        or (_is_unit(text) and recognise(top) != "life_unit")  # whose values are units
        or bool(recognise(text) and (split or recognise(text) == recognise(top)))
        for top, text in cells
    )
    lone_title = len(cells) == 1 and not _is_unit(cells[0][1]) and len(upper) > 1
    return fitting > 0.6 * len(cells) and not lone_title


def _is_unit(text: str) -> bool:
    return bool(re.fullmatch(r"[(\[].{1,15}[)\]]|[€$£]", text)) or " ".join(words(text)) in UNITS


def _groups(upper: list[str], lower: list[str], recognise: Recognise) -> bool:
    """Whether the row above is needed to tell the headings apart, or to complete them."""
    if any(is_value(text) or text.endswith(":") for text in upper if text):
        return False
    if len(set(upper) - {""}) < 2 and upper[0]:
        return False
    stacked = _stacked(upper, lower, recognise)
    return len(set(map(recognise, stacked)) - {""}) > len(set(map(recognise, lower)) - {""})


def _stacked(upper: list[str], lower: list[str], recognise: Recognise) -> list[str]:
    texts, group = [], ""
    for top, text in zip(upper, lower, strict=True):
        group = top or (group if text else "")
        if _is_unit(text) and top:
            texts.append(f"{top} ({text.strip('()[]')})")
        elif text == group or (not top and _is_unit(text)) or _stands_alone(text, group, recognise):
            texts.append(text)
        else:
            both = f"{group} {text}".strip()
            texts.append(both if recognise(both) or not recognise(text) else text)
        group = group if text and not _is_unit(text) else ""
    return texts


def _stands_alone(text: str, group: str, recognise: Recognise) -> bool:
    """A vague group, such as "Values", would give an unknown heading a role that it has not."""
    meaning = understand(group)
    if not text or recognise(text) or recognise(f"{group} {text}") not in ("", meaning.role):
        return False
    return meaning.role == "description" or 0 < meaning.scores.get(meaning.role, 0) < _PLAIN_SCORE


def unique(texts: Sequence[str], positions: Sequence[int]) -> list[str]:
    """A second "Text" becomes "Text (2)", and a blank heading its column's letter, "(C)"."""
    headings: dict[str, str] = {}
    for text, position in zip(texts, positions, strict=True):
        heading = base = text or f"({_letters(position)})"
        copy = 1
        while label_key(heading) in headings:
            copy += 1
            heading = f"{base} ({copy})"
        headings[label_key(heading)] = heading
    return list(headings.values())


def _letters(position: int) -> str:
    before, letter = divmod(position, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + letter)
