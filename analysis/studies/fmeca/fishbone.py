"""The causes of one failure mode, by the five Ms."""

import re
from dataclasses import dataclass, replace

from django.db import transaction

from analysis.models.fmeca import Branch, FishboneCause
from analysis.studies.fmeca.drafting import lock
from analysis.studies.fmeca.worksheet import Line, Sheet
from equipment.columns import label_key
from equipment.importing.vocabulary import fold

# How words begin, in English and French, without accents.
_BEGINNINGS = {
    Branch.MACHINE: "wear worn usure usee fatigue ageing aging vieilliss vetust corros cavitat "
    "vibrat misalign desalign unbalanc imbalanc balourd short.circuit court.circuit crack fissur "
    "overheat echauff surchauff disjoncteur breaker transformat mecanisme design conception",
    Branch.METHOD: "lubric lubrif graiss greas setting reglage dereglage procedur gamme consigne "
    "instruction overload surcharg calibrat etalonn cleaning nettoyage",
    Branch.MATERIAL: r"material matiere materiau packaging emballage spare rechange batch lots?\b "
    "supplier fournisseur impur contamin foreign etranger",
    Branch.MANPOWER: "operator operateur human humain training formation misuse manipul manoeuvr "
    "negligen oubli fitting montage",
    Branch.MILIEU: r"dust poussier dirt salet foul encrass humid moisture ambient ambiant sand\b "
    r"sable frost gel\b rain\b pluie lightning foudre surge surtension voltage coupure",
}
_PATTERNS = {
    branch.value: re.compile(rf"\b(?:{'|'.join(words.split())})")
    for branch, words in _BEGINNINGS.items()
}


@dataclass(frozen=True)
class Cause:
    """`count` is 0 for a cause that the record lacks. `branch` is "" while it is not sorted.

    Unless an engineer `placed` it, its branch is only proposed, from its words.
    """

    text: str
    count: int
    branch: str
    placed: bool = False


@dataclass(frozen=True)
class Fishbone:
    line: Line
    causes: list[Cause]

    def on(self, branch: str) -> list[Cause]:
        return [cause for cause in self.causes if cause.branch == branch]


def proposed_branch(text: str) -> str:
    """Only where the words point to a single branch."""
    found = [branch for branch, pattern in _PATTERNS.items() if pattern.search(fold(text))]
    return found[0] if len(found) == 1 else ""


def modes_of(sheet: Sheet) -> list[list[Line]]:
    """The lines by mode: a worksheet may give one mode a row for each of its causes."""
    groups: dict[tuple[str, str | int], list[Line]] = {}
    for line in sheet.lines:
        key = label_key(line.row.subassembly), label_key(line.row.mode) or line.row.pk
        groups.setdefault(key, []).append(line)
    return list(groups.values())


def fishbone_of(sheet: Sheet, line: Line) -> Fishbone:
    """The recorded causes with their counts, then the worksheet's, then those added here."""
    lines = _of_the_mode(sheet, line)
    recorded = line.recorded or next((one.recorded for one in lines if one.recorded), None)
    counted = recorded.evidence.causes if recorded else []
    causes = {label_key(text): Cause(text, count, proposed_branch(text)) for text, count in counted}
    for row in (one.row for one in lines if "cause" not in one.row.proposed):
        for text in _listed(row.cause, set(causes)):
            causes.setdefault(label_key(text), Cause(text, 0, proposed_branch(text)))
    for own in FishboneCause.objects.filter(row__in=[one.row for one in lines]):
        cause = causes.get(label_key(own.text)) or Cause(own.text, 0, "")
        causes[label_key(own.text)] = replace(cause, branch=own.branch, placed=True)
    return Fishbone(line, list(causes.values()))


@transaction.atomic
def place(sheet: Sheet, line: Line, text: str, branch: str) -> None:
    """Add or move a cause. With no branch, forget what the engineer said of it."""
    lock(sheet.equipment)
    stored = FishboneCause.objects.filter(row__in=[one.row for one in _of_the_mode(sheet, line)])
    same = (own for own in stored if label_key(own.text) == label_key(text))
    cause = next(same, None) or FishboneCause(row=line.row, text=text)
    if branch:
        cause.branch = branch
        cause.save()
    elif cause.pk:
        cause.delete()


def _of_the_mode(sheet: Sheet, line: Line) -> list[Line]:
    return next(own for own in modes_of(sheet) if any(one.row == line.row for one in own))


def _listed(cell: str, known: set[str]) -> list[str]:
    """A cell's causes. A comma parts them only in a list that holds a recorded cause."""
    causes: list[str] = []
    for part in re.split(r"[;\n]", cell):
        pieces = part.split(", ")
        causes += pieces if known & set(map(label_key, pieces)) else [part]
    return [text for cause in causes if (text := cause.strip(" -•\r"))]
