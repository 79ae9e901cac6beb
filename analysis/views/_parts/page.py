"""A part's page: whether it wears, when to replace it, and the rows behind that."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.charts.paper import paper_chart
from analysis.charts.policy import cost_curve
from analysis.stats.policies.base import COSTS
from analysis.studies.life.figures import law_figures
from analysis.studies.parts import WornPart, _planning, _words
from analysis.studies.parts._of_plant import plant_worn_parts
from analysis.studies.parts._one_part import OnePart, one_part
from analysis.studies.policy._part_costs import keep_for_part
from analysis.studies.policy._planner import DAYS_IN, approximately
from analysis.studies.policy.detail import optimum_of
from analysis.studies.policy.figures import advice_figures
from analysis.studies.policy.sentences import source_text
from analysis.studies.tasks import plant_tasks
from analysis.views._parts.forms import CostsForm
from analysis.views.equipment import ROUTE
from analysis.views.tabs import Context
from equipment.columns import label_key
from equipment.models import Equipment, Plant
from fmdsite.accounts.access import plant_view
from fmdsite.display import duration, is_known, moment, money, number

_ROWS_A_PAGE, _MOST_NAMED = 20, 12


@plant_view()
def part_page(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    name = request.GET.get("name", "")
    if not label_key(name):
        return redirect(equipment)
    part = one_part(equipment, name)
    if part is None:
        raise Http404
    form = CostsForm(initial=_entered(part))
    if request.method == "POST" and "plan" in request.POST:
        _plan(request, plant, part)
        return redirect(request.get_full_path())
    if request.method == "POST":
        form = CostsForm(request.POST)
        if form.is_valid():
            _save(request, equipment, part, form)
            return redirect(request.get_full_path())
        messages.error(request, _("Nothing was saved. Correct the values marked in red."))
    tasks = plant_tasks(plant).of_machine(equipment.pk)
    context = {
        "plant": plant,
        "equipment": equipment,
        "part": part,
        "form": _with_notes(form, part),
        "tasks": [task for task in tasks if label_key(task.component) == label_key(name)],
        "scope": "?" + urlencode({"component": part.name}),
        "own_figures": law_figures(part.life),
        "paper": part.life.estimate and paper_chart(part.life.estimate),
    }
    context |= _rows(request, part) | (_wear(plant, part.worn) if part.worn else {})
    return render(request, "analysis/parts/part.html", context)


def _entered(part: OnePart) -> dict[str, float]:
    return {name: getattr(part.case.terms, name) for name in COSTS if part.case.entered(name)}


def _with_notes(form: CostsForm, part: OnePart) -> CostsForm:
    hints = {
        "corrective_cost": _("The part, the labour and the lost production."),
        "preventive_cost": _("The part and the labour, at a time that suits production."),
    }
    for name, hint in hints.items():
        field, source = form.fields[name], part.case.source_of(name)
        field.help_text = source_text(source, part.case) if source else hint
        if source and source.stops:
            field.widget.attrs["placeholder"] = money(source.value)
        if part.case.currency:
            field.label = f"{field.label} ({part.case.currency})"
    return form


def _wear(plant: Plant, worn: WornPart) -> Context:
    found, others = worn.found, [pk for pk in worn.pooled if pk != worn.machine]
    if found.planned and found.planned.unit in DAYS_IN and found.case.hours_a_day == 24:
        found = replace(found, case=replace(found.case, unit="d"))  # the curve too is in days
    optimum = optimum_of(found)
    return {
        "figures": advice_figures(worn.found),
        "wear_figures": _words.wear_figures(worn),
        "hint": _words.usual_reading(worn.beta),
        "cost_curve": optimum and cost_curve(optimum, worn.found.planned_period),
        "planned": _planning.is_planned(worn),
        "advised_before": _planning.advised_task(worn),
        "others": plant.equipment.filter(pk__in=others[:_MOST_NAMED]),
        "more_others": max(len(others) - _MOST_NAMED, 0),
        "advised_alike": sum(bool(one.interval) for one in _alike(plant, worn)),
    }


def _alike(plant: Plant, worn: WornPart) -> list[WornPart]:
    kept, key = plant_worn_parts(plant), label_key(worn.component)
    parts = (one for machine in worn.pooled for one in kept.get(machine, ()))
    return [one for one in parts if label_key(one.component) == key]


def _rows(request: HttpRequest, part: OnePart) -> Context:
    page = Paginator(range(len(part.rows)), _ROWS_A_PAGE).get_page(request.GET.get("rows"))

    def life_text(hours: float) -> str:
        if not is_known(hours):
            return ""
        if part.worn:
            return str(approximately(hours, part.worn.found.case))
        return duration(hours, part.machine.unit)

    rows = [
        {
            "id": row.id,
            "date": moment(row.start, row.start_timed),
            "text": row.description,
            "effect": row.effect,
            "life": life_text(row.life),
            "cost": money(row.cost, part.case.currency),
        }
        for row in part.rows.iloc[list(page)].itertuples()
    ]
    return {"page": page, "rows": rows}


def _save(request: HttpRequest, equipment: Equipment, part: OnePart, form: CostsForm) -> None:
    if request.POST.get("save") == "family" and equipment.family:
        given = {name: value for name, value in form.cleaned_data.items() if value}
        keep_for_part(equipment, part.name, given | form.changes, family=True)
        text = _("Saved for the family %(family)s. Machines with values of their own keep them.")
        messages.success(request, text % {"family": equipment.family})
    else:
        keep_for_part(equipment, part.name, form.changes)
        messages.success(request, _("Saved for %(code)s.") % {"code": equipment.code})


def _plan(request: HttpRequest, plant: Plant, part: OnePart) -> None:
    worn = part.worn
    if worn is None or str(worn.found.planned) != request.POST.get("seen"):
        messages.warning(request, _("The advice has changed meanwhile. Read it, then try again."))
        return
    parts = _alike(plant, worn) if request.POST["plan"] == "all" else [worn]
    count = _planning.put_in_plan(plant, parts)
    text = ngettext("%(count)s task is in the plan.", "%(count)s tasks are in the plan.", count)
    messages.success(request, text % {"count": number(count)})


urlpatterns = [path(f"{ROUTE}part/", part_page, name="part")]
