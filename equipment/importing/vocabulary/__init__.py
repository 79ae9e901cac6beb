"""The words that files use, in seven languages. They are data: see the TOML files beside this."""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any


def load(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8"))


def fold(text: str) -> str:
    """In lower case, without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("’", "'"))
    return "".join(c for c in letters if not unicodedata.combining(c))


def words(text: str) -> list[str]:
    """The folded words of a text. A destroyed accent stays inside its word, as "?"."""
    text = re.sub(r"(?<=\w)\?+(?=\w)|^\?(?=\w)|\ufffd+|ï¿½", "\0", text)
    return [word.replace("\0", "?") for word in re.findall(r"(?:[^\W\d_]|\0)+|\d+", fold(text))]


def meanings(table: dict[str, str], separator: str | None = None) -> dict[str, str]:
    """Turn a table of meaning = "its words" into word -> meaning."""
    return {
        fold(word.strip()): meaning
        for meaning, text in table.items()
        for word in text.split(separator)
        if word.strip()
    }


_VALUES = load("values")
BLANKS = frozenset(
    case(text)
    for text in ("", *_VALUES["blanks"])
    for case in (str, str.upper, str.title, str.capitalize)
)
CURRENCIES = {word: code for code, text in _VALUES["currencies"].items() for word in text.split()}
DATE_FILLERS = frozenset(fold(_VALUES["date_fillers"]).split())
DITTOS = frozenset(_VALUES["dittos"])
FLAGS = meanings(_VALUES["flags"], ",")
MONTHS = {word: int(number) for word, number in meanings(_VALUES["months"]).items()}
PERIODS = frozenset(fold(_VALUES["periods"]).split()) | MONTHS.keys()
TOTALS = frozenset(fold(_VALUES["totals"]).split())
TOTAL_QUALIFIERS = frozenset(fold(_VALUES["total_qualifiers"]).split())
UNITS = meanings(_VALUES["units"])
