"""What a heading may mean, from its words alone."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from equipment.importing.vocabulary import CURRENCIES, UNITS, fold, load, words

THRESHOLD = 45  # a lower score is no match

_DATA = load("headings")
_FILLERS = frozenset(words(_DATA["fillers"]))
_PHRASES = {" ".join(words(phrase)): text.split() for phrase, text in _DATA["phrases"].items()}
_NOTIONS: dict[str, set[str]] = defaultdict(set)
for _notion, _text in _DATA["notions"].items():
    for _word in words(_text):
        _NOTIONS[_word].add(_notion)
_RULES = [
    (
        role,
        int(score),
        frozenset(rule.split()),
        frozenset(f"{rule} {rules.get('also', '')}".split()),
    )
    for role, rules in _DATA["roles"].items()
    for score in rules.keys() - {"also"}
    for rule in rules[score]
]
_CONTRARY = {"planned", "foreign", "cumulative"}
_UNKNOWN_WORD, _OTHER_NOTION, _CONTRARY_NOTION = 14, 27, 60
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ABBREVIATED = re.compile(rf"\b({'|'.join(_DATA['abbreviations'])})\b", re.IGNORECASE)
_CUT_SHORT = re.compile(r"\b([^\W\d_]{5,})\.")
_PER_TIME = re.compile(r"(/ ?|\b(?:per|par|por|pro|je)[ _])([^\W\d]+)")
_MEASURE = re.compile(r"°[CF]\b|[(\[](?i:bar|psi|h?pa|[km]wh?|kg|mm|rpm|m/s|mm/s)[)\]]")
_THOUSANDS = re.compile(r"\bk ?(€|\$|eur|usd|da|dzd|dh|mad)|milliers|thousands|'000|\bteur\b")
_MILLIONS = re.compile(r"\bm(€|\$|eur|usd|da)(?!\w)|millions")


@dataclass(frozen=True)
class Heading:
    scores: dict[str, int]  # by role
    notions: frozenset[str]
    unit: str  # a key of the vocabulary's units, or ""
    scale: float  # of money: 1000 for "k€"

    @property
    def role(self) -> str:
        return max(self.scores, key=self.scores.__getitem__, default="")


@lru_cache(maxsize=4096)
def understand(heading: str) -> Heading:
    heading = re.sub(r" \(\d+\)$|^\(([A-Z]+|sheet|title)\)$", "", heading[:200])
    heading = _ABBREVIATED.sub(lambda match: _DATA["abbreviations"][match[0].lower()], heading)
    heading = _CUT_SHORT.sub(_spelt_out, heading)
    found = _notions(heading)
    unit = _unit(heading)
    notions = frozenset().union(*found, _implied(heading, unit) if found else ())
    if _is_rate(heading, notions):
        found.append({"foreign"})
    scores: dict[str, int] = {}
    for role, score, needed, welcome in _RULES:
        if needed <= notions:
            score -= sum(_penalty(word) for word in found if not word & welcome)
            if score >= max(THRESHOLD, scores.get(role, 0)):
                scores[role] = score
    folded = fold(heading)
    scale = 1e3 if _THOUSANDS.search(folded) else 1e6 if _MILLIONS.search(folded) else 1.0
    return Heading(scores, notions, unit, scale)


def _spelt_out(match: re.Match[str]) -> str:
    """ "Indispo." is short for the words that begin so, if they all mean the same."""
    start = fold(match[1])
    whole = [word for word in _NOTIONS if word.startswith(start)]
    if _known(start) or len({frozenset(_NOTIONS[word]) for word in whole}) != 1:
        return match[0]
    return f"{whole[0]}."


def _implied(heading: str, unit: str) -> set[str]:
    """ "Labour (h)" is hours, and "Labour (€)" a cost."""
    inside = [word.removeprefix("k") for text in _BRACKETS.findall(heading) for word in words(text)]
    if re.search("[€$£]", heading) or any(len(w) > 1 and w in CURRENCIES for w in inside):
        return {"cost"}
    return {"hours"} if unit and unit != "other" and inside else set()


def _is_rate(heading: str, notions: frozenset[str]) -> bool:
    """The cost of one hour or of one part is not that of an intervention."""
    per_time = any(word in UNITS for _per, word in _PER_TIME.findall(fold(heading)))
    return "cost" in notions and (per_time or "unit" in notions)


def _penalty(notions: set[str]) -> int:
    if notions and notions <= _CONTRARY:
        return _CONTRARY_NOTION
    return _OTHER_NOTION if notions - {"species"} else _UNKNOWN_WORD


def _spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-zé])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", heading)


def _notions(heading: str) -> list[set[str]]:
    """For each word that counts, the notions that it can stand for."""
    bare = _BRACKETS.sub(lambda match: "" if _is_unit(match[1]) else match[0], heading)
    if phrase := _PHRASES.get(" ".join(words(bare))):
        return [{notion} for notion in phrase]
    found = [{"foreign"}] if "%" in heading or _MEASURE.search(heading) else []
    for position, word in enumerate(words(_spaced(bare))):
        if word in _PHRASES and word not in _NOTIONS and len(word) > 3:
            found += [{notion} for notion in _PHRASES[word]]
        elif word in _FILLERS or word.isdigit() or (position and _is_only_unit(word)):
            continue
        elif position and word == "h":
            found.append({"hours", "clock"})
        else:
            found += _parts(word) or [set()]
    return found


def _is_only_unit(word: str) -> bool:
    return (word in CURRENCIES or word in UNITS) and word not in _NOTIONS


def _is_unit(text: str) -> bool:
    """Whether what stands in brackets is a unit, a currency or a format."""
    return all(
        word in UNITS
        or word.removeprefix("k") in CURRENCIES
        or word in _FILLERS
        or re.fullmatch(r"(.)\1+|k|ht|ttc|\d+|milliers|thousands|decimal(es)?", word)
        for word in words(text)
    )


def _known(word: str) -> set[str] | None:
    if "?" in word:
        pattern = re.compile(word.replace("?", "."))
        word = next((known for known in _NOTIONS if pattern.fullmatch(known)), word)
    forms = (word, word.removesuffix("s"), word.removesuffix("es"), word.removeprefix("ال"))
    return next((_NOTIONS[form] for form in forms if form in _NOTIONS), None)


def _parts(word: str) -> list[set[str]] | None:
    """A word, or the words that it is made of: ACTLABCOST, Störungsbeginn."""
    if notions := _known(word):
        return [notions]
    for cut in range(min(len(word) - 2, 20), 2, -1) if len(word) < 35 else ():
        rest = word[cut:]
        short = len(rest) < 3 and rest not in ("id", "no", "nr")
        if not short and (first := _known(word[:cut])) and (others := _parts(rest)):
            return [first, *others]
    return None


def _unit(heading: str) -> str:
    """A unit in brackets, else one among the words. The d of "d'arrêt" is none."""
    if _MEASURE.search(heading):  # "Min. temperature (°C)"
        return ""
    inside = [word for text in _BRACKETS.findall(heading) if _is_unit(text) for word in words(text)]
    if inside == ["s"] and re.search(r"\w\(s\)", heading):  # a plural
        inside = []
    outside = words(_spaced(_BRACKETS.sub("", heading)))
    clear = [word for word in outside if len(word) > 1 or word == "h"]
    last = outside[-1:] if len(outside) > 1 else []
    return next((UNITS[word] for word in (*inside, *last, *clear) if word in UNITS), "")
