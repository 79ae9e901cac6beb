"""A plant's measuring points, one point's trend, and the typing of readings."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from analysis.charts._condition import condition_chart
from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.studies.condition._of_plant import jobs_on, points_in_use, points_of, watched
from analysis.studies.condition._rounds import plan_round, untick
from analysis.studies.condition._words import answer_of, measured
from analysis.views._condition.forms import (
    CorrectionForm,
    IntervalForm,
    MachineChoice,
    PointForm,
    RoundForm,
)
from analysis.views._condition.listing import listing
from equipment.models import Equipment, Plant
from equipment.views.editing import delete, edit
from fmdsite import display
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role

ROOT = "plants/<int:plant_id>/condition/"


def tab_url(machine: Equipment) -> str:
    return reverse("equipment_tab", args=[machine.plant_id, machine.pk, "condition"])


@plant_view()
def condition(request: HttpRequest, plant: Plant) -> HttpResponse:
    choice = MachineChoice(plant, request.GET)
    if choice.is_valid():
        return redirect(tab_url(choice.cleaned_data["equipment"]))
    context = {"plant": plant, "choice": choice}
    context |= listing(request, watched(plant, points_in_use(plant)))
    return render(request, "analysis/condition/list.html", context)


@plant_view()
def point_page(request: HttpRequest, plant: Plant, point_id: int) -> HttpResponse:
    point = get_object_or_404(points_of(plant), pk=point_id)
    found = watched(plant, points_of(plant).filter(pk=point_id))[0].condition
    page = Paginator(point.readings.order_by("-taken"), 20).get_page(request.GET.get("readings"))
    rows = [
        (
            each.pk,
            display.moment(each.taken, bool(each.taken.hour or each.taken.minute)),
            measured(each.value, point.unit),
        )
        for each in page
    ]
    context = {
        "plant": plant,
        "point": point,
        "answer": answer_of(found),
        "chart": condition_chart(found, jobs_on(plant, [point.equipment_id])),
        "page": page,
        "rows": rows,
    }
    return render(request, "analysis/condition/point.html", context)


@plant_view(Role.EDITOR)
def record(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    machine = get_object_or_404(plant.equipment, pk=equipment_id)
    form = RoundForm(machine, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        context = {"plant": plant, "equipment": machine, "form": form}
        return render(request, "analysis/condition/record.html", context)
    read = [point.pk for point in form.save()]
    text = ngettext("%(count)s reading saved.", "%(count)s readings saved.", len(read))
    messages.success(request, text % {"count": len(read)})
    for _point, found in watched(plant, points_of(plant).filter(pk__in=read)):
        answer = answer_of(found)
        if found.doubted:
            doubt = answer.findings[0]
            messages.warning(request, f"{found.readings.name} · {doubt.message} {doubt.remedy}")
        elif found.is_alert:
            messages.warning(request, answer.text)
    return redirect(tab_url(machine))


@plant_view(Role.EDITOR)
def point_add(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    machine = get_object_or_404(plant.equipment, pk=equipment_id)
    title = _("New measuring point on %(machine)s") % {"machine": machine}
    point, back = MeasuringPoint(equipment=machine), tab_url(machine)
    return edit(request, PointForm, point, title=title, then=back, back=back)


@plant_view(Role.EDITOR)
def point_edit(request: HttpRequest, plant: Plant, point_id: int) -> HttpResponse:
    point = get_object_or_404(points_of(plant), pk=point_id)
    deleting = reverse("condition_point_delete", args=[plant.pk, point.pk])
    back = point.get_absolute_url()
    return edit(request, PointForm, point, title=str(point), back=back, delete_url=deleting)


@plant_view(Role.EDITOR)
def point_delete(request: HttpRequest, plant: Plant, point_id: int) -> HttpResponse:
    point = get_object_or_404(points_of(plant), pk=point_id)
    return delete(request, point, back=point.get_absolute_url(), then=tab_url(point.equipment))


def _reading(plant: Plant, reading_id: int) -> ConditionReading:
    return get_object_or_404(ConditionReading, pk=reading_id, point__equipment__plant=plant)


@plant_view(Role.EDITOR)
def reading_edit(request: HttpRequest, plant: Plant, reading_id: int) -> HttpResponse:
    reading = _reading(plant, reading_id)
    deleting = reverse("condition_reading_delete", args=[plant.pk, reading.pk])
    back, title = reading.point.get_absolute_url(), str(reading)
    return edit(
        request, CorrectionForm, reading, title=title, then=back, back=back, delete_url=deleting
    )


@plant_view(Role.EDITOR)
def reading_delete(request: HttpRequest, plant: Plant, reading_id: int) -> HttpResponse:
    reading = _reading(plant, reading_id)
    back = reading.point.get_absolute_url()
    response = delete(request, reading, back=back, then=back)
    if request.method == "POST":
        untick(reading.point, reading.taken.date())
    return response


@plant_view(Role.EDITOR)
@require_POST
def round_add(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    machine, form = get_object_or_404(plant.equipment, pk=equipment_id), IntervalForm(request.POST)
    if not form.is_valid():
        messages.error(request, f"{form['days'].label} · {form.errors['days'][0]}")
    elif task := plan_round(machine, form.cleaned_data["days"]):
        messages.success(request, _("Saved: %(what)s.") % {"what": task})
    return redirect(tab_url(machine))


_MACHINE = f"{ROOT}equipment/<int:equipment_id>/"
_POINT, _READING = f"{ROOT}points/<int:point_id>/", f"{ROOT}readings/<int:reading_id>/"
urlpatterns = [
    path(ROOT, condition, name="condition"),
    path(f"{_MACHINE}record/", record, name="condition_record"),
    path(f"{_MACHINE}add/", point_add, name="condition_point_add"),
    path(f"{_MACHINE}round/", round_add, name="condition_round"),
    path(_POINT, point_page, name="condition_point"),
    path(f"{_POINT}edit/", point_edit, name="condition_point_edit"),
    path(f"{_POINT}delete/", point_delete, name="condition_point_delete"),
    path(_READING, reading_edit, name="condition_reading"),
    path(f"{_READING}delete/", reading_delete, name="condition_reading_delete"),
]
