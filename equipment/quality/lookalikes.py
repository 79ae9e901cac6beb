"""Codes and labels that are probably one thing, spelled in two ways."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Count

from equipment.columns import label_key
from equipment.models import Plant

FIELDS = ("equipment", "cause", "component", "mode")
_LABELS_COMPARED = 300  # the most frequent; every pair of them is tried
_LIKENESS = 0.85


@dataclass(frozen=True)
class Lookalike:
    """`usual` has more rows than `rare`."""

    field: str
    rare: str
    usual: str
    rare_rows: int
    usual_rows: int


def rows_by_label(plant: Plant, field: str) -> dict[str, int]:
    """The most frequent first."""
    if field == "equipment":
        counted = plant.equipment.values_list("code").annotate(rows=Count("interventions"))
        return dict(counted.order_by("-rows", "code"))
    labelled = plant.interventions.exclude(**{field: ""}).values_list(field)
    return dict(labelled.annotate(rows=Count("pk")).order_by("-rows", field))


def lookalikes(plant: Plant) -> list[Lookalike]:
    found = []
    for field in FIELDS:
        rows = rows_by_label(plant, field)
        pairs = dict(_same_skeleton(list(rows)))
        # P-101A and P-101B are two pumps, so codes are not compared letter by letter.
        if field != "equipment":
            pairs = dict(_mistyped(list(rows)[:_LABELS_COMPARED])) | pairs
        found += [
            Lookalike(field, rare, usual, rows[rare], rows[usual]) for rare, usual in pairs.items()
        ]
    return found


def _skeleton(label: str) -> str:
    """Without punctuation and leading zeros, and with an O among digits as a 0."""
    key = re.sub(r"(?<=\d)o(?=\d)", "0", label_key(label))
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", key))


def _same_skeleton(labels: list[str]) -> Iterator[tuple[str, str]]:
    groups = defaultdict(list)
    for label in labels:
        groups[_skeleton(label) or label].append(label)
    return ((rare, usual) for usual, *others in groups.values() for rare in others)


def _mistyped(labels: list[str]) -> Iterator[tuple[str, str]]:
    """Each label with the most frequent that is nearly it. “Pump 1” is not nearly “Pump 2”."""
    keys = {label: label_key(label)[:80] for label in labels}
    marks = {label: re.findall(r"\d+|\b[A-Z]\b", label) for label in labels}
    likeness = difflib.SequenceMatcher()
    for at, usual in reversed(list(enumerate(labels))):
        likeness.set_seq2(keys[usual])  # the costly half of a comparison
        for rare in labels[at + 1 :]:
            if marks[rare] == marks[usual] and abs(len(keys[rare]) - len(keys[usual])) <= 2:
                likeness.set_seq1(keys[rare])
                if likeness.quick_ratio() >= _LIKENESS and likeness.ratio() >= _LIKENESS:
                    yield rare, usual
