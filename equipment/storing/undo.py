"""Takes an import back: its rows go, and the rows that it updated get their old values."""

from typing import Any

from django.apps import apps
from django.db import connection, models, transaction
from django.db.models.deletion import Collector

from equipment._machine_file import FILE_FIELDS
from equipment._proposals.jobs import AFTER_AN_IMPORT, refresh
from equipment._proposals.storing import forget_reading
from equipment.history import DEFAULTS
from equipment.models import Equipment, ImportBatch, Intervention, MeterReading, RowChange
from equipment.quality.keywords import apply_rules
from equipment.resources import BulkResource
from equipment.storing.batches import lock
from equipment.storing.changes import Values
from equipment.storing.stored import chunks

State = ImportBatch.State


def later_imports(batch: ImportBatch) -> models.QuerySet[ImportBatch]:
    """Those to undo first: they hold some of its rows too, which they would lose."""
    return batch.relied_on_by.filter(state=State.STORED)


@transaction.atomic
def undo(batch: ImportBatch) -> bool:
    """Returns whether it could be done. A field that has changed again since is left as it is."""
    lock(batch.plant)
    batch.refresh_from_db()
    if batch.state != State.STORED or later_imports(batch).exists():
        return False
    for model in (Intervention, MeterReading):
        with connection.cursor() as cursor:  # Django would load and signal each row
            cursor.execute(f"DELETE FROM {model._meta.db_table} WHERE batch_id = %s", [batch.pk])
    for table in ("intervention", "meterreading", "equipment"):
        updates = batch.changes.filter(table=table, before__isnull=False)
        for changes in chunks(updates.iterator()):
            _restore(apps.get_model("equipment", table), changes)
    _remove_unused_equipment(batch)
    batch.changes.all().delete()
    batch.deleted_rows.all().delete()
    batch.state = State.UNDONE
    batch.save()
    if batch.plant.keyword_rules.exists():
        apply_rules(batch.plant)
    refresh(batch.plant, AFTER_AN_IMPORT)
    return True


def _restore(model: Any, changes: list[RowChange]) -> None:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    names = {name for change in changes for name in change.after}
    changed = model.objects.filter(pk__in=[change.row_id for change in changes])
    rows = {row["id"]: row for row in changed.values("id", *names)}
    restored: Values = {}
    for change in changes:
        if row := rows.get(change.row_id):
            restored[row["id"]] = {
                name: fields[name].to_python(old)
                for name, old in (change.before or {}).items()
                if row[name] == fields[name].to_python(change.after[name])
                and (old is None or not fields[name].is_relation or _still_there(old))
            }
    BulkResource(model).update(restored)
    if model is Intervention:
        forget_reading(restored)


def _still_there(equipment_id: int) -> bool:
    return Equipment.objects.filter(pk=equipment_id).exists()


def _remove_unused_equipment(batch: ImportBatch) -> None:
    """The machines that it created go too, unless something has since been recorded of them."""
    created = batch.changes.filter(table="equipment", before__isnull=True)
    given = dict(created.values_list("row_id", "after"))
    unused = batch.plant.equipment.filter(pk__in=created.values("row_id"))
    for relation in Equipment._meta.related_objects:
        if relation.related_model is not Equipment:
            naming = relation.related_model._base_manager.filter(
                **{relation.field.name: models.OuterRef("pk")}
            )
            unused = unused.exclude(models.Exists(naming))
    going = {machine.pk for machine in unused if not _was_edited(machine, given[machine.pk])}
    parents = dict(batch.plant.equipment.values_list("pk", "parent"))
    while needed := going & {parents[pk] for pk in parents.keys() - going}:
        going -= needed
    for ids in chunks(going):
        # With the import as its origin, a deletion is not recorded machine by machine.
        deletion = Collector(connection.alias, origin=batch)
        deletion.collect(Equipment.objects.filter(pk__in=ids))
        deletion.delete()


def _was_edited(machine: Equipment, given: dict[str, Any]) -> bool:
    names = ("commissioned", "retired", *DEFAULTS, *FILE_FIELDS)
    return any(getattr(machine, name) not in (None, "") and name not in given for name in names)
