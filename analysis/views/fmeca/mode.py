"""A worksheet's charts; and one failure mode, with its fishbone and its recorded failures."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from analysis.charts import fmeca as charts
from analysis.charts.fishbone import fishbone_diagram
from analysis.models.fmeca import Branch
from analysis.studies.fmeca import Line, Sheet, sheet_of
from analysis.studies.fmeca.evidence import Evidence
from analysis.studies.fmeca.fishbone import fishbone_of, modes_of, place
from analysis.studies.fmeca.wording import answer_of, fishbone_answer
from analysis.studies.fmeca.worksheet import ranked
from analysis.studies.ledger import Period
from analysis.views.diagrams import svg_response
from analysis.views.drilldown import rows_url
from analysis.views.fmeca.worksheet import MACHINE, MODE, machine_in, mode_in
from equipment.kinds import Kind
from equipment.models import Plant
from fmdsite.accounts.access import plant_view

LATEST, MOST_CAUSES = 10, 60


class CauseForm(forms.Form):
    text = forms.CharField(label=_("Another cause"), max_length=10_000)
    branch = forms.ChoiceField(label=_("Branch"), choices=Branch.choices, required=False)


@plant_view()
def criticality(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    sheet = sheet_of(machine_in(plant, equipment_id))
    matrices = {"before": charts.matrix(sheet), "after": charts.matrix(sheet, after=True)}
    bars = {
        "pareto": charts.criticality_pareto(sheet),
        "comparison": charts.before_and_after(sheet),
    }
    if asked := request.GET.get("svg"):
        if (drawn := matrices.get(asked) or bars.get(asked)) is None:
            raise Http404
        return svg_response(drawn, f"{drawn.title} {sheet.equipment.code}")
    context = {
        "plant": plant,
        "equipment": sheet.equipment,
        "sheet": sheet,
        "tab": "charts",
        "answer": answer_of([sheet]),
        "matrices": matrices,
        **bars,
    }
    return render(request, "analysis/fmeca/charts.html", context)


@plant_view()
def first_mode(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    sheet = sheet_of(machine_in(plant, equipment_id))
    if sheet.lines:
        return redirect(ranked(sheet.lines)[0].row)
    context = {"plant": plant, "equipment": sheet.equipment, "sheet": sheet, "tab": "fishbone"}
    return render(request, "analysis/fmeca/no_mode.html", context)


@plant_view()
def mode(request: HttpRequest, plant: Plant, mode_id: int) -> HttpResponseBase:
    row = mode_in(plant, mode_id)
    sheet = sheet_of(row.equipment)
    line = sheet.line(row)
    if request.POST.get("source") in ["", *(one.key for one in sheet.recorded)]:
        row.source = request.POST["source"]
        row.save(update_fields=["source"])
        return redirect(row)
    form = CauseForm(request.POST or None)
    if form.is_valid():
        place(sheet, line, **form.cleaned_data)
        return redirect(row)
    context = _shown(sheet, line)
    if request.GET.get("form") == "svg":
        return svg_response(context["diagram"], f"Ishikawa {row}"[:100])
    return render(request, "analysis/fmeca/mode.html", context | {"plant": plant, "form": form})


def _shown(sheet: Sheet, line: Line) -> dict[str, Any]:
    fishbone, plant = fishbone_of(sheet, line), sheet.equipment.plant
    context = {
        "equipment": sheet.equipment,
        "sheet": sheet,
        "tab": "fishbone",
        "line": line,
        "modes": [(own[0].row, line in own) for own in modes_of(sheet)],
        "answer": fishbone_answer(fishbone),
        "diagram": fishbone_diagram(fishbone),
        "causes": [c for at, c in enumerate(fishbone.causes) if at < MOST_CAUSES or c.placed],
        "branches": Branch.choices,
    }
    return context | (_links(plant, line.recorded.evidence) if line.recorded else {})


def _links(plant: Plant, seen: Evidence) -> dict[str, Any]:
    """Where the record names no component and no mode, only the whole machine can be studied."""
    scope = {name: label for name in ("component", "mode") if (label := getattr(seen, name))}
    lacking = "mode" if not seen.mode else "" if seen.component else "component"
    filters = {"equipment": seen.code, "kind": Kind.CORRECTIVE, "cause": seen.cause, **scope}

    def tab(slug: str) -> str:
        return f"{reverse('equipment_tab', args=[plant.pk, seen.machine, slug])}?{urlencode(scope)}"

    return {
        "scoped": bool(scope),
        "weibull_url": tab("reliability"),
        "policy_url": tab("maintenance"),
        "history_url": rows_url(plant, Period(), without=lacking, **filters),
        "latest": plant.interventions.filter(pk__in=seen.rows[-LATEST:]).order_by("-start"),
    }


urlpatterns = [
    path(MACHINE + "criticality/", criticality, name="fmeca_charts"),
    path(MACHINE + "ishikawa/", first_mode, name="fmeca_fishbone"),
    path(MODE, mode, name="fmeca_mode"),
]
