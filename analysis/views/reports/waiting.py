"""The page that follows a report's job."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh
from django_tasks.exceptions import TaskResultDoesNotExist, TaskResultMismatch

from equipment.models import Plant
from fmdsite.jobs import JobState


def arguments_of(task: Any, plant: Plant, job_id: str) -> dict[str, Any]:
    """404 unless the job is one of this task's, for this plant."""
    try:
        arguments = task.get_result(job_id).kwargs
    except (TaskResultDoesNotExist, TaskResultMismatch):
        raise Http404 from None
    if arguments["plant_id"] != plant.pk:
        raise Http404
    return arguments


def waiting_page(
    request: HttpRequest, plant: Plant, name: str, state: JobState | None, **context: Any
) -> HttpResponse:
    """Its bar reloads it when the job ends."""
    if state and state.finished and "HX-Request" in request.headers:
        return HttpResponseClientRefresh()
    context |= {"plant": plant, "name": name, "state": state}
    return render(request, "analysis/reports/waiting.html", context)
