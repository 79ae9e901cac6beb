"""When a plant's descriptions are read: at once if they are few, else on the worker."""

import logging

from django.db import transaction
from django.db.models import Min
from django_tasks import task

from equipment._proposals.storing import read_descriptions, setting_of
from equipment.models import ImportBatch, Plant
from equipment.models._proposals import ProposalSetting
from fmdsite.jobs import job_state, report_progress

logger = logging.getLogger(__name__)

# How many descriptions a person is kept waiting for.
AFTER_AN_IMPORT = 10_000
AFTER_AN_EDIT = 1_000


def refresh(plant: Plant, most_at_once: int = AFTER_AN_EDIT, since: int = 0) -> None:
    """Call it when a plant's texts or labels have changed; with `since`, only from that id on."""
    setting, written = setting_of(plant), plant.interventions.exclude(description="")
    if not setting.proposing or not (setting.read or written.exists()):
        return
    if written[most_at_once:].exists():
        _queue(plant, setting, since)
        return
    try:
        with transaction.atomic():
            read_descriptions(plant)
    except Exception:  # an import or an edit must not be lost for a proposal
        logger.exception("The descriptions of %s could not be read", plant)
        _queue(plant, setting, 0)  # its page then tells of the failure


def first_to_read(batch: ImportBatch) -> int | None:
    """The `since` of an import, or None if it has changed no row of a plant that is read."""
    if batch.changes.filter(table="intervention").exists() or not setting_of(batch.plant).read:
        return 0
    return batch.interventions.aggregate(first=Min("pk"))["first"]


def read_unread_plants() -> None:
    """Queue the plants that were stored before descriptions were read."""
    done = ProposalSetting.objects.filter(read=True).values("plant")
    for plant in Plant.objects.exclude(pk__in=done):
        refresh(plant, most_at_once=0)


@transaction.atomic
def _queue(plant: Plant, setting: ProposalSetting, since: int) -> None:
    """One job waits at most: it will read whatever has changed by the time it starts."""
    waiting = job_state(setting.job).status == "waiting"
    if waiting and _read.get_result(setting.job).args[1] <= since:
        return
    job = str(_read.enqueue(plant.pk, since).id)
    ProposalSetting.objects.update_or_create(plant=plant, defaults={"job": job})


@task(priority=-1)  # someone is watching an import or a report
def _read(plant_id: int, since: int) -> None:
    for plant in Plant.objects.filter(pk=plant_id):
        read_descriptions(plant, report_progress, since)
