"""Puts a file's codes and labels in the plant's own spelling."""

from collections.abc import Iterable

import pandas as pd

from equipment.columns import label_key
from equipment.models import Plant

LABELS = ("component", "mode", "cause")
LONGEST_CODE = 200


class Spellings:
    """A spelling in use stays as it is; a new one gives way to the plant's, or to an alias."""

    def __init__(self, plant: Plant, field: str) -> None:
        known: Iterable[str]
        if field == "equipment":
            known = plant.equipment.values_list("code", flat=True)
        else:
            known = plant.interventions.order_by(field).values_list(field, flat=True).distinct()
        self.limit = LONGEST_CODE if field == "equipment" else None
        self.in_use = set(known)
        aliases = plant.aliases.filter(field=field).values_list("spelling", "label")
        self.aliases = {label_key(spelling): label for spelling, label in aliases}
        self.by_key = {label_key(label): label for label in known}

    def settle(self, text: str) -> str:
        text = text[: self.limit]
        if text in self.in_use or not text:
            return text
        if label_key(text) not in self.by_key:
            text = self.aliases.get(label_key(text), text)
        if self.limit:  # a machine has one spelling, even among the new ones
            return self.by_key.setdefault(label_key(text), text)
        return self.by_key.get(label_key(text), text)

    def settled(self, column: pd.Series) -> pd.Series:
        changed = {text: new for text in column.unique() if (new := self.settle(text)) != text}
        return column.map(lambda text: changed.get(text, text)) if changed else column
