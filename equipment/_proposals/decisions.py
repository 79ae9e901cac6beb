"""Confirming, renaming, merging and rejecting what is proposed, and taking any of it back."""

from collections import defaultdict
from collections.abc import Iterable

import pandas as pd
from django.db import transaction
from django.db.models import QuerySet

from equipment.columns import label_key
from equipment.models import Intervention, Plant
from equipment.models._proposals import ProposalDecision

_NAMES_AT_ONCE = 900


def decisions_of(plant: Plant, field: str) -> QuerySet[ProposalDecision]:
    return ProposalDecision.objects.filter(plant=plant, field=field)


class Decided:
    """What all of a plant's decisions on components, or on modes, come to."""

    def __init__(self, plant: Plant, field: str) -> None:
        self._labels: dict[str, str] = {}
        for name, label in decisions_of(plant, field).reverse().values_list("name", "label"):
            last = self.label(label)
            self._labels[label_key(name)] = last
            if label:
                self._labels[label_key(label)] = last
        self._confirmed = {label_key(label) for label in self._labels.values() if label}

    def __bool__(self) -> bool:
        return bool(self._labels)

    def covers(self, group: str) -> bool:
        return label_key(group) in self._labels

    def label(self, group: str) -> str:
        """What is proposed for the rows that were read as `group`: nothing, if it is rejected."""
        return self._labels.get(label_key(group), group)

    def labels(self, groups: pd.Series) -> pd.Series:
        return groups.map({group: self.label(group) for group in groups.unique()}).astype("str")

    def confirms(self, label: str) -> bool:
        return label_key(label) in self._confirmed


@transaction.atomic
def decide(plant: Plant, field: str, labels: dict[str, str]) -> None:
    """`labels` gives each proposed name its label: itself to confirm it, and "" to reject it."""
    # A name that is merged into one that changes too must follow it, so it goes first.
    targets = {label_key(new) for old, new in labels.items() if label_key(new) != label_key(old)}
    ProposalDecision.objects.bulk_create(
        ProposalDecision(plant=plant, field=field, name=name, label=labels[name])
        for name in sorted(labels, key=lambda name: label_key(name) in targets)
    )
    follow_decisions(plant, field)


@transaction.atomic
def take_back(plant: Plant, field: str, decisions: Iterable[int]) -> None:
    decisions_of(plant, field).filter(pk__in=decisions).delete()
    follow_decisions(plant, field)


def follow_decisions(plant: Plant, field: str) -> None:
    """Bring the rows' proposals into line with the decisions, without reading the texts again."""
    decided, group, proposal = Decided(plant, field), f"{field}_group", f"proposed_{field}"
    rows = plant.interventions.filter(**{f"{field}_refused": False}).order_by()
    moving = defaultdict(list)
    for name, label in rows.values_list(group, proposal).distinct():
        if decided.label(name) != label:
            moving[decided.label(name)].append(name)
    for label, names in moving.items():
        for at in range(0, len(names), _NAMES_AT_ONCE):
            named = rows.filter(**{f"{group}__in": names[at : at + _NAMES_AT_ONCE]})
            named.update(**{proposal: label})


def refuse(row: Intervention, field: str, refused: bool) -> None:
    """Propose nothing for this one row, or do so again."""
    label = ""
    if not refused:
        label = Decided(row.plant, field).label(getattr(row, f"{field}_group"))
    changes = {f"{field}_refused": refused, f"proposed_{field}": label}
    Intervention.objects.filter(pk=row.pk).update(**changes)
