"""What users have typed or kept for a machine or a family, over what its history proposes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from analysis.models.policy import PolicyChoice
from analysis.stats.policies import POLICIES, Terms
from analysis.stats.policies.terms import term_fault
from analysis.studies.policy.case import Origin, Source
from analysis.studies.policy.names import _TODAY_IN, TERM_NAMES, TODAY
from equipment.columns import label_key
from equipment.history import DEFAULTS
from equipment.models import Equipment, Plant

DEFAULT_TARGET = 0.9
_DEFAULT_SOURCES = {"target": [Source(Origin.DEFAULT, DEFAULT_TARGET)]}


@dataclass(frozen=True)
class Overrides:
    """A `policy` and values for its terms, in hours.

    As an override, it stands in for the machine's own choice: a policy of "" or a value of NaN
    sets aside what the machine has kept, where None or an absent name leaves it in force.
    """

    policy: str | None = None
    values: Mapping[str, float] = field(default_factory=dict)


NO_OVERRIDES = Overrides()


class Kept:
    """A plant's kept choices, read in one query."""

    def __init__(self, plant: Plant | None) -> None:
        rows = PolicyChoice.objects.filter(plant=plant) if plant else []
        self.choices = {
            row.equipment_id or row.family: Overrides(row.policy, row.terms) for row in rows
        }

    def layers(self, machine: Any) -> dict[Origin, Overrides]:
        """For a line of `Ledger.machines`."""
        own = self.choices.get(machine.Index, NO_OVERRIDES)
        family = self.choices.get(label_key(machine.family)) if self.choices else None
        fields = {name: getattr(machine, name) for name in DEFAULTS}
        return {
            Origin.MACHINE: Overrides(own.policy, {**own.values, **fields}),
            Origin.FAMILY: family or NO_OVERRIDES,
        }


def policy_in_force(
    typed: Overrides, layers: Mapping[Origin, Overrides]
) -> tuple[str, Origin | None]:
    """The chosen policy and who chose it; ("", None) if that is left to the data."""
    for origin, choice in {Origin.TYPED: typed, **layers}.items():
        set_aside = origin == Origin.MACHINE and typed.policy is not None
        if choice.policy and choice.policy in POLICIES and not set_aside:
            own = layers.get(Origin.MACHINE, NO_OVERRIDES).policy == choice.policy
            return choice.policy, Origin.MACHINE if own else origin
    return "", None


def sources_of(
    typed: Overrides, layers: Mapping[Origin, Overrides], proposed: Mapping[str, list[Source]]
) -> dict[str, list[Source]]:
    """Each term's candidates, from the one in force down."""
    sources: dict[str, list[Source]] = {}
    own = layers.get(Origin.MACHINE, NO_OVERRIDES).values
    for origin, choice in {Origin.TYPED: typed, **layers}.items():
        for name, value in choice.values.items():
            if math.isnan(value) or name not in TERM_NAMES:
                continue
            changed = name in typed.values and typed.values[name] != own.get(name)
            stale = changed if origin == Origin.MACHINE else origin == Origin.TYPED and not changed
            if not stale:
                sources.setdefault(name, []).append(Source(origin, value))
    for name, more in {**proposed, **_DEFAULT_SOURCES}.items():
        sources[name] = sources.get(name, []) + more
    return sources


def terms_of(sources: Mapping[str, list[Source]]) -> tuple[Terms, float | None]:
    """The terms and today's interval. An unusable value counts as missing: nothing replaces it."""
    values = {name: candidates[0].value for name, candidates in sources.items()}
    usable = {name: value for name, value in values.items() if not term_fault(name, value)}
    today = usable.pop(TODAY, None)
    usable = {name: value for name, value in usable.items() if name not in _TODAY_IN.values()}
    return Terms(**usable), today


@transaction.atomic
def keep_for_machine(equipment: Equipment, choice: Overrides) -> None:
    """Store the values given; NaN removes one."""
    fields = [name for name in DEFAULTS if name in choice.values]
    for name in fields:
        setattr(equipment, name, None if math.isnan(choice.values[name]) else choice.values[name])
    equipment.save(update_fields=fields)
    others = {name: value for name, value in choice.values.items() if name not in fields}
    _update(Overrides(choice.policy, others), plant=equipment.plant, equipment=equipment)


@transaction.atomic
def keep_for_family(equipment: Equipment, choice: Overrides) -> None:
    """Store the values given for the family, and let this machine follow them."""
    given = {name: value for name, value in choice.values.items() if not math.isnan(value)}
    _update(Overrides(choice.policy or None, given), **_family_of(equipment))
    keep_for_machine(equipment, Overrides("", dict.fromkeys(choice.values, math.nan)))


def kept_for_machine(equipment: Equipment) -> dict[str, Any]:
    """Its own `policy` and values, as they are stored now."""
    row = PolicyChoice.objects.filter(equipment=equipment).first() or PolicyChoice()
    return {
        "policy": row.policy,
        **row.terms,
        **{name: getattr(equipment, name) for name in DEFAULTS},
    }


def family_has_choice(equipment: Equipment) -> bool:
    return PolicyChoice.objects.filter(**_family_of(equipment)).exists()


def forget_family(equipment: Equipment) -> None:
    PolicyChoice.objects.filter(**_family_of(equipment)).delete()


def _family_of(equipment: Equipment) -> dict[str, Any]:
    return {"plant": equipment.plant, "equipment": None, "family": label_key(equipment.family)}


def _update(choice: Overrides, **owner: Any) -> None:
    row = PolicyChoice.objects.get_or_create(**owner)[0]
    merged = {**row.terms, **choice.values}
    row.terms = {name: value for name, value in merged.items() if not math.isnan(value)}
    row.policy = row.policy if choice.policy is None else choice.policy
    row.save()
