"""What words say of a meter's unit."""

from collections.abc import Mapping

from equipment._usage import HOURS
from equipment.importing.vocabulary import UNITS, load, meanings, words
from equipment.importing.vocabulary.headings import _spaced

_WORDS = load("usage")
_STATED = {word: HOURS for word, unit in UNITS.items() if unit == HOURS} | meanings(_WORDS["units"])
_HINTS, _MACHINES = meanings(_WORDS["hints"]), meanings(_WORDS["machines"])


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


def _named(text: str, table: Mapping[str, str]) -> set[str]:
    return {table[word] for word in words(_spaced(text[:200])) if word in table}
