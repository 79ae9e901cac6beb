"""Long jobs: running them, and telling a page how they are doing.

A job is a `django_tasks` task. Its worker holds a lock for as long as it runs, so a job that is
marked as running and whose lock is free has lost its worker. Progress goes to a cache, because
the job's own transaction would hide it, and on SQLite would block anyone else from writing it.
"""

import datetime
import logging
import time
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django.core.cache import caches
from django.core.exceptions import ValidationError
from django.db import Error, connections
from django.db.models import Model, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from fmdsite.locks import database_lock, discard_lock

logger = logging.getLogger(__name__)

_KEPT_FOR = datetime.timedelta(days=30)
_SECONDS_BETWEEN_REPORTS = 0.3


class WorkerDiedError(Exception):
    """The process that ran a job stopped before the job's end."""


@dataclass(frozen=True)
class JobState:
    status: str  # waiting, running, done or failed
    share: float | None = None  # of the work that is done, from 0 to 1
    details: dict[str, Any] = field(default_factory=dict)
    result: Any = None
    message: str = ""  # why it failed, for the user

    @property
    def finished(self) -> bool:
        return self.status in ("done", "failed")


@dataclass
class _Running:
    key: str
    job_id: str
    reported_at: float = -_SECONDS_BETWEEN_REPORTS


_running: ContextVar[_Running | None] = ContextVar("job", default=None)


def report_progress(share: float | None, **details: Any) -> None:
    """Call it as often as you like, even in a transaction. Outside a job it does nothing."""
    job = _running.get()
    if job is None or time.monotonic() - job.reported_at < _SECONDS_BETWEEN_REPORTS:
        return
    with ThreadPoolExecutor(1) as thread:  # which has its own connection to the database
        thread.submit(_store_progress, job.key, share, details)
    job.reported_at = time.monotonic()


def _running_job_id() -> str:
    job = _running.get()
    if job is None:
        raise RuntimeError("no job is running")
    return job.job_id


def _store_progress(key: str, share: float | None, details: dict[str, Any]) -> None:
    try:
        caches["progress"].set(key, (share, details))
    except (OSError, Error) as error:
        logger.info("The progress of %s was not stored: %s", key, error)
    finally:
        connections.close_all()


def job_state(job_id: Any) -> JobState:
    """It only reads, so it answers while an import is writing."""
    try:
        job = DBTaskResult.objects.get(pk=job_id)
    except (DBTaskResult.DoesNotExist, ValidationError):
        return _interrupted()
    if job.status == TaskResultStatus.READY:
        return JobState("waiting")
    if job.status == TaskResultStatus.SUCCESSFUL:
        return JobState("done", 1.0, result=job.return_value)
    if job.status == TaskResultStatus.RUNNING:
        return _state_of_started(job)
    if job.exception_class_path.endswith(WorkerDiedError.__name__):
        return _interrupted()
    message = _("This work failed on an unexpected error. The server's log has the details.")
    return JobState("failed", message=message)


def any_job_running() -> bool:
    return any(job_state(job.pk).status == "running" for job in DBTaskResult.objects.running())


def _state_of_started(job: DBTaskResult) -> JobState:
    with database_lock(_key(job), wait=False) as abandoned:
        if abandoned:
            return _interrupted() if _still_marked_running(job) else job_state(job.pk)
    try:
        return JobState("running", *caches["progress"].get(_key(job), ()))
    except OSError:  # Windows, while the file is being replaced
        return JobState("running")


def _interrupted() -> JobState:
    message = _("This work was interrupted, because the server stopped. Start it again.")
    return JobState("failed", message=message)


def _key(job: DBTaskResult) -> str:
    return f"job-{job.pk}"


def _stored(job: DBTaskResult) -> QuerySet[DBTaskResult]:
    return DBTaskResult.objects.filter(pk=job.pk)


def _still_marked_running(job: DBTaskResult) -> bool:
    return _stored(job).filter(status=TaskResultStatus.RUNNING).exists()


def run_waiting_jobs() -> None:
    """Run, in this process, each waiting job that no other worker takes first."""
    for job in DBTaskResult.objects.ready():
        with database_lock(_key(job), wait=False) as free:
            waiting = _stored(job).filter(status=TaskResultStatus.READY)
            if free and waiting.update(status=TaskResultStatus.RUNNING, started_at=timezone.now()):
                _run(job)
        if free:
            _tidy(job)


def _run(job: DBTaskResult) -> None:
    logger.info("Job %s started: %s", job.pk, job.task_path)
    outside = _running.set(_Running(_key(job), str(job.pk)))
    try:
        job.set_successful(job.task.call(*job.args_kwargs["args"], **job.args_kwargs["kwargs"]))
        logger.info("Job %s is done", job.pk)
    except Exception as error:
        if _stored(job).exists():
            logger.exception("Job %s failed", job.pk)
            job.set_failed(error)
        else:
            logger.info("Job %s was deleted with its plant while it ran", job.pk)
    finally:
        _running.reset(outside)


def sweep_jobs() -> None:
    """Mark as failed the jobs whose worker died, and forget old ones."""
    for job in DBTaskResult.objects.running():
        with database_lock(_key(job), wait=False) as abandoned:
            if abandoned and _still_marked_running(job):
                logger.warning("Job %s lost its worker: %s", job.pk, job.task_path)
                job.set_failed(WorkerDiedError())
        if abandoned:
            _tidy(job)
    old = DBTaskResult.objects.filter(finished_at__lt=timezone.now() - _KEPT_FOR)
    if old.exists():  # a deletion of nothing would still wait for SQLite's write lock
        old.delete()


def _forget_jobs_of_plant(instance: Model, **signal: object) -> None:
    """A job whose result holds a plant's data takes the keyword `plant_id`."""
    DBTaskResult.objects.filter(args_kwargs__kwargs__plant_id=instance.pk).delete()


def _forget_jobs_of_batch(instance: Model, **signal: object) -> None:
    """Their results are previews of its file."""
    DBTaskResult.objects.filter(
        task_path__startswith="equipment.storing.drafts.", args_kwargs__args__0=instance.pk
    ).delete()


def _tidy(job: DBTaskResult) -> None:
    discard_lock(_key(job))
    caches["progress"].delete(_key(job))
