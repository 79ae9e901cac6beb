"""The machine that a title names."""

import re
from itertools import pairwise

from equipment.importing.vocabulary.headings import understand

_CODE = re.compile(r"(?!(19|20)\d\d\b|\d+[/.]\d)\S*\d\S*")  # no year, no date


def machine_in(title: str) -> str:
    """As in "Machine: Kiln" and "Failures of pump P-101"; else ""."""
    label, _colon, name = title[:200].partition(":")
    if name.strip() and _announces_machine(label):
        return name.strip()
    parts = title[:200].split()
    for word, code in pairwise(parts):
        notions = understand(word).notions
        if notions in ({"species"}, {"equipment"}) and _CODE.fullmatch(code):
            code = code.rstrip(",;.")
            return f"{word} {code}" if "species" in notions or code.isdigit() else code
    return ""


def _announces_machine(label: str) -> bool:
    meaning = understand(label)
    return "equipment" in meaning.notions and meaning.notions <= {"equipment", "code", "name"}
