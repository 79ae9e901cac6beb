"""Makes two codes or labels one, now and in later imports."""

from django.db import transaction

from equipment._grades import CRITICALITIES, Criticality
from equipment._machine_file import LISTS, NAMEPLATE, joined
from equipment._proposals.decisions import decide
from equipment._proposals.labels import PROPOSED
from equipment.history import DEFAULTS
from equipment.importing.roles import ROLES
from equipment.models import Alias, Equipment, Plant
from equipment.models.intervention import RULED
from equipment.searching import labelled
from equipment.storing._units import units_in_use


@transaction.atomic
def merge(plant: Plant, field: str, old: str, kept: str) -> None:
    """`field` is "equipment", for two codes, or the label's field."""
    if field == "equipment":
        _merge_machines(plant.equipment.get(code=old), plant.equipment.get(code=kept))
    else:
        labelled(plant.interventions.all(), field, old).update(**{field: kept})
        if field in RULED:
            labelled(plant.keyword_rules.all(), field, old).update(**{field: kept})
        if (
            field in PROPOSED
            and labelled(plant.interventions.all(), f"proposed_{field}", old).exists()
        ):
            decide(plant, field, {old: kept})
    Alias.record(plant.pk, field, old, kept)


def _merge_machines(old: Equipment, kept: Equipment) -> None:
    for role, unit in (units_in_use(old) | units_in_use(kept)).items():
        setattr(kept, role, unit)
    old.interventions.update(equipment=kept)
    for link in old._meta.related_objects:
        if getattr(link.related_model, "follows_merged_equipment", False):
            getattr(old, str(link.get_accessor_name())).update(equipment=kept)
    old.readings.exclude(taken__in=kept.readings.values("taken")).update(equipment=kept)
    if old in kept.ancestors() or (kept.parent is None and kept not in old.ancestors()):
        kept.parent = old.parent
    old.children.exclude(pk=kept.pk).update(parent=kept)
    for name in ("name", "family", "commissioned", *DEFAULTS):
        if getattr(kept, name) in (None, ""):
            setattr(kept, name, getattr(old, name))
    _merge_files(old, kept)
    kept.save()
    old.delete()


def _merge_files(old: Equipment, kept: Equipment) -> None:
    """The higher criticality stands. A second maker, model or number becomes a characteristic."""
    for name in LISTS:
        setattr(kept, name, joined(getattr(kept, name), getattr(old, name)))
    for name in CRITICALITIES:
        grades = getattr(kept, name), getattr(old, name)
        setattr(kept, name, min(grades, key=[*Criticality.values, ""].index))
    for name in NAMEPLATE:
        other = getattr(old, name)
        if not getattr(kept, name):
            setattr(kept, name, other)
        elif other and other != getattr(kept, name):
            label = ROLES[name].label
            kept.characteristics = joined(kept.characteristics, f"{label} ({old.code}): {other}")
