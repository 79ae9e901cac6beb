"""What a type or status code means. "" stands for a code that must be asked about."""

import re
from functools import lru_cache

from equipment.importing.vocabulary import load, meanings, words

_DATA = load("codes")
_FILLERS = frozenset(words(_DATA["fillers"]))
_NEGATIONS = frozenset(words(_DATA["negations"]))
_PLANNED_PREFIXES = frozenset(words(_DATA["planned_prefixes"]))
_LONGEST_PHRASE = 3


def _phrases(name: str) -> dict[str, str]:
    return {" ".join(words(text)): meaning for text, meaning in meanings(_DATA[name], ",").items()}


_KINDS, _WEAK, _SUGGESTED = _phrases("kinds"), _phrases("weak_kinds"), _phrases("suggested")
_REASONS, _TRADES, _STATUSES = _phrases("reasons"), _phrases("trades"), _phrases("statuses")
_PLANNED = _phrases("planned_causes") | _WEAK


def _whole(parts: list[str], known: dict[str, str]) -> str:
    phrase = " ".join(parts)
    if "?" in phrase:
        pattern = re.compile(phrase.replace("?", "."))
        return next((known[each] for each in known if pattern.fullmatch(each)), "")
    forms = (phrase, phrase.removesuffix("s"), phrase.removeprefix("ال"))
    return next((known[form] for form in forms if form in known), "")


def _within(code: str, known: dict[str, str], shortest: int) -> set[str]:
    """The meanings of the phrases in a code, longest first; none if one of them is negated."""
    parts, found, at = words(code)[:20], set(), 0
    while at < len(parts):
        for size in range(_LONGEST_PHRASE, 0, -1):
            phrase = parts[at : at + size]
            if len(" ".join(phrase)) >= shortest and (meaning := _whole(phrase, known)):
                found.add(meaning)
                break
        else:
            if parts[at] in _NEGATIONS:
                return set()
        at += size
    return found


@lru_cache(maxsize=4096)
def kind_of(code: str) -> str:
    parts = [word for word in words(code) if word not in _FILLERS]
    if kind := _whole(words(code), _KINDS) or _whole(parts, _KINDS):
        return kind
    if len(parts) == 1 and re.fullmatch("[zy][a-z]{3,}", parts[0]):  # SAP's ZCOR, ZPREV
        return _KINDS.get(parts[0][1:], "")
    found = _within(code, _KINDS, shortest=4)
    if "preventive" in found and len(found) == 2 and not found & {"corrective", "skip", "other"}:
        found.remove("preventive")  # "Inspection préventive"
    if found == {"replacement"} and not _within(code, _WEAK, shortest=4):
        return ""  # "Replacement of the seal" may well follow a failure
    if not found and len(parts) == 2 and parts[0] in _PLANNED_PREFIXES:
        if _within(code, _REASONS, shortest=4):
            return ""
        return "preventive"
    return (found.pop() if len(found) == 1 else "") if found else _whole(parts, _WEAK)


def suggested_kind(code: str) -> str:
    return _SUGGESTED.get(" ".join(words(code)), "")


def kind_of_reason(reason: str) -> str:
    if _within(reason, _REASONS, shortest=4):
        return "" if kind_of(reason) == "corrective" else "other"  # "Panne changement d'outil"
    return kind_of(reason) or ("corrective" if is_trade(reason) else "")


def is_planned_work(label: str) -> bool:
    """Whether a cause or a description says no more than "Preventive maintenance"."""
    return len(label) < 40 and bool(
        _whole([word for word in words(label) if word not in _FILLERS], _PLANNED)
    )


def is_trade(code: str) -> bool:
    return bool(_within(code, _TRADES, shortest=4))


@lru_cache(maxsize=4096)
def status_of(code: str) -> str:
    """cancelled, done or waiting. SAP gives several codes at once, and the first of these wins."""
    found = {_whole(words(code), _STATUSES)} - {""} or _within(code, _STATUSES, shortest=3)
    return next((status for status in ("cancelled", "done", "waiting") if status in found), "")
