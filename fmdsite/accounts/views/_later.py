"""Starting and following what was handed over to the worker. Only its asker may see it."""

import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from fmdsite._later.asking import asked_in, html_of, start, ticket_of
from fmdsite._later.working import Asked, answers, content_of
from fmdsite.accounts.access import plants_of, role_in
from fmdsite.jobs import job_state


def _admit(request: HttpRequest, asked: Asked) -> None:
    """By the role that they have now."""
    if asked["user_id"] != request.user.pk:
        raise Http404
    if asked["plant_id"] is None:
        if not request.user.is_superuser:
            raise PermissionDenied
        return
    plant = get_object_or_404(plants_of(request.user), pk=asked["plant_id"])
    if role_in(request.user, plant) < asked["role"]:
        raise PermissionDenied
    request.plant = plant  # type: ignore[attr-defined]


@require_POST
def job_start(request: HttpRequest) -> HttpResponse:
    asked = asked_in(request.POST.get("ticket", ""))
    if asked is None:
        messages.error(request, _("That page was out of date. Ask again."))
        return redirect("home")
    _admit(request, asked)
    return redirect("job", start(asked))


@never_cache
@require_safe
def job_page(request: HttpRequest, job_id: uuid.UUID) -> HttpResponseBase:
    job = get_object_or_404(answers(), pk=job_id)
    asked = job.args_kwargs["kwargs"]
    _admit(request, asked)
    state = job_state(job_id)
    outcome = state.result or {}
    headers = outcome.get("headers", {})
    is_file = "Content-Disposition" in headers
    if is_file and "download" in request.GET:
        return StreamingHttpResponse(content_of(job), headers=headers)
    polled = "HX-Request" in request.headers
    if headers and not is_file:
        if polled:
            return HttpResponse(html_of(job))
        return redirect(f"{asked['path']}?{asked['query']}")
    context = {
        "title": asked["title"],
        "ticket": ticket_of(asked),
        "job": job,
        "state": state,
        "refusal": outcome.get("refusal") or state.message,
        "size": int(headers.get("Content-Length", 0)),
        "polled": polled,
    }
    return render(request, "later/progress.html" if polled else "later/page.html", context)


urlpatterns = [
    path("jobs/", job_start, name="job_start"),
    path("jobs/<uuid:job_id>/", job_page, name="job"),
]
