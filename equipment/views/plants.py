"""Choosing, creating, setting up and deleting plants."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from equipment.forms.plant import NewPlantForm, PlantForm, ShutdownForm
from equipment.models import Plant, Shutdown
from equipment.views import editing
from fmdsite.accounts.access import (
    appoint_administrator,
    may_create_plants,
    plant_last_seen,
    plant_view,
    plants_of,
)
from fmdsite.accounts.models import Role

administrators = plant_view(Role.ADMINISTRATOR)


def home(request: HttpRequest) -> HttpResponse:
    return redirect(plant_last_seen(request, list(plants_of(request.user))) or "plant_list")


def plant_list(request: HttpRequest) -> HttpResponse:
    may_create = may_create_plants(request.user)
    if request.method == "POST" and not may_create:
        raise PermissionDenied
    form = NewPlantForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            plant = form.save()
            appoint_administrator(request.user, plant)
        return redirect(plant)
    return render(request, "equipment/plant_list.html", {"form": form, "may_create": may_create})


@administrators
def plant_edit(request: HttpRequest, plant: Plant) -> HttpResponse:
    # A copy, so that a refused edit does not show in the page's frame.
    edited = Plant.objects.get(pk=plant.pk)
    return editing.edit(
        request,
        PlantForm,
        edited,
        title=_("Plant settings"),
        then=request.path,
        template="equipment/plant_edit.html",
        plant=plant,
        back=plant.get_absolute_url(),
        delete_url=reverse("plant_delete", args=[plant.pk]),
    )


@administrators
def plant_delete(request: HttpRequest, plant: Plant) -> HttpResponse:
    back = reverse("plant_edit", args=[plant.pk])
    return editing.delete(request, plant, back=back, then="plant_list")


@administrators
def shutdown_add(request: HttpRequest, plant: Plant) -> HttpResponse:
    settings = reverse("plant_edit", args=[plant.pk])
    title = _("Add a shutdown")
    return editing.edit(
        request, ShutdownForm, Shutdown(plant=plant), title=title, then=settings, back=settings
    )


@administrators
def shutdown_delete(request: HttpRequest, plant: Plant, shutdown_id: int) -> HttpResponse:
    shutdown = get_object_or_404(plant.shutdowns, pk=shutdown_id)
    settings = reverse("plant_edit", args=[plant.pk])
    return editing.delete(request, shutdown, back=settings, then=settings)


SETTINGS = "plants/<int:plant_id>/settings/"
urlpatterns = [
    path("", home, name="home"),
    path("plants/", plant_list, name="plant_list"),
    path(SETTINGS, plant_edit, name="plant_edit"),
    path(f"{SETTINGS}delete/", plant_delete, name="plant_delete"),
    path(f"{SETTINGS}shutdowns/add/", shutdown_add, name="shutdown_add"),
    path(f"{SETTINGS}shutdowns/<int:shutdown_id>/delete/", shutdown_delete, name="shutdown_delete"),
]
