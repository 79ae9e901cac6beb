"""Adding and changing a task."""

from functools import partial
from typing import cast

from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.http import url_has_allowed_host_and_scheme, urlencode
from django.utils.translation import gettext as _

from analysis.models.task import Task
from analysis.views.plan import PLAN
from analysis.views.tasks._forms import TaskForm, prefilled
from equipment.models import Plant
from equipment.views.editing import edit
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role


def new_task_url(plant: Plant, **fields: object) -> str:
    """The form of a new task, filled with these fields of `Task`.

    `equipment` is a machine's code, and `next` the page to go back to.
    """
    given = {name: str(value) for name, value in fields.items() if value not in (None, "")}
    return f"{reverse('task_add', args=[plant.pk])}?{urlencode(given)}"


def _back(request: HttpRequest, plant: Plant, default: str = "") -> str:
    asked = request.GET.get("next", "")
    if asked.startswith("/") and url_has_allowed_host_and_scheme(asked, None):
        return asked
    return default or reverse("plan", args=[plant.pk])


def _edit(request: HttpRequest, plant: Plant, task: Task, title: str) -> HttpResponse:
    form, back = cast(type[ModelForm], partial(TaskForm, plant=plant)), _back(request, plant)
    initial = None if task.equipment_id else prefilled(request.GET)
    return edit(request, form, task, title=title, then=back, back=back, initial=initial)


@plant_view(Role.EDITOR)
def _task_add(request: HttpRequest, plant: Plant) -> HttpResponse:
    return _edit(request, plant, Task(), _("New task"))


@plant_view()
def _task_edit(request: HttpRequest, plant: Plant, task_id: int) -> HttpResponse:
    task = get_object_or_404(Task, pk=task_id, equipment__plant=plant)
    return _edit(request, plant, task, str(task))


urlpatterns = [
    path(f"{PLAN}tasks/new/", _task_add, name="task_add"),
    path(f"{PLAN}tasks/<int:task_id>/", _task_edit, name="task_edit"),
]
