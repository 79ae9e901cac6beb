"""An equipment's page: its heading, its period and scope, and the open tab."""

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.http import urlencode

from analysis.views.selection import MachineForm
from analysis.views.tabs import _tabs_of
from equipment.models import Plant
from fmdsite.accounts.access import plant_view


@plant_view()
def equipment_page(
    request: HttpRequest, plant: Plant, equipment_id: int, slug: str = "summary"
) -> HttpResponseBase:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    tabs = {tab.slug: tab for tab in _tabs_of(equipment, slug)}
    if slug not in tabs:
        raise Http404
    selection = MachineForm(request, equipment)
    machine = selection.machine()
    shown = tabs[slug].view(request, machine, equipment)
    if isinstance(shown, HttpResponseBase):
        return shown
    kept = {name: value for name in selection.fields if (value := request.GET.get(name))}
    history = reverse("intervention_list", args=[plant.pk])
    rows = {**kept, "equipment": equipment.code, "parts": "with" if selection.with_parts else ""}
    context = {
        "plant": plant,
        "equipment": equipment,
        "machine": machine,
        "selection": selection,
        "kept": kept,
        "tab_options": {n: v for n, v in request.GET.items() if n not in selection.fields},
        "kept_query": f"?{urlencode(kept)}" if kept else "",
        "rows_url": f"{history}?{urlencode({name: v for name, v in rows.items() if v})}",
        "tabs": tabs.values(),
        "tab": tabs[slug],
    }
    return render(request, "analysis/equipment.html", context | shown)


ROUTE = "plants/<int:plant_id>/equipment/<int:equipment_id>/"
urlpatterns = [
    path(ROUTE, equipment_page, name="equipment_page"),
    path(f"{ROUTE}tab/<slug:slug>/", equipment_page, name="equipment_tab"),
]
