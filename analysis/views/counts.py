"""The rows that make the failures and the downtime differ from the CMMS's."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from analysis.studies.counts import Counts, counts_of
from analysis.studies.ledger import plant_ledger
from analysis.views.selection import MachineForm, PeriodForm, page_result
from equipment.models import Intervention, Plant
from fmdsite.accounts.access import plant_view

_ROWS = 20


@plant_view()
def _of_plant(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = PeriodForm(request.GET)
    period = form.period
    counts = page_result(plant, ("counts", period), lambda: counts_of(plant_ledger(plant, period)))
    return _page(request, plant, counts, {"form": form})


@plant_view()
def _of_machine(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    form = MachineForm(request, equipment)
    counts = counts_of(form.machine().ledger)
    return _page(request, plant, counts, {"form": form, "equipment": equipment})


def _page(
    request: HttpRequest, plant: Plant, counts: Counts, context: dict[str, Any]
) -> HttpResponse:
    for name, lines in (
        ("long", counts.long_orders[["id", "left_open"]].to_numpy().tolist()),
        ("joined", counts.joined_rows[["id", "into"]].to_numpy().tolist()),
        ("unused", [[pk, None] for pk in counts.unused_rows]),
    ):
        page = Paginator(lines, _ROWS).get_page(request.GET.get(name))
        rows = _rows(plant, [pk for pk, _more in page])
        context[name] = page
        context[f"{name}_rows"] = [(rows[pk], more) for pk, more in page if pk in rows]
    stops = _rows(plant, [into for _row, into in context["joined_rows"]])
    context["joined_rows"] = [(row, stops.get(into)) for row, into in context["joined_rows"]]
    return render(request, "analysis/counts.html", context | {"plant": plant, "counts": counts})


def _rows(plant: Plant, ids: list[int]) -> dict[int, Intervention]:
    return plant.interventions.select_related("equipment").in_bulk(ids)


urlpatterns = [
    path("plants/<int:plant_id>/counts/", _of_plant, name="counts"),
    path(
        "plants/<int:plant_id>/equipment/<int:equipment_id>/counts/",
        _of_machine,
        name="equipment_counts",
    ),
]
