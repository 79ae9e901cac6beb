"""One grid for the costs that a plant lacks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import cast

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.parts._grid import CostLine, Need, cost_lines, keep_costs
from analysis.studies.parts._of_plant import plant_worn_parts
from analysis.studies.plan.of_plant import plan_stamp
from analysis.views._parts.forms import LineForm
from analysis.views.selection import page_result
from equipment.models import Plant
from equipment.storing.batches import lock
from fmdsite.accounts.access import plant_view
from fmdsite.display import number

_A_PAGE = 50
_Grid = forms.formset_factory(LineForm, extra=0, max_num=_A_PAGE, absolute_max=_A_PAGE)


def warm_up(plant: Plant) -> None:
    plant_worn_parts(plant)


@plant_view()
def costs(request: HttpRequest, plant: Plant) -> HttpResponse:
    typed = _Grid(request.POST) if request.method == "POST" else None
    if typed is not None and typed.is_valid():
        _save(request, plant, typed.forms)
        return redirect(request.get_full_path())
    lines = page_result(plant, "costs", lambda: cost_lines(plant), plan_stamp(plant))
    page = Paginator(lines, _A_PAGE).get_page(request.GET.get("page"))
    if typed is not None:
        messages.error(request, _("Nothing was saved. Correct the values marked in red."))
    grid = typed if typed is not None and typed.forms else _Grid(initial=list(map(_initial, page)))
    context = {
        "plant": plant,
        "sentence": _sentence(lines),
        "grid": grid,
        "rows": list(_rows(grid.forms, lines)),
        "page": page,
    }
    return render(request, "analysis/parts/costs.html", context)


def _initial(line: CostLine) -> dict[str, object]:
    return {
        "machine": line.machine,
        "component": line.component,
        "family": bool(line.family),
        "overhaul": line.job_term == "overhaul_cost",
        "corrective_cost": line.failure.entered,
        "preventive_cost": line.job.entered,
    }


def _rows(grid: Sequence[LineForm], lines: list[CostLine]) -> Iterator[dict[str, object]]:
    """Each form with its line, which a change in the plant may have taken away meanwhile."""
    by_key = {(str(line.machine), line.component): line for line in lines}
    for form in grid:
        line = by_key.get((str(form["machine"].value()), form["component"].value() or ""))
        boxes = [
            (form["corrective_cost"], line and line.failure.standing),
            (form["preventive_cost"], line and line.job.standing),
        ]
        yield {"form": form, "line": line, "need": line and line.need.name, "boxes": boxes}


def _sentence(lines: list[CostLine]) -> str:
    needs = Counter(line.need for line in lines)
    if count := needs[Need.DECIDES]:
        return ngettext(
            "%(count)s part or machine wears, and needs only its costs to get an interval.",
            "%(count)s parts or machines wear, and need only their costs to get an interval.",
            count,
        ) % {"count": number(count)}
    if needs[Need.SETTLED]:
        return _("Everything that wears has its costs.")
    return _("No cost would change a decision today: nothing has been shown to wear.")


@transaction.atomic
def _save(request: HttpRequest, plant: Plant, grid: Sequence[LineForm]) -> None:
    lock(plant)
    edited = [form for form in grid if form.has_changed() and form.changes]
    machines = plant.equipment.in_bulk([form.cleaned_data["machine"] for form in edited])
    saved = 0
    for form in edited:
        line = form.cleaned_data
        if equipment := machines.get(cast(int, line["machine"])):
            keep_costs(equipment, line["component"], line["family"], form.changes)
            saved += len(form.changes)
        else:
            messages.warning(
                request, _("A machine was deleted meanwhile: its costs are not saved.")
            )
    if saved:
        text = ngettext("%(count)s cost saved.", "%(count)s costs saved.", saved)
        messages.success(request, text % {"count": number(saved)})
    elif not edited:
        messages.info(request, _("No cost was changed."))


urlpatterns = [path("plants/<int:plant_id>/plan/costs/", costs, name="costs")]
