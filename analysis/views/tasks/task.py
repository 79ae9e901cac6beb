"""One task: its page, ticking off a job, and taking it out of the plan."""

import datetime

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from analysis.models.task import Task, TaskDone
from analysis.studies.tasks import PlannedTask, plant_tasks
from analysis.studies.tasks._changing import as_task, mark_done, remove, task_named
from analysis.studies.tasks._pace import every
from analysis.studies.tasks._words import task_answer
from analysis.views.plan import PLAN
from analysis.views.tasks._rows import task_url
from analysis.views.tasks.editing import _back, _edit
from equipment.models import Plant
from equipment.storing.batches import lock
from fmdsite._naming import named
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.display import day
from fmdsite.forms import DayField

_ROWS_SHOWN = 30


class _MarkForm(forms.Form):
    day = DayField(label=_("Done on"))

    def __init__(self, request: HttpRequest, today: datetime.date) -> None:
        posted = request.POST if request.method == "POST" else None
        super().__init__(posted, initial={"day": today})
        self.today = today

    def clean_day(self) -> datetime.date:
        if self.cleaned_data["day"] > self.today:
            raise ValidationError(_("This date is still to come. Mark the job once it is done."))
        return self.cleaned_data["day"]


def _found(plant: Plant, equipment_id: int, key: str) -> PlannedTask | None:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    return task_named(plant_tasks(plant), equipment.pk, key)


def _gone(request: HttpRequest, plant: Plant) -> HttpResponse:
    gone = _("This task is no longer in the plan as it was: an import or a person has changed it.")
    messages.warning(request, gone)
    return redirect("plan", plant.pk)


@plant_view()
def _task_page(request: HttpRequest, plant: Plant, equipment_id: int, key: str) -> HttpResponse:
    task = _found(plant, equipment_id, key)
    if task is None:
        return _gone(request, plant)
    form = _MarkForm(request, plant.now().date())
    if form.is_valid():
        return _marked(request, plant, task, form.cleaned_data["day"])
    rows = plant.interventions.filter(pk__in=task.rows[-_ROWS_SHOWN:]).order_by("-start")
    edit_query = urlencode({"next": task_url(plant, task)})
    context = {
        "plant": plant,
        "task": task,
        "answer": task_answer(task, plant_tasks(plant)),
        "habit": every(task.routine.days) if task.routine else "",
        "form": form,
        "rows": rows,
        "earlier": max(0, len(task.rows) - _ROWS_SHOWN),
        "marks": TaskDone.objects.filter(task=task.stored or 0).order_by("-day")[:_ROWS_SHOWN],
        "edit_url": f"{task_url(plant, task, 'task_change')}?{edit_query}",
    }
    return render(request, "analysis/tasks/task.html", context)


@transaction.atomic
def _marked(
    request: HttpRequest, plant: Plant, seen: PlannedTask, done: datetime.date
) -> HttpResponse:
    lock(plant)
    task = _found(plant, seen.machine, seen.key)  # a second click must not store it twice
    if task is None:
        return _gone(request, plant)
    mark_done(task, done)
    values = {"task": task.task, "code": named(task.code, task.name), "day": day(done)}
    messages.success(request, _("Marked done on %(day)s: %(task)s, %(code)s.") % values)
    return redirect(_back(request, plant, task_url(plant, task)))


@plant_view(Role.EDITOR)
def _task_change(request: HttpRequest, plant: Plant, equipment_id: int, key: str) -> HttpResponse:
    """Saving makes a stored task of a routine."""
    with transaction.atomic():
        if request.method == "POST":
            get_object_or_404(plant.equipment.select_for_update(), pk=equipment_id)
        planned = _found(plant, equipment_id, key)
        if planned is None:
            return _gone(request, plant)
        task = as_task(planned)
        return _edit(request, plant, task, str(task))


@plant_view(Role.EDITOR)
@require_POST
@transaction.atomic
def _task_remove(request: HttpRequest, plant: Plant, equipment_id: int, key: str) -> HttpResponse:
    get_object_or_404(plant.equipment.select_for_update(), pk=equipment_id)
    task = _found(plant, equipment_id, key)
    if task is None:
        return _gone(request, plant)
    if task.decided:
        return redirect("plan_decision", plant.pk, equipment_id)
    remove(task)
    done = _("Removed: %(task)s, %(code)s. You can put it back from the foot of the plan.")
    messages.success(request, done % {"task": task.task, "code": named(task.code, task.name)})
    return redirect("plan", plant.pk)


@plant_view(Role.EDITOR)
@require_POST
def _task_restore(request: HttpRequest, plant: Plant, task_id: int) -> HttpResponse:
    task = get_object_or_404(Task, pk=task_id, equipment__plant=plant)
    task.removed = False
    task.save()
    return redirect("task", plant.pk, task.equipment_id, task.pk)


@plant_view(Role.EDITOR)
@require_POST
def _task_unmark(request: HttpRequest, plant: Plant, mark_id: int) -> HttpResponse:
    mark = get_object_or_404(TaskDone, pk=mark_id, equipment__plant=plant)
    mark.delete()
    return redirect(reverse("task", args=[plant.pk, mark.equipment_id, mark.task_id]))


_TASK = f"{PLAN}machines/<int:equipment_id>/<slug:key>/"
urlpatterns = [
    path(_TASK, _task_page, name="task"),
    path(f"{_TASK}edit/", _task_change, name="task_change"),
    path(f"{_TASK}remove/", _task_remove, name="task_remove"),
    path(f"{PLAN}tasks/<int:task_id>/restore/", _task_restore, name="task_restore"),
    path(f"{PLAN}marks/<int:mark_id>/delete/", _task_unmark, name="task_unmark"),
]
