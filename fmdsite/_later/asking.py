"""Handing a request over to the worker."""

from django.core import signing
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django_tasks_db.models import DBTaskResult

from fmdsite._later.working import Asked, answer, answers, content_of, in_worker
from fmdsite.accounts.models import Role
from fmdsite.jobs import job_state

_SALT = "later"


def can_wait(request: HttpRequest) -> bool:
    """The pages' links say `later`. A program does not, and gets its file however long it takes."""
    return "later" in request.GET and not in_worker(request)


def waiting_page(request: HttpRequest, title: str, role: Role = Role.VIEWER) -> HttpResponse:
    """For a file that it takes `role` to read. A GET never writes: its page starts the job."""
    asked = asked_by(request, title, role)
    if request.method == "POST":
        return redirect("job", start(asked))
    return render(request, "later/page.html", {"title": title, "ticket": ticket_of(asked)})


def asked_by(request: HttpRequest, title: str, role: Role = Role.VIEWER) -> Asked:
    plant = getattr(request, "plant", None)
    return {
        "method": "POST" if request.method == "POST" else "GET",
        "path": request.path,
        "query": request.GET.urlencode(),
        "user_id": int(request.user.pk or 0),
        "language": str(get_language()),
        "plant_id": plant and plant.pk,
        "role": int(role),
        "title": title,
    }


def ticket_of(asked: Asked) -> str:
    """Signed, so that the worker is sent only what a view has handed over."""
    return signing.dumps(asked, salt=_SALT)


def asked_in(ticket: str) -> Asked | None:
    try:
        return signing.loads(ticket, salt=_SALT)
    except signing.BadSignature:
        return None


def start(asked: Asked) -> str:
    """The id of the job, which may be under way already. It replaces an earlier answer."""
    same = _same_as(asked)
    for job_id in same.filter(finished_at=None).values_list("pk", flat=True):
        if not job_state(job_id).finished:
            return str(job_id)
    same.exclude(finished_at=None).delete()
    return answer.enqueue(**asked).id


def kept_html(asked: Asked, etag: str) -> SafeString | None:
    """The part of a page that the worker gave for this request, if it bore this `ETag`."""
    job = _same_as(asked).filter(return_value__headers__ETag=etag).first()
    return html_of(job) if job else None


def html_of(job: DBTaskResult) -> SafeString:
    return SafeString(b"".join(content_of(job)).decode())


def _same_as(asked: Asked) -> QuerySet[DBTaskResult]:
    """Compared here, since the databases differ on a JSON string that looks like a number."""
    own = answers().filter(args_kwargs__kwargs__user_id=asked["user_id"])
    given = own.values_list("pk", "args_kwargs")
    return answers().filter(pk__in=[pk for pk, each in given if each["kwargs"] == asked])
