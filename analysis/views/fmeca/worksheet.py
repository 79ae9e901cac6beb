"""A machine's FMECA worksheet, edited in place."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from analysis.models.fmeca import SCORES, FailureMode, Worksheet
from analysis.studies.fmeca import Line, Sheet, drafting, sheet_of
from analysis.studies.fmeca.exchange import label_of
from analysis.studies.fmeca.functions import functions_of, spelled_out
from analysis.studies.fmeca.scales import LETTERS
from analysis.studies.fmeca.wording import answer_of, field_text
from analysis.studies.fmeca.worksheet import MOVED, ranked
from analysis.views.fmeca.grids import Cell, NotSaved, cell_of, text_of, typed_value
from equipment.importing.worksheets.columns import AFTER, DESCRIPTIONS, FIELDS
from equipment.models import Equipment, Plant
from equipment.views import editing
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.display import number

# Twenty columns do not fit on a laptop, so the worksheet is shown in two halves.
HALVES = {
    "analysis": (*DESCRIPTIONS, *SCORES, "criticality"),
    "actions": (*DESCRIPTIONS[0:3:2], "criticality", "action", "owner", "due", "status", *AFTER),
}
ROWS_A_PAGE = 200
_LETTERS = LETTERS | {"criticality": "C"}
_SHORT = _LETTERS | {f"{name}_after": f"{letter}′" for name, letter in _LETTERS.items()}


def machine_in(plant: Plant, equipment_id: int) -> Equipment:
    return get_object_or_404(plant.equipment, pk=equipment_id)


def mode_in(plant: Plant, mode_id: int) -> FailureMode:
    return get_object_or_404(FailureMode, equipment__plant=plant, pk=mode_id)


def worksheet_url(equipment: Equipment) -> str:
    return reverse("fmeca", args=[equipment.plant_id, equipment.pk])


def _half(request: HttpRequest) -> str:
    return "actions" if request.GET.get("half") == "actions" else "analysis"


def _cell(line: Line, name: str) -> Cell:
    if name not in FIELDS:
        value = getattr(line.row, name)
        mark = "critical" if line.scales.is_critical(value) else ""
        return Cell(name, label_of(name), "fixed", text_of(value), mark)
    if name == "due" and line.late:
        return cell_of(line.row, name, mark="doubted", hint=_("Overdue"))
    doubt, proposed = line.doubts.get(name), "proposed" if name in line.row.proposed else ""
    return cell_of(
        line.row,
        name,
        mark="doubted" if doubt else proposed,
        hint=field_text(line, name),
        suggested=line.suggested[name] if doubt == MOVED else None,
    )


def _shown(line: Line, half: str) -> dict[str, Any]:
    return {"line": line, "cells": [_cell(line, name) for name in HALVES[half]]}


def _page(request: HttpRequest, lines: list[Line]) -> "Page[Line]":
    """The one that is asked for, or else the one that holds the `row`."""
    at = next((at for at, one in enumerate(lines) if str(one.row.pk) == request.GET.get("row")), 0)
    return Paginator(lines, ROWS_A_PAGE).get_page(request.GET.get("rows") or at // ROWS_A_PAGE + 1)


@plant_view()
def worksheet(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    sheet, half = sheet_of(machine_in(plant, equipment_id)), _half(request)
    by_criticality = request.GET.get("order") == "criticality"
    page = _page(request, ranked(sheet.lines) if by_criticality else sheet.lines)
    context = {
        "plant": plant,
        "equipment": sheet.equipment,
        "sheet": sheet,
        "tab": half,
        "answer": answer_of([sheet]),
        "by_criticality": by_criticality,
        "columns": [(name, _SHORT.get(name), label_of(name)) for name in HALVES[half]],
        "rows": [_shown(line, half) for line in page],
        "page": page,
        "legends": {name: sheet.scales.labels(name) for name in SCORES},
        "functions": [one for one in functions_of(sheet.equipment) if one.row.text],
    }
    return render(request, "analysis/fmeca/worksheet.html", context)


def _saved(request: HttpRequest, plant: Plant, sheet: Sheet, row: FailureMode) -> JsonResponse:
    half = _half(request)
    context = {"plant": plant, "tab": half, "row": _shown(sheet.line(row), half)}
    summary = {"answer": answer_of([sheet])}
    return JsonResponse(
        {
            "row": render_to_string("analysis/fmeca/mode_row.html", context, request),
            "summary": render_to_string("analysis/answer.html", summary),
        }
    )


@plant_view()
@require_POST
def save_cell(request: HttpRequest, plant: Plant, mode_id: int) -> HttpResponseBase:
    equipment, name = mode_in(plant, mode_id).equipment, request.POST.get("name")
    if name not in FIELDS:
        return HttpResponse(status=400)
    sheet = sheet_of(equipment)
    with transaction.atomic():
        drafting.lock(equipment)
        line = sheet.reloaded().line(mode_in(plant, mode_id))
        try:
            value = typed_value(line.row, name, request.POST, line.scales.size)
        except NotSaved as refusal:
            return JsonResponse(refusal.answer)
        setattr(line.row, name, spelled_out(equipment, value) if name == "function" else value)
        drafting.make_own(line.row, name, line.suggested.get(name))
        line.row.save()
        return _saved(request, plant, sheet.reloaded(), line.row)


@plant_view()
@require_POST
@transaction.atomic
def add_row(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    """Under the row `above`, whose sub-assembly and function it takes; else at the end."""
    equipment, asked = machine_in(plant, equipment_id), request.POST.get("above", "")
    drafting.lock(equipment)
    if above := asked.isdecimal() and equipment.failure_modes.filter(pk=int(asked)).first():
        row = FailureMode(subassembly=above.subassembly, function=above.function)
        drafting.insert_under(equipment.failure_modes, above, row)
    else:
        drafting.append(equipment.failure_modes, [row := FailureMode()])
    return _saved(request, plant, sheet_of(equipment), row)


@plant_view(read=Role.EDITOR)
def delete_row(request: HttpRequest, plant: Plant, mode_id: int) -> HttpResponse:
    row = mode_in(plant, mode_id)
    if request.method == "POST" and (recorded := sheet_of(row.equipment).line(row).recorded):
        drafting.set_aside(row.equipment, recorded.key)
    url = worksheet_url(row.equipment)
    return editing.delete(request, row, back=url, then=url, remark=_("The history is not changed."))


@plant_view()
@require_POST
def draft(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = machine_in(plant, equipment_id)
    if key := request.POST.get("set_aside"):
        if key in [mode.key for mode in sheet_of(equipment).new]:
            drafting.set_aside(equipment, key)
    elif any(done := drafting.draft(equipment, request.POST.getlist("only"))):
        messages.success(request, _drafted(done.added, done.refreshed))
    else:
        messages.info(request, _("The history has nothing to add. Your own values are kept."))
    return redirect(worksheet_url(equipment))


@plant_view(read=Role.EDITOR)
def edit_note(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = machine_in(plant, equipment_id)
    stored = Worksheet.objects.filter(equipment=equipment).first() or Worksheet(equipment=equipment)
    wide = forms.Textarea(attrs={"rows": 5, "cols": 80})
    form = forms.modelform_factory(Worksheet, fields=["note"], widgets={"note": wide})
    url, template = worksheet_url(equipment), "analysis/fmeca/note.html"
    return editing.edit(
        request, form, stored, title=str(equipment), then=url, back=url, template=template
    )


MACHINE = "plants/<int:plant_id>/failures/fmeca/<int:equipment_id>/"
MODE = "plants/<int:plant_id>/failures/modes/<int:mode_id>/"
urlpatterns = [
    path(MACHINE, worksheet, name="fmeca"),
    path(MACHINE + "add/", add_row, name="fmeca_add"),
    path(MACHINE + "draft/", draft, name="fmeca_draft"),
    path(MACHINE + "note/", edit_note, name="fmeca_note"),
    path(MODE + "save/", save_cell, name="fmeca_save"),
    path(MODE + "delete/", delete_row, name="fmeca_delete"),
]


def _drafted(added: int, refreshed: int) -> str:
    parts = [
        (ngettext("%(count)s row was added.", "%(count)s rows were added.", added), added),
        (
            ngettext(
                "The proposals of %(count)s row were renewed.",
                "The proposals of %(count)s rows were renewed.",
                refreshed,
            ),
            refreshed,
        ),
    ]
    return " ".join(text % {"count": number(count)} for text, count in parts if count)
