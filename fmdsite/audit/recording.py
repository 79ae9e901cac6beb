"""Records each change that a person makes, with django-simple-history.

Bulk writes leave no record here: an import's batch is theirs. So a record keeps the values that it
replaced, which the record before it may not have. What goes with a deleted plant or machine is not
recorded row by row.
"""

import copy
from collections.abc import Sequence
from typing import Any

import simple_history
from django.apps import apps
from django.db import models, transaction
from django.db.models import signals
from django.utils import timezone
from simple_history.models import HistoricalRecords
from simple_history.signals import pre_create_historical_record

# Each of these is a plant, or has a `plant` or an `equipment`.
AUDITED = (
    "accounts.Membership",
    "analysis.ConditionReading",
    "analysis.Decision",
    "analysis.FailureMode",
    "analysis.FishboneCause",
    "analysis.FmecaScales",
    "analysis.FaultTree",
    "analysis.LifeChoice",
    "analysis.MachineFunction",
    "analysis.MeasuringPoint",
    "analysis.PartCost",
    "analysis.PolicyChoice",
    "analysis.ReviewNote",
    "analysis.ReviewTarget",
    "analysis.System",
    "analysis.TakenAction",
    "analysis.Task",
    "analysis.TaskDone",
    "analysis.Worksheet",
    "analysis.UploadedSeries",
    "equipment.Document",
    "equipment.Equipment",
    "equipment.Intervention",
    "equipment.Plant",
    "equipment.Shutdown",
)
# With a listener on deletion, Django would load each of a plant's million rows to delete it.
_NUMEROUS = ("analysis.ConditionReading", "equipment.Intervention")
_recorders: dict[str, HistoricalRecords] = {}


class Record(models.Model):
    """What a historical record holds beside the saved values."""

    history_plant = models.ForeignKey("equipment.Plant", models.CASCADE, related_name="+")
    # Names as they were, which outlast the account and the object.
    history_author = models.TextField()
    history_label = models.TextField()
    history_replaced = models.JSONField(default=dict)

    class Meta:
        abstract = True


def audited_fields(model: type[models.Model]) -> list[Any]:
    return [
        field
        for field in model._meta.concrete_fields
        if field.editable and not field.primary_key and field.name != "plant"
    ]


def plant_id_of(instance: Any) -> int:
    if instance._meta.label == "equipment.Plant":
        return instance.pk
    return getattr(instance, "plant_id", None) or instance.equipment.plant_id


def is_audited(instance: models.Model) -> bool:
    return instance._meta.label in AUDITED


def record_deed(plant: Any, text: str) -> None:
    """Put in the trail, as one sentence, something that was done to many rows at once."""
    witness = copy.copy(plant)
    witness._replaced, witness._change_reason = {}, text
    _recorders[plant._meta.label].create_historical_record(witness, "~")


def create_recorded(instances: Sequence[Any], user: Any) -> None:
    """Store many new objects of one model at once, each with its own record."""
    if not instances:
        return
    model, now = type(instances[0]), timezone.now()
    records, kept = [], [model._meta.pk, *audited_fields(model)]
    for instance in model.objects.bulk_create(instances):
        values = {field.attname: getattr(instance, field.attname) for field in kept}
        record = model.history.model(
            **values, history_type="+", history_date=now, history_user=user
        )
        _complete(instance, record, user)
        records.append(record)
    model.history.model.objects.bulk_create(records)


def register_audited_models() -> None:
    pre_create_historical_record.connect(_complete)
    for label in AUDITED:
        model = apps.get_model(label)
        kept = [model._meta.pk, *audited_fields(model)]
        simple_history.register(
            model,
            records_class=_Recorder,
            bases=[Record],
            excluded_fields=[
                field.name for field in model._meta.concrete_fields if field not in kept
            ],
            history_change_reason_field=models.TextField(null=True),
        )


class _Recorder(HistoricalRecords):
    def finalize(self, sender: Any, **signal: Any) -> None:
        super().finalize(sender, **signal)
        _recorders[sender._meta.label] = self
        signals.pre_save.connect(_note_replaced, sender)
        if sender._meta.label in _NUMEROUS:
            signals.pre_delete.disconnect(self.pre_delete, sender)
            signals.post_delete.disconnect(self.post_delete, sender)
            sender.delete = self._recording(sender.delete)

    def get_extra_fields(self, model: Any, fields: Any) -> dict[str, Any]:
        """The library would name a record through its relations, which may be gone."""
        return super().get_extra_fields(model, fields) | {"__str__": lambda own: own.history_label}

    def _recording(self, delete: Any) -> Any:
        def recorded_delete(instance: models.Model, *args: Any, **options: Any) -> Any:
            with transaction.atomic():
                self.create_historical_record(instance, "-")
                return delete(instance, *args, **options)

        recorded_delete.alters_data = True  # type: ignore[attr-defined]
        return recorded_delete

    def post_save(self, instance: Any, created: bool, using: Any = None, **signal: Any) -> None:
        if created or instance._replaced:
            super().post_save(instance, created, using, **signal)

    def post_delete(self, instance: Any, using: Any = None, **signal: Any) -> None:
        origin = signal["origin"]
        asked = origin.model if isinstance(origin, models.QuerySet) else type(origin)
        if isinstance(instance, asked) and instance._meta.label != "equipment.Plant":
            super().post_delete(instance, using, **signal)


def _note_replaced(sender: Any, instance: Any, update_fields: Any, **signal: Any) -> None:
    stored = instance.pk and sender._base_manager.filter(pk=instance.pk).first()
    instance._replaced = {
        field.name: _as_json(field, stored)
        for field in (audited_fields(sender) if stored else ())
        if (update_fields is None or {field.name, field.attname} & update_fields)
        and _differ(field.value_from_object(stored), field.value_from_object(instance))
    }


def _differ(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):  # a form shows 15 digits
        return f"{old:.15g}" != f"{new:.15g}"
    if isinstance(old, str) and isinstance(new, str):  # and sends lines that end in CR LF
        return old.splitlines() != new.splitlines()
    return old != new


def _as_json(field: Any, instance: models.Model) -> Any:
    """A value that `field.to_python` reads back."""
    return None if field.value_from_object(instance) is None else field.value_to_string(instance)


def _complete(instance: Any, history_instance: Any, history_user: Any, **signal: Any) -> None:
    history_instance.history_plant_id = plant_id_of(instance)
    history_instance.history_author = history_user.get_username() if history_user else ""
    history_instance.history_label = str(instance)
    if history_instance.history_type == "~":
        history_instance.history_replaced = instance._replaced
