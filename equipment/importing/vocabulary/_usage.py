"""What words say of a meter's unit."""

import re
from collections.abc import Mapping

from equipment._usage import HOURS
from equipment.importing.vocabulary import UNITS, fold, load, meanings, words
from equipment.importing.vocabulary.headings import _spaced, understand

_WORDS = load("usage")
_STATED = {word: HOURS for word, unit in UNITS.items() if unit == HOURS} | meanings(_WORDS["units"])
_HINTS, _MACHINES = meanings(_WORDS["hints"]), meanings(_WORDS["machines"])
_MACHINES |= {f"{word}s": unit for word, unit in _MACHINES.items()}
_THOUSANDS = re.compile(r"(?<!\d)1[ ,.]?000(?!\d)|\b10\^?3\b|\bk(ilo)?cycles")
WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d_]+)\.?")


def stated_unit(text: str) -> str:
    """The one unit that a heading or a cell names: h, km, mi or cycles. Else ""."""
    named = _named(text, _STATED)
    return named.pop() if len(named) == 1 else ""


def hinted_unit(heading: str) -> str:
    """As "Odometer" suggests kilometres, though it may count miles."""
    return min(_named(heading, _HINTS), default="")


def usual_unit(machine: str) -> str:
    """What the meter of a machine so named mostly counts, if not hours."""
    return min(_named(machine, _MACHINES), default="")


def written_unit(value: object) -> str:
    """The unit that follows the number in a cell such as "81 000 km"."""
    match = WITH_UNIT.fullmatch(value) if isinstance(value, str) and len(value) < 50 else None
    return stated_unit(match[2]) if match else ""


def scale_of(heading: str) -> float:
    """1000 for "Distance (1000 km)", or for kilocycles."""
    return max(understand(heading).scale, 1000 if _THOUSANDS.search(fold(heading)) else 1)


def _named(text: str, table: Mapping[str, str]) -> set[str]:
    return {table[word] for word in words(_spaced(text[:200])) if word in table}
