"""The one rule for text that comes from outside.

PostgreSQL cannot hold a NUL, UTF-8 cannot hold half a surrogate pair, and XML, and so Word, Excel
and SVG, cannot hold most control characters, U+FFFE or U+FFFF. Tabs and line ends are kept.
"""

import re
from typing import Any

# A vertical tab, a form feed and a "next line" stand between words. The others stand for nothing.
_BETWEEN_WORDS = "\x0b\x0c\x85"
_UNFIT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def clean_text(text: str) -> str:
    return _UNFIT.sub(_replacement, text)


def clean_line(text: str) -> str:
    """For a name: on one line, with single spaces."""
    return " ".join(clean_text(text).split())


def clean_data(data: Any) -> Any:
    """Every text in nested lists, tuples and dictionaries. Anything else is left as it is."""
    if type(data) is str:
        return clean_text(data)
    if type(data) in (list, tuple):
        return type(data)(map(clean_data, data))
    if type(data) is not dict:
        return data
    cleaned = {}
    for key, value in data.items():
        own = clean_data(key)
        if own == key or own not in data:  # a key that was clean keeps its value
            cleaned[own] = clean_data(value)
    return cleaned


def _replacement(found: re.Match[str]) -> str:
    return " " if found[0] in _BETWEEN_WORDS else ""
