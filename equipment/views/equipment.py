"""Listing, adding, editing and deleting equipment."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.filters import EquipmentFilter
from equipment.forms.equipment import EquipmentForm
from equipment.forms.fields import MOST_SUGGESTED, suggestion_options
from equipment.listing import equipment_listing
from equipment.models import Equipment, Plant
from equipment.searching import _LONGEST_SEARCH, containing
from equipment.tables import EquipmentTable
from equipment.views import editing
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role


@plant_view()
def equipment_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    chosen = EquipmentFilter(request.GET, plant)
    listed = equipment_listing(plant)
    if chosen.form.has_changed():
        listed = listed[listed["id"].isin(list(chosen.qs.values_list("pk", flat=True)))]
    if chosen.form.has_changed() or request.GET.get("sort"):
        listed = listed.sort_index().assign(depth=0)
    table = EquipmentTable(listed, plant).paged(request)
    table.hide_empty_columns("name", "family", "parent", "commissioned", "retired")
    context = {"plant": plant, "form": chosen.form, "table": table}
    return render(request, "equipment/equipment_list.html", context)


@plant_view()
def search(request: HttpRequest, plant: Plant) -> HttpResponse:
    """Go to the machine with that code; else to the machines that match; else to the rows."""
    text = request.GET.get("q", "").strip()[:_LONGEST_SEARCH]
    if machine := plant.equipment.filter(key=label_key(text)).first():
        return redirect(machine)
    matches = EquipmentFilter({"q": text}, plant).qs.exists()
    listing = reverse("equipment_list" if matches else "intervention_list", args=[plant.pk])
    return redirect(f"{listing}?{urlencode({'q': text})}")


@plant_view()
def suggestions(request: HttpRequest, plant: Plant) -> HttpResponse:
    """The options of an `EquipmentInput`, for what has been typed in it."""
    typed = " ".join(request.GET.dict().values())
    matches = plant.equipment.filter(containing(typed, "code", "name"))
    return HttpResponse(suggestion_options(matches.values_list("code", "name")[:MOST_SUGGESTED]))


@plant_view(Role.EDITOR)
def equipment_add(request: HttpRequest, plant: Plant) -> HttpResponse:
    back = reverse("equipment_list", args=[plant.pk])
    title = _("Add equipment")
    return editing.edit(request, EquipmentForm, Equipment(plant=plant), title=title, back=back)


@plant_view(Role.EDITOR)
def equipment_edit(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    return editing.edit(
        request,
        EquipmentForm,
        equipment,
        title=str(equipment),
        back=equipment.get_absolute_url(),
        delete_url=reverse("equipment_delete", args=[plant.pk, equipment.pk]),
    )


@plant_view(Role.EDITOR)
def equipment_delete(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    return editing.delete(
        request,
        equipment,
        remark=_("Its parts stay, with their own history.") if equipment.children.exists() else "",
        back=equipment.get_absolute_url(),
        then=reverse("equipment_list", args=[plant.pk]),
    )


def warm_up(plant: Plant) -> None:
    equipment_listing(plant)


LIST = "plants/<int:plant_id>/equipment/"
urlpatterns = [
    path("plants/<int:plant_id>/search/", search, name="search"),
    path(LIST, equipment_list, name="equipment_list"),
    path(f"{LIST}suggestions/", suggestions, name="equipment_suggestions"),
    path(f"{LIST}add/", equipment_add, name="equipment_add"),
    path(f"{LIST}<int:equipment_id>/edit/", equipment_edit, name="equipment_edit"),
    path(f"{LIST}<int:equipment_id>/delete/", equipment_delete, name="equipment_delete"),
]
