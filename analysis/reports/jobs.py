"""A large plant's reports are written by the worker, while a page shows how far it is."""

import base64
import datetime
from typing import Any

from django.core import serializers
from django.core.exceptions import ValidationError
from django.utils import timezone, translation
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from analysis.models.report import Report, Version
from analysis.reports.renderers import FORMS
from analysis.reports.saving import plant_snapshot, save_version
from analysis.reports.snapshot import Snapshot, from_json
from analysis.studies.ledger import Period
from equipment.models import Plant

# Up to these, a report takes about as long as its charts do, and the request writes it.
MOST_MACHINES, MOST_ROWS = 500, 50_000
MOST_LINES = 20_000  # in all the tables of a saved version's workbook
_FILES_KEPT_FOR = datetime.timedelta(days=1)


def is_large(plant: Plant) -> bool:
    rows = plant.interventions.order_by()[MOST_ROWS:]
    return plant.equipment.count() > MOST_MACHINES or rows.exists()


def is_long(snapshot: Snapshot) -> bool:
    return sum(len(table.columns[0].texts) for table in snapshot.tables) > MOST_LINES


def start_version(report: Report, author: str, number: int) -> str:
    """Returns the job's id. `report` is saved only with its version."""
    job = write_version.enqueue(
        plant_id=report.plant_id,
        language=str(translation.get_language()),
        report=serializers.serialize("json", [report]),
        author=author,
        number=number,
    )
    return job.id


def report_in(arguments: dict[str, Any]) -> Any:
    """The unsaved report that a `write_version` job was given."""
    return next(serializers.deserialize("json", arguments["report"])).object


@task()
def write_version(*, language: str, author: str, number: int, **arguments: Any) -> dict[str, str]:
    with translation.override(language):
        try:
            return {"url": save_version(report_in(arguments), author, number).get_absolute_url()}
        except ValidationError as refusal:
            return {"refusal": refusal.messages[0]}


def start_file(plant: Plant, name: str, form: str, **source: Any) -> str:
    """Returns the job's id. `source` is a `version_id`, or an `author` and a `period` as text.

    It is kept for programs. The pages hand their request to `fmdsite._later`.
    """
    files = DBTaskResult.objects.filter(task_path=write_file.module_path)
    files.filter(finished_at__lt=timezone.now() - _FILES_KEPT_FOR).delete()
    language = str(translation.get_language())
    job = write_file.enqueue(plant_id=plant.pk, language=language, name=name, form=form, **source)
    return job.id


@task()
def write_file(*, plant_id: int, language: str, form: str, **source: Any) -> str:
    """In base 64, since a job's result is JSON."""
    with translation.override(language):
        snapshot = _snapshot_of(Plant.objects.get(pk=plant_id), **source)
    return base64.b64encode(FORMS[form].render(snapshot)).decode()


def _snapshot_of(plant: Plant, **source: Any) -> Snapshot:
    if "version_id" in source:
        return from_json(Version.objects.get(pk=source["version_id"]).snapshot)
    ends = (end and datetime.datetime.fromisoformat(end) for end in source["period"])
    return plant_snapshot(plant, Period(*ends), source["author"])
