"""The fields of a machine's file. Each of its lists is a text with one entry a line.

So a list is typed in one box, fills one cell of a spreadsheet, and is imported, undone and
audited like any other field of `Equipment`.
"""

import datetime
import re
from dataclasses import dataclass

from equipment._grades import CRITICALITIES

NAMEPLATE = ("maker", "model", "serial_number")
LISTS = ("characteristics", "special_tools", "spare_parts", "modifications")
FILE_FIELDS = (*NAMEPLATE, *CRITICALITIES, *LISTS)

_QUANTITY = re.compile(r"([-+]?\d[\d\s.,/×x–-]*)\s([^\d\s]\S{0,9})")
_DATED = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?!\d)[\s:–-]*(.*)")


@dataclass(frozen=True)
class Characteristic:
    name: str
    value: str
    unit: str


@dataclass(frozen=True)
class Modification:
    day: datetime.date | None
    text: str


def entries(text: str) -> list[str]:
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def joined(*texts: str) -> str:
    """The entries of several lists, each once."""
    return "\n".join(dict.fromkeys(entry for text in texts for entry in entries(text)))


def characteristics_in(text: str) -> list[Characteristic]:
    """From lines such as "Power: 15 kW" or "Seal: mechanical"."""
    found = []
    for entry in entries(text):
        name, _colon, value = (part.strip() for part in entry.partition(":"))
        if quantity := _QUANTITY.fullmatch(value):
            found.append(Characteristic(name, quantity[1].strip(), quantity[2]))
        else:
            found.append(Characteristic(name, value, ""))
    return found


def modifications_in(text: str) -> list[Modification]:
    """From lines such as "2024-03-18 Mechanical seal fitted", the latest first."""
    found = [_modification(entry) for entry in entries(text)]
    return sorted(found, key=lambda each: each.day or datetime.date.min, reverse=True)


def _modification(entry: str) -> Modification:
    dated = _DATED.fullmatch(entry)
    if dated is None or not 1900 <= int(dated[1]) <= 2200:
        return Modification(None, entry)
    try:
        return Modification(datetime.date(int(dated[1]), int(dated[2]), int(dated[3])), dated[4])
    except ValueError:
        return Modification(None, entry)
