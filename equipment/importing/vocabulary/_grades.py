"""What a cell says of a finer kind, a maintenance level or a criticality. "" if it is unclear."""

import re

from equipment.importing.vocabulary import load, meanings, words

_DATA = load("grades")
_FINER_KINDS = meanings(_DATA["finer_kinds"])
_CRITICALITIES = meanings(_DATA["criticalities"], ",")
_NEGATIONS = frozenset(words(load("codes")["negations"]))
_LEVEL = re.compile(r"(?:(?:n|l|niv|niveau|level|nivel|stufe) )?([1-5]|i{1,3}|iv|v)(?: [a-z].*)?")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5"}


def finer_kind_of(code: str) -> str:
    parts = words(code)
    if len(parts) > 5 or _NEGATIONS.intersection(parts):
        return ""
    found = {_FINER_KINDS[word] for word in parts if word in _FINER_KINDS}
    return found.pop() if len(found) == 1 else ""


def level_of(text: str) -> str:
    """From 3, N3, Niveau III or 3e niveau."""
    parts = words(text)
    match = _LEVEL.fullmatch(" ".join(parts))
    if match is None or sum(part.isdigit() for part in parts) > 1:
        return ""
    return _ROMAN.get(match[1], match[1])


def criticality_of(text: str) -> str:
    """Never from a number: 1 is the highest at some sites, and the lowest at others."""
    return _CRITICALITIES.get(" ".join(words(text)), "")
