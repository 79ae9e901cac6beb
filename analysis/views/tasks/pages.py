"""The plan of tasks as a list, as 52 weeks and as a week's job sheet, and its exports."""

import itertools

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.charts._load import load_chart
from analysis.models.task import Task
from analysis.studies.answer import Answer
from analysis.studies.plan.of_plant import plan_stamp
from analysis.studies.tasks import TaskPlan, plant_tasks
from analysis.studies.tasks._dates import WEEKS
from analysis.studies.tasks._exports import calendar_days, tasks_icalendar, tasks_sheet
from analysis.studies.tasks._words import plan_answer, week_answer, year_answer
from analysis.studies.tasks._year import jobs_by_week, jobs_of_week, load_of, weeks_of
from analysis.views._lagging import lagging
from analysis.views.plan import PLAN, ROWS
from analysis.views.tasks._filters import TaskFilter
from analysis.views.tasks._rows import rows_of
from equipment.models import Plant
from fmdsite._later import can_wait, waiting_page
from fmdsite.accounts.access import plant_view
from fmdsite.caching import remembered
from fmdsite.display import number
from fmdsite.downloads import file_response
from fmdsite.spreadsheets import FORMS, table_response

_LATE_SHOWN, _MACHINES_A_PAGE, _JOBS_A_SHEET, _MOST_EVENTS = 8, 25, 200, 20_000
_TASKS_AT_ONCE, _EVENTS_AT_ONCE = 5_000, 8_000  # an export of more is a job


def warm_up(plant: Plant) -> None:
    _whole_answer(plant)


def _whole_answer(plant: Plant) -> Answer:
    name, stamp = ("tasks answer", get_language()), (plan_stamp(plant), plant.now().date())
    return remembered(plant, name, stamp, lambda: plan_answer(plant_tasks(plant)))


def _opened(request: HttpRequest, plant: Plant) -> tuple[TaskPlan, TaskFilter, dict[str, object]]:
    """The tasks that were asked for, and what all these pages show."""
    whole = plant_tasks(plant)
    chooser = TaskFilter(request.GET, plant, whole)
    plan = chooser.chosen()
    context = {
        "plant": plant,
        "no_equipment": not whole.tasks and not plant.equipment.exists(),
        "filter": chooser,
        "has_tasks": bool(whole.tasks),
        "any_chosen": bool(plan.tasks),
        "answer": _whole_answer(plant),
    }
    return plan, chooser, context


@plant_view()
@lagging
def _tasks_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    plan, chooser, context = _opened(request, plant)
    if chooser.asked and plan.tasks:
        context["answer"] = plan_answer(plan)
    page = Paginator(plan.tasks, ROWS).get_page(request.GET.get("page"))
    removed = Task.objects.filter(equipment__plant=plant, removed=True).select_related("equipment")
    on_top = len(plan.tasks) > _LATE_SHOWN and page.number == 1 and "late" not in chooser.asked
    context |= {
        "page": page,
        "rows": rows_of(page, plan, plant),
        "late": rows_of(plan.late[:_LATE_SHOWN] if on_top else [], plan, plant),
        "more_late": len(plan.late) > _LATE_SHOWN,
        "removed": Paginator(removed.order_by("-pk"), ROWS).get_page(request.GET.get("removed")),
    }
    return render(request, "analysis/tasks/list.html", context)


@plant_view()
@lagging
def _year_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    plan, chooser, context = _opened(request, plant)
    weeks, load = weeks_of(plan), load_of(plan)
    machines = list(plan.by_machine.values())
    page = Paginator(machines, _MACHINES_A_PAGE).get_page(request.GET.get("page"))
    sheet = f"{reverse('plan_week', args=[plant.pk])}?{chooser.query}"
    links = [f"{sheet}&week={week.index}" for week in weeks]
    if plan.tasks:
        context["answer"] = year_answer(plan, load, weeks)
    months = itertools.groupby(weeks, lambda week: week.monday.month)
    context |= {
        "load": load_chart(load, weeks, links),
        "weeks": list(zip(weeks, links, strict=True)),
        "months": [list(own) for _month, own in months],
        "page": page,
        "machines": [
            [(row, jobs_by_week(row.task, plan).tolist()) for row in rows_of(tasks, plan, plant)]
            for tasks in page
        ],
    }
    return render(request, "analysis/tasks/year.html", context)


@plant_view()
def _week_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    plan, chooser, context = _opened(request, plant)
    del chooser.fields["order"]  # a job sheet goes by day
    asked = request.GET.get("week", "")
    index = min(int(asked[:3]), WEEKS - 1) if asked.isdecimal() else 0
    week = weeks_of(plan)[index]
    jobs = jobs_of_week(plan, week)
    page = Paginator(jobs, _JOBS_A_SHEET).get_page(request.GET.get("page"))
    if plan.tasks:
        context["answer"] = week_answer(plan, week, sum(len(days) for _task, days in jobs))
    rows = rows_of((task for task, _days in page), plan, plant)
    context |= {
        "week": week,
        "keep": {"week": index},
        "before": str(index - 1) if index else "",
        "after": str(index + 1) if index < WEEKS - 1 else "",
        "page": page,
        "jobs": [(row, days) for row, (_task, days) in zip(rows, page, strict=True)],
    }
    return render(request, "analysis/tasks/week.html", context)


@plant_view()
def _machine_tasks(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    """A part of the machine's page, which does not wait for the whole plant's plan."""
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    plan = plant_tasks(plant)
    rows = rows_of(plan.of_machine(equipment.pk), plan, plant)
    context = {"plant": plant, "equipment": equipment, "rows": rows}
    return render(request, "analysis/tasks/of_machine.html", context)


@plant_view()
def _tasks_export(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    plan = TaskFilter(request.GET, plant, plant_tasks(plant)).chosen()
    form, name = request.GET.get("form", "xlsx"), f"plan-{slugify(plant.name, allow_unicode=True)}"
    if form in FORMS:
        if can_wait(request) and len(plan.tasks) > _TASKS_AT_ONCE:
            return waiting_page(request, _("Plan"))
        return table_response(name, form, *tasks_sheet(plan))
    if form != "ics":
        raise Http404
    events = sum(len(calendar_days(task)) for task in plan.tasks)
    if can_wait(request) and _EVENTS_AT_ONCE < events <= _MOST_EVENTS:
        return waiting_page(request, _("Plan"))
    if 0 < events <= _MOST_EVENTS:
        return file_response(tasks_icalendar(plan, plant), name, "ics")
    if events:
        refusal = _("%(count)s jobs are too many for one calendar. Choose a line or a trade first.")
        messages.warning(request, refusal % {"count": number(events)})
    else:
        messages.warning(request, _("There is no date to export yet. Add a task first."))
    return redirect("plan", plant.pk)


urlpatterns = [
    path(PLAN, _tasks_page, name="plan"),
    path(f"{PLAN}year/", _year_page, name="plan_year"),
    path(f"{PLAN}week/", _week_page, name="plan_week"),
    path(f"{PLAN}tasks/export/", _tasks_export, name="tasks_export"),
    path(f"{PLAN}machines/<int:equipment_id>/", _machine_tasks, name="machine_tasks"),
]
