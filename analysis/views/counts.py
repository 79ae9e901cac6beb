"""The rows that make the failures and the downtime differ from the CMMS's."""

from itertools import chain
from typing import TypeVar

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from analysis.studies.counts import Counts, counts_of
from analysis.studies.ledger import plant_ledger
from analysis.views.selection import MachineForm, PeriodForm, page_result
from equipment.models import Plant
from fmdsite.accounts.access import plant_view

_ROWS = 20
_Line = TypeVar("_Line")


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
    request: HttpRequest, plant: Plant, counts: Counts, context: dict[str, object]
) -> HttpResponse:
    def page_of(name: str, lines: list[_Line]) -> "Page[_Line]":
        return Paginator(lines, _ROWS).get_page(request.GET.get(name))

    long = page_of("long", counts.long_orders[["id", "left_open"]].to_numpy().tolist())
    joined = page_of("joined", counts.joined_rows[["id", "into"]].to_numpy().tolist())
    unused = page_of("unused", counts.unused_rows)
    ids = [*(pk for pk, _left_open in long), *chain.from_iterable(joined), *unused]
    rows = plant.interventions.select_related("equipment").in_bulk(ids)
    shown = {
        "plant": plant,
        "counts": counts,
        "long": long,
        "joined": joined,
        "unused": unused,
        "long_rows": [(rows[pk], left_open) for pk, left_open in long if pk in rows],
        "joined_rows": [(rows[pk], rows.get(into)) for pk, into in joined if pk in rows],
        "unused_rows": [rows[pk] for pk in unused if pk in rows],
    }
    return render(request, "analysis/counts.html", context | shown)


urlpatterns = [
    path("plants/<int:plant_id>/counts/", _of_plant, name="counts"),
    path(
        "plants/<int:plant_id>/equipment/<int:equipment_id>/counts/",
        _of_machine,
        name="equipment_counts",
    ),
]
