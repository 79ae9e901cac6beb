"""Takes an uploaded file to its preview, then into the plant: at once, or on the worker."""

from django.db import transaction
from django.utils import translation
from django_tasks import task

from equipment.importing import UnreadableFile
from equipment.models import ImportBatch
from equipment.storing.batches import OpenQuestions, lock, store_batch
from equipment.storing.preview import Preview, preview_of
from equipment.storing.profiles import read_batch
from fmdsite.jobs import report_progress

# A workbook of this size has about 10,000 rows, and is read within a second or two.
LARGEST_AT_ONCE = 500_000

_DRAFTS = ImportBatch.objects.filter(state=ImportBatch.State.DRAFT)


def is_large(batch: ImportBatch) -> bool:
    return batch.size > LARGEST_AT_ONCE


def settle(batch: ImportBatch) -> Preview:
    """The preview, keeping what the first reading finds: the content and a remembered mapping."""
    preview = preview_of(batch, compare=is_large(batch))  # a small file's page makes its own
    _keep_found(batch)
    return preview


def _recognise(batch: ImportBatch) -> str:
    """As `settle`, for a small file, whose page makes the preview. Returns why it is unreadable."""
    failure = ""
    try:
        read_batch(batch, batch.file())
    except UnreadableFile as error:
        failure = str(error)
    _keep_found(batch)
    return failure


def _keep_found(batch: ImportBatch) -> None:
    found = {name: getattr(batch, name) for name in ("content", "options", "recalled")}
    _DRAFTS.filter(pk=batch.pk).update(**found)


def confirm(batch: ImportBatch) -> bool:
    """Store the draft, unless a second click or a colleague has already stored or dropped it."""
    try:
        reading = read_batch(batch, batch.file())
        with transaction.atomic():
            lock(batch.plant)
            if still_draft := _DRAFTS.filter(pk=batch.pk).exists():
                store_batch(batch, reading, report_progress)
            return still_draft
    except (UnreadableFile, OpenQuestions):  # its page then says so
        return False


@transaction.atomic
def discard(batch: ImportBatch) -> None:
    lock(batch.plant)
    ImportBatch.objects.filter(pk=batch.pk).exclude(state=ImportBatch.State.STORED).delete()


@transaction.atomic
def start_job(batch: ImportBatch, store: bool) -> None:
    batch.job = str(_work.enqueue(batch.pk, str(translation.get_language()), store).id)
    batch.save(update_fields=["job"])


@task()
def _work(batch_id: int, language: str, store: bool) -> Preview:
    batch = _DRAFTS.filter(pk=batch_id).first()
    with translation.override(language):
        if batch is None or (store and confirm(batch)):
            return {}
        return settle(batch)
