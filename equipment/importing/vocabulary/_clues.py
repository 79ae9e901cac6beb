"""What the words of a label or a description hint at. A hint is proposed, never believed."""

import re
from collections.abc import Collection
from functools import lru_cache

from equipment.importing.vocabulary import load, words
from equipment.importing.vocabulary.codes import is_trade, kind_of, kind_of_reason, status_of

_DATA = load("clues")
_UNSPACED = re.compile("[\u1100-\u11ff\u3040-\u9fff]")  # Korean, Japanese, Chinese
_NEGATION = re.compile(r"\b(non|not|no|nao|nicht|sans|niet|nie|tidak) ")
_INTERVAL = re.compile(r"\d (km|miles|h|hrs?|hs|hours|heures|horas|ore|std)\b")
_LONGEST = 200


def _pattern(entries: str) -> re.Pattern[str]:
    forms = []
    for entry in entries.split(","):
        form = r"\w*".join(" ".join(words(part)) for part in entry.split("*"))
        forms.append(form if _UNSPACED.search(form) else rf"\b{form}\b")
    return re.compile("|".join(forms))


_PATTERNS = {name: _pattern(text) for name, text in _DATA.items() if isinstance(text, str)}


def _plain(text: str) -> str:
    return " ".join(words(text[:_LONGEST]))


def mentions(text: str, clue: str) -> bool:
    return bool(_PATTERNS[clue].search(_plain(text)))


def is_just(text: str, clue: str) -> bool:
    """Whether the text says that and no more."""
    return bool(_PATTERNS[clue].fullmatch(_plain(text)))


def is_routine(text: str) -> bool:
    """As "Monthly greasing" and "Service 20,000 km" are."""
    has_interval = bool(_INTERVAL.search(_plain(text)))
    return mentions(text, "preventive") or (has_interval and mentions(text, "service"))


def are_states(labels: Collection[str]) -> bool:
    """Whether "Production" is what a machine does, and not the department that stopped it."""
    if not any(is_just(label, "running") for label in labels):
        return False
    if any(is_just(label, "stopped") or kind_of(label) == "corrective" for label in labels):
        return True
    return not any(is_just(label, "running") and is_just(label, "department") for label in labels)


def speaks_of_failure(text: str) -> bool:
    return mentions(text, "corrective") or mentions(text, "symptom")


@lru_cache(maxsize=4096)
def is_production_stop(text: str) -> bool:
    """A changeover or a shortage. "Jam during the tool change" is a failure."""
    if speaks_of_failure(text):
        return False
    if _PATTERNS["waiting"].match(_plain(text)):
        return True
    if mentions(text, "lack") and mentions(text, "supplies"):
        return True
    return mentions(text, "production") or kind_of_reason(text[:_LONGEST]) == "other"


@lru_cache(maxsize=4096)
def hinted_kind(text: str) -> str:
    """The kind of work that a label or a description suggests, or ""."""
    if kind := kind_of(text[:_LONGEST]):
        return kind
    if is_just(text, "nothing") or is_just(text, "notice"):
        return "other"
    if kind := _negated_kind(_plain(text)):
        return kind
    if mentions(text, "corrective"):
        return "corrective"
    if mentions(text, "inspection"):
        return "inspection"
    if is_routine(text):
        return "preventive"
    if mentions(text, "symptom") or is_trade(text):
        return "corrective"
    if mentions(text, "replacement"):
        return "replacement"
    if is_production_stop(text) or mentions(text, "project"):
        return "other"
    return ""


def _negated_kind(plain: str) -> str:
    """What is not planned is a failure, and what is no repair is something else."""
    if negation := _NEGATION.search(plain):
        if _PATTERNS["preventive"].match(plain, negation.end()):
            return "corrective"
        if _PATTERNS["corrective"].match(plain, negation.end()):
            return "other"
    return ""


def hinted_status(code: str) -> tuple[str, str]:
    """What a status may mean (keep, skip or waiting), and the word that it would be short for."""
    letters = "".join(words(code))
    if len(letters) >= 3 and letters.isalpha():
        in_order = re.compile(".*".join(letters))
        for meaning, known in _DATA["statuses"].items():
            for word in known.split():
                if in_order.match(word) or letters.startswith(word[:5]):
                    return meaning, word
    return "", ""


def is_status(code: str) -> bool:
    return bool(status_of(code[:80]) or hinted_status(code[:80])[0])
