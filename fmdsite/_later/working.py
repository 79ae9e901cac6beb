"""The job that answers a request, and keeps that answer."""

import datetime
import logging
from collections.abc import Iterable, Iterator
from typing import TypedDict, Unpack

from django.contrib.auth.models import User
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, QueryDict
from django.urls import resolve
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from fmdsite.accounts.models import AnswerPart
from fmdsite.jobs import _running_job_id

logger = logging.getLogger(__name__)

_KEPT_FOR = datetime.timedelta(days=1)
_PART_BYTES = 4 * 1024**2
_KEPT_HEADERS = ("Content-Type", "Content-Disposition", "ETag")


class Asked(TypedDict):
    """With no `plant_id` it bears on every plant, and is for the server's administrators."""

    method: str
    path: str
    query: str
    user_id: int
    language: str
    plant_id: int | None
    role: int
    title: str


class Outcome(TypedDict, total=False):
    headers: dict[str, str]
    refusal: str


class _RepeatedRequest(HttpRequest):
    def __init__(self, asked: Asked) -> None:
        super().__init__()
        self.method, self.GET = asked["method"], QueryDict(asked["query"])
        self.path = self.path_info = asked["path"]
        self.user = User.objects.get(pk=asked["user_id"], is_active=True)
        self._messages = CookieStorage(self)


def in_worker(request: HttpRequest) -> bool:
    return isinstance(request, _RepeatedRequest)


@task()
def answer(**asked: Unpack[Asked]) -> Outcome:
    with translation.override(asked["language"]):
        try:
            return _answered(_RepeatedRequest(asked))
        except (Http404, PermissionDenied, User.DoesNotExist):
            return {"refusal": _("What you asked for was deleted, or is no longer open to you.")}
        except MemoryError:
            return {"refusal": _("The server ran out of memory. Ask for a shorter period.")}
        except OSError as error:
            logger.exception("The answer to %s could not be written", asked["path"])
            text = _("The server could not write the file (%(cause)s). Check its disk.")
            return {"refusal": text % {"cause": error.strerror or error}}


def _answered(request: _RepeatedRequest) -> Outcome:
    """An answer is a file, or a part of a page with an `ETag`. A message says why there is none."""
    view, arguments, keywords = resolve(request.path)
    response = view(request, *arguments, **keywords)
    if "Content-Disposition" not in response and "ETag" not in response:
        said = " ".join(map(str, request._messages))
        return {"refusal": said or _("There is nothing to give for this request any more.")}
    size = 0
    for data in _in_parts(response):
        AnswerPart.objects.create(job_id=_running_job_id(), data=data)
        size += len(data)
    if file := getattr(response, "file_to_stream", None):
        file.close()  # `response.close` would close the database too, as at a request's end
    headers = {name: response[name] for name in _KEPT_HEADERS if name in response}
    return {"headers": headers | {"Content-Length": str(size)}}


def _in_parts(chunks: Iterable[bytes]) -> Iterator[bytes]:
    held = bytearray()
    for chunk in chunks:
        held += chunk
        while len(held) >= _PART_BYTES:
            yield bytes(held[:_PART_BYTES])
            del held[:_PART_BYTES]
    yield bytes(held)


def content_of(job: DBTaskResult) -> Iterator[bytes]:
    """One part at a time, since a backup can be larger than the memory."""
    parts = AnswerPart.objects.filter(job=job).order_by("pk")
    for pk in list(parts.values_list("pk", flat=True)):
        yield bytes(parts.get(pk=pk).data)


def answers() -> QuerySet[DBTaskResult]:
    return DBTaskResult.objects.filter(task_path=answer.module_path)


def forget_old_answers() -> None:
    old = answers().filter(finished_at__lt=timezone.now() - _KEPT_FOR)
    if old.exists():  # a deletion of nothing would still wait for SQLite's write lock
        old.delete()


def forget_answers_on_all_plants(**signal: object) -> None:
    """A backup holds the plant that has just been deleted."""
    answers().filter(args_kwargs__kwargs__plant_id=None).delete()
