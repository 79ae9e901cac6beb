"""Which column of an FMECA sheet is which, from its heading and its values."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.utils.translation import pgettext_lazy

from equipment.importing.cells import Cells, as_text
from equipment.importing.tables import SHEET, TITLE, Table
from equipment.importing.values.numbers import western_digits
from equipment.importing.vocabulary import load, meanings, words

SCORES = ("frequency", "severity", "detection", "criticality")
AFTER = tuple(f"{role}_after" for role in SCORES)
DESCRIPTIONS = ("subassembly", "function", "mode", "cause", "effect", "symptom", "means")
ROLES = (*DESCRIPTIONS, *SCORES, "action", "owner", "due", "status", *AFTER)
TEXTS = (*DESCRIPTIONS, "action", "owner")
# What is stored: a criticality is always computed.
FIELDS = tuple(role for role in ROLES if not role.startswith("criticality"))

# The last column of the product's own exports, and what it is in each language.
OWN_HEADING = pgettext_lazy("FMECA", "From the record")
_OWN = (["from", "the", "record"], ["d", "apres", "l", "historique"])

_WORDS = load("worksheets")
_LETTERS = meanings(_WORDS["letters"])
_AFTER, _PASSED_OVER = (set(words(_WORDS["marks"][name])) for name in ("after", "passed_over"))
_LONGEST_HEADING = 14  # words
_SCORE = re.compile(r"(\d{1,6})(?:[.,]0+)?(?:\s*[-–:=(]?\s*[^\W\d].*)?", re.DOTALL | re.ASCII)


def _singular(text: str) -> tuple[str, ...]:
    return tuple(word.removesuffix("s") if len(word) > 3 else word for word in words(text))


_PHRASES = {_singular(text): role for text, role in meanings(_WORDS["headings"], ",").items()}
STATUSES = {tuple(words(text)): code for text, code in meanings(_WORDS["statuses"], ",").items()}


def score_in(cell: Any) -> int | None:
    """The whole number of 3, "3" or "3 - Serious"."""
    match = _SCORE.fullmatch(western_digits(as_text(cell)))
    return int(match[1]) if match else None


def is_own_export(table: Table) -> bool:
    return any(words(heading) in _OWN for heading in table.columns)


def recognise(heading: str) -> str:
    """A role, with "_after" where the heading says so of a score; else ""."""
    role = _role(heading)
    return f"{role}_after" if role in SCORES and _says_after(heading) else role


def _role(heading: str) -> str:
    spelled = re.sub(r"(?<=\w)\([sS]\)|(?<=\b\w)\.", "", heading)  # Cause(s), R.P.N.
    said = tuple(word for word in _singular(spelled) if not word.isdigit())
    if not said or len(said) > _LONGEST_HEADING or words(heading) in _OWN or "°" in heading:
        return ""
    letters = {_LETTERS[word] for word in said if word in _LETTERS}
    if len(letters - {"criticality"}) == 3 or "".join(said) in ("fgd", "fxgxd", "sod", "sxoxd"):
        return "criticality"
    named = _named(said)
    if not named or named[0] in (*SCORES, "action"):
        # Under a heading that spans several columns, the last word is the column's own.
        if said[-1] in _LETTERS:
            return _LETTERS[said[-1]]
        if said[0] in _LETTERS and _says_after(heading):
            return _LETTERS[said[0]]
    scores = [role for role in named if role in SCORES]
    if scores and named[0] in ("criticality", "action"):
        return scores[-1]
    return named[0] if named and not {said[0], said[-1]} & _PASSED_OVER else ""


def _named(said: tuple[str, ...]) -> list[str]:
    """The roles of a heading's phrases, in order. "Failure" and "machine" yield to any other."""
    found, at = [], 0
    while at < len(said):
        size = next((size for size in (3, 2, 1) if said[at : at + size] in _PHRASES), 0)
        if size:
            phrase = said[at : at + size]
            weak = phrase in (("failure",), ("defaillance",)) or _PHRASES[phrase] == "machine"
            found.append((weak, _PHRASES[phrase]))
        at += size or 1
    return [role for _weak, role in sorted(found, key=lambda one: one[0])]


def _says_after(heading: str) -> bool:
    return bool(set(words(heading)) & _AFTER or re.search(r"['’′]\)?$", heading))


def map_columns(table: Table, chosen: Mapping[str, str]) -> dict[str, list[str]]:
    """By role, its headings. `chosen` gives headings their role, or "" for none."""
    roles: dict[str, list[str]] = defaultdict(list)
    for heading, role in (_guesses(table) | dict(chosen)).items():
        overruled = heading not in chosen and role in chosen.values()
        if role and heading in table.columns and not overruled:
            roles[role].append(heading)
    return {role: own if role in TEXTS else own[:1] for role, own in roles.items()}


def _guesses(table: Table) -> dict[str, str]:
    # A column with no heading is named by its letter, which is no score's.
    found = {name: _role(name) for name in table.columns if not re.fullmatch(r"\([A-Z]+\)", name)}
    if not is_own_export(table):
        found = {name: _by_values(role, table.columns[name]) for name, role in found.items()}
    if "subassembly" not in found.values():
        found |= {heading: "subassembly" for heading in (TITLE, SHEET) if heading in table.columns}
    for heading, role in found.items():
        if role == "machine":  # it tells rows apart only if there are several
            several = len(set(table.columns[heading].sample)) > 1
            found[heading] = "subassembly" if several else ""
    return found | _before_and_after(found)


def _by_values(role: str, cells: Cells) -> str:
    """A "Detection" in words is the means; a numbered "Item" is no sub-assembly."""
    scored = cells.share(lambda cell: score_in(cell) is not None)
    if role == "detection" and cells.sample and scored < 0.5:
        return "means"
    if role == "means" and scored > 0.8:
        return "detection"
    counts = [as_text(cell) for cell in cells.sample[:3]] == ["1", "2", "3"]
    return "" if role in TEXTS and counts else role


def _before_and_after(found: dict[str, str]) -> dict[str, str]:
    """Of two columns for one score, "after" is the one that says so, else the later."""
    claims: dict[str, list[tuple[int, str]]] = defaultdict(list)
    run: set[str] = set()  # the scores that follow on from a heading which says "after"
    for heading, role in found.items():
        said = role in SCORES and _says_after(heading)
        follows = role in SCORES and bool(run) and role not in run
        run = run | {role} if said or follows else set()
        if role in SCORES:
            claims[role].append((2 if said else int(follows), heading))
    roles: dict[str, str] = {}
    for role, own in claims.items():
        own.sort(key=lambda claim: claim[0])
        roles |= dict.fromkeys((heading for _strength, heading in own), "")
        if own[0][0] < 2:
            roles[own.pop(0)[1]] = role
        if own:
            roles[own[-1][1]] = f"{role}_after"
    return roles
