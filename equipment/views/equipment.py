"""Listing, adding, editing and deleting equipment."""

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.filters import EquipmentFilter
from equipment.forms.equipment import EquipmentForm
from equipment.models import Equipment, Plant
from equipment.tables import EquipmentTable, in_tree_order
from equipment.views import editing
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role


@plant_view()
def equipment_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    chosen = EquipmentFilter(request.GET, plant)
    listed = chosen.qs.select_related("parent").annotate(recorded=Count("interventions"))
    listed = listed.order_by("code")
    as_tree = not chosen.form.has_changed() and not request.GET.get("sort")
    table = EquipmentTable(in_tree_order(listed) if as_tree else listed).paged(request)
    table.hide_empty_columns("name", "family", "parent", "commissioned", "retired")
    context = {"plant": plant, "form": chosen.form, "table": table}
    return render(request, "equipment/equipment_list.html", context)


@plant_view()
def search(request: HttpRequest, plant: Plant) -> HttpResponse:
    """Go to the machine with that code; else to the machines that match; else to the rows."""
    text = request.GET.get("q", "").replace("\0", "")
    if machine := plant.equipment.filter(key=label_key(text)).first():
        return redirect(machine)
    matches = EquipmentFilter({"q": text}, plant).qs.exists()
    listing = reverse("equipment_list" if matches else "intervention_list", args=[plant.pk])
    return redirect(f"{listing}?{urlencode({'q': text})}")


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


LIST = "plants/<int:plant_id>/equipment/"
urlpatterns = [
    path("plants/<int:plant_id>/search/", search, name="search"),
    path(LIST, equipment_list, name="equipment_list"),
    path(f"{LIST}add/", equipment_add, name="equipment_add"),
    path(f"{LIST}<int:equipment_id>/edit/", equipment_edit, name="equipment_edit"),
    path(f"{LIST}<int:equipment_id>/delete/", equipment_delete, name="equipment_delete"),
]
