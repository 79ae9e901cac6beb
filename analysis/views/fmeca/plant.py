"""Where failure analysis starts: the plant's worksheets and its open actions."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from analysis.studies.fmeca import exchange, sheets_of
from analysis.studies.fmeca.wording import answer_of
from analysis.studies.fmeca.worksheet import open_actions
from analysis.views.choosing import equipment_choice
from analysis.views.fmeca.files import asked_form
from analysis.views.fmeca.worksheet import worksheet_url
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.spreadsheets import table_response

_LISTED = 50
_OF_AN_ACTION = ("subassembly", "mode", "criticality", "action", "owner", "due", "status")


class OpenForm(forms.Form):
    def __init__(self, request: HttpRequest, plant: Plant) -> None:
        super().__init__(request.GET if "equipment" in request.GET else None)
        self.fields["equipment"] = equipment_choice(plant, label=_("Machine"))


@plant_view()
def failure_analysis(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    form = OpenForm(request, plant)
    if form.is_valid():
        return redirect(worksheet_url(form.cleaned_data["equipment"]))
    sheets = sheets_of(plant)
    context = {
        "plant": plant,
        "form": form,
        "sheets": Paginator(sheets, _LISTED).get_page(request.GET.get("sheets")),
        "answer": answer_of(sheets, named=True),
        "actions": Paginator(open_actions(sheets), _LISTED).get_page(request.GET.get("actions")),
    }
    return render(request, "analysis/fmeca/plant.html", context)


@plant_view()
def export_actions(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    headings = [_("Equipment"), *map(exchange.label_of, _OF_AN_ACTION)]
    lines = (
        [line.row.equipment.code, *(exchange.shown(line.row, name) for name in _OF_AN_ACTION)]
        for line in open_actions(sheets_of(plant))
    )
    return table_response(f"{_('Open actions')} {plant}", asked_form(request), headings, lines)


urlpatterns = [
    path("plants/<int:plant_id>/failures/", failure_analysis, name="failure_analysis"),
    path("plants/<int:plant_id>/failures/actions/", export_actions, name="fmeca_actions_export"),
]
