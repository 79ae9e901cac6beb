"""Imports a watched file if nothing about it needs a person. Otherwise it waits, as a draft."""

import hashlib
from pathlib import PurePath

from django.db import transaction
from django.db.models import Q, QuerySet

from equipment.importing import Reading, UnreadableFile
from equipment.models import ImportBatch, Plant
from equipment.models._watched import WatchedFile, WatchedFolder
from equipment.storing import drafts
from equipment.storing._totals import gravest_doubt, open_order_hours
from equipment.storing.batches import _store_planned, lock, new_batch, plan_for
from equipment.storing.outcome import Outcome
from equipment.storing.profiles import read_batch

Reason, State = WatchedFile.Reason, ImportBatch.State


def waiting_files(plant: Plant) -> QuerySet[WatchedFile]:
    """Until their draft is confirmed or dropped."""
    waits = Q(batch__state=State.DRAFT) | Q(reason=Reason.TOO_LARGE)
    return WatchedFile.objects.filter(waits, folder__plant=plant).exclude(reason="").order_by("pk")


def refuse_large(folder: WatchedFolder, name: str, version: str) -> None:
    noted = {"version": version, "digest": "", "reason": Reason.TOO_LARGE}
    folder.files.update_or_create(name=name, defaults=noted)


def take(folder: WatchedFolder, name: str, version: str, data: bytes) -> bool:
    """Returns whether the plant changed."""
    file = _note(folder, name, version, data)
    if file is None or file.batch is None:
        return False
    batch, changed = file.batch, False
    try:
        reading = read_batch(batch, data)
    except UnreadableFile:
        reason: str = Reason.UNREADABLE
    else:
        reason = _reason_to_wait(batch, reading, data)
        if not reason:
            reason, changed = _store(batch, reading)
    folder.files.filter(pk=file.pk).update(reason=reason)
    if reason and drafts.is_large(batch):
        drafts.start_job(batch, store=False)
    elif reason:
        drafts._keep_found(batch)
    return changed


@transaction.atomic
def _note(folder: WatchedFolder, name: str, version: str, data: bytes) -> WatchedFile | None:
    """None if these bytes were met before. The file is noted as unreadable until it is read, so
    one that kills the worker is not tried for ever.
    """
    digest = hashlib.sha256(data).hexdigest()
    known = folder.files.filter(digest=digest).exists()
    file, _created = folder.files.get_or_create(name=name)
    if file.digest != digest:
        if file.batch and file.batch.state == State.DRAFT:
            drafts.discard(file.batch)
        file.batch, file.reason = None, ""
    if not known:
        file.batch, file.reason = new_batch(folder.plant, name, data), Reason.UNREADABLE
    file.version, file.digest = version, digest
    file.save()
    return None if known else file


def _reason_to_wait(batch: ImportBatch, reading: Reading, data: bytes) -> str:
    if not batch.plant.import_profiles.filter(signature=reading.signature).exists():
        return Reason.UNKNOWN
    if not _ends_a_line(data) and _ends_a_line(_end_of_last_like(batch)):
        return Reason.CUT_SHORT
    if reading.questions:
        return Reason.QUESTION
    if not gravest_doubt(reading, open_order_hours(reading)):
        return ""
    return Reason.DOUBT


def _ends_a_line(data: bytes) -> bool:
    return data[-4:].rstrip(b"\0\x1a").endswith((b"\n", b"\r"))


def _end_of_last_like(batch: ImportBatch) -> bytes:
    """The last part of the last stored file of this type."""
    alike = batch.plant.batches.filter(
        state=State.STORED, size__gt=0, file_name__iendswith=PurePath(batch.file_name).suffix
    )
    last = alike.first()
    part = last.parts.order_by("pk").last() if last else None
    return bytes(part.data) if part else b""


@transaction.atomic
def _store(batch: ImportBatch, reading: Reading) -> tuple[str, bool]:
    """A last reason to wait, and whether the plant changed. A file with no news is not kept."""
    lock(batch.plant)
    if not ImportBatch.objects.filter(pk=batch.pk, state=State.DRAFT).exists():
        return "", False  # someone has just confirmed or dropped it
    if reading.counts.kept or reading.cancelled:
        plan = plan_for(batch, reading)
        outcome = plan.outcome
        if _is_of_another_plant(outcome, reading):
            return Reason.STRANGERS, False
        if outcome.created or outcome.updated or outcome.cancelled:
            _store_planned(batch, reading, plan)
            return "", True
    drafts.discard(batch)
    return "", False


def _is_of_another_plant(outcome: Outcome, reading: Reading) -> bool:
    return 2 * len(outcome.new_equipment) > reading.totals.equipment
