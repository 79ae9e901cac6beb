"""A machine's functions, listed in place and drawn."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import path, reverse
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from analysis.charts.functions import functions_diagram
from analysis.models.fmeca import FunctionKind, MachineFunction
from analysis.studies.fmeca import drafting
from analysis.studies.fmeca.functions import feed_worksheet, functions_of, rename
from analysis.views.diagrams import svg_response
from analysis.views.fmeca.grids import NotSaved, cell_of, typed_value
from analysis.views.fmeca.worksheet import MACHINE, machine_in, worksheet_url
from equipment.models import Equipment, Plant
from equipment.views import editing
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.display import number

FIELDS = ("kind", "text", "element", "other_element")


def _function_in(plant: Plant, function_id: int) -> MachineFunction:
    return get_object_or_404(MachineFunction, equipment__plant=plant, pk=function_id)


def _url(equipment: Equipment) -> str:
    return reverse("fmeca_functions", args=[equipment.plant_id, equipment.pk])


def _context(equipment: Equipment) -> dict[str, Any]:
    listed = functions_of(equipment)
    return {
        "plant": equipment.plant,
        "equipment": equipment,
        "tab": "functions",
        "labels": [cell_of(MachineFunction(), name).label for name in FIELDS],
        "rows": [
            {"function": one, "cells": [cell_of(one.row, name) for name in FIELDS]}
            for one in listed
        ],
        "diagram": functions_diagram(equipment, listed),
        "svg_url": f"{_url(equipment)}?form=svg",
    }


@plant_view()
def functions(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    equipment = machine_in(plant, equipment_id)
    if request.method == "POST":
        count = feed_worksheet(equipment)
        messages.success(
            request,
            ngettext("%(count)s row was added.", "%(count)s rows were added.", count)
            % {"count": number(count)},
        )
        return redirect(worksheet_url(equipment))
    context = _context(equipment)
    if request.GET.get("form") != "svg":
        return render(request, "analysis/fmeca/functions.html", context)
    if context["diagram"] is None:
        raise Http404
    return svg_response(context["diagram"], context["diagram"].title)


def _saved(request: HttpRequest, row: MachineFunction) -> JsonResponse:
    """With all the rows: a function that changes kind renumbers the others."""
    context = _context(row.equipment)
    drawn = {
        one["function"].row: render_to_string(
            "analysis/fmeca/function_row.html", context | {"row": one}, request
        )
        for one in context["rows"]
    }
    summary = render_to_string("parts/diagram.html", context)
    return JsonResponse({"row": drawn.pop(row) + "".join(drawn.values()), "summary": summary})


@plant_view()
@require_POST
@transaction.atomic
def save_function(request: HttpRequest, plant: Plant, function_id: int) -> HttpResponseBase:
    drafting.lock(_function_in(plant, function_id).equipment)
    row, name = _function_in(plant, function_id), request.POST.get("name")
    if name not in FIELDS:
        return HttpResponse(status=400)
    try:
        value = typed_value(row, name, request.POST)
    except NotSaved as refusal:
        return JsonResponse(refusal.answer)
    if name == "text":
        rename(row.equipment, row.text, value)
    setattr(row, name, value)
    row.save()
    return _saved(request, row)


@plant_view()
@require_POST
def add_function(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    siblings = machine_in(plant, equipment_id).functions
    row = MachineFunction(kind=FunctionKind.CONSTRAINT if siblings.exists() else FunctionKind.MAIN)
    drafting.append(siblings, [row])
    return _saved(request, row)


@plant_view(read=Role.EDITOR)
def delete_function(request: HttpRequest, plant: Plant, function_id: int) -> HttpResponse:
    row = _function_in(plant, function_id)
    return editing.delete(request, row, back=_url(row.equipment), then=_url(row.equipment))


_FUNCTION = "plants/<int:plant_id>/failures/functions/<int:function_id>/"
urlpatterns = [
    path(MACHINE + "functions/", functions, name="fmeca_functions"),
    path(MACHINE + "functions/add/", add_function, name="fmeca_function_add"),
    path(_FUNCTION + "save/", save_function, name="fmeca_function_save"),
    path(_FUNCTION + "delete/", delete_function, name="fmeca_function_delete"),
]
