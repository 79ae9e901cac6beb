"""Editing a machine's file, and adding, fetching and deleting its documents."""

from pathlib import PurePath

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from equipment.forms._machine_file import DocumentForm, MachineFileForm, ModificationForm
from equipment.models import Document, Equipment, Plant
from equipment.models._documents import LARGEST_FILE_MB, DocumentKind
from equipment.views import editing
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.downloads import file_response


def file_url(machine: Equipment) -> str:
    return reverse("equipment_tab", args=[machine.plant_id, machine.pk, "file"])


@plant_view(Role.EDITOR)
def file_edit(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    machine = get_object_or_404(plant.equipment, pk=equipment_id)
    title, back = _("File of %(machine)s") % {"machine": machine}, file_url(machine)
    return editing.edit(request, MachineFileForm, machine, title=title, then=back, back=back)


@plant_view(Role.EDITOR)
def modification_add(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    machine = get_object_or_404(plant.equipment, pk=equipment_id)
    title, back = _("Modification of %(machine)s") % {"machine": machine}, file_url(machine)
    return editing.edit(request, ModificationForm, machine, title=title, then=back, back=back)


@plant_view(Role.EDITOR)
def document_add(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    machine = get_object_or_404(plant.equipment, pk=equipment_id)
    form = DocumentForm(initial={"kind": request.GET.get("kind")})
    if request.method == "POST":
        form = DocumentForm(request.POST, request.FILES)
    if form.is_valid():
        messages.success(request, _("Saved: %(what)s.") % {"what": form.save(machine)})
        return redirect(file_url(machine))
    context = {"form": form, "equipment": machine, "largest": LARGEST_FILE_MB}
    return render(request, "equipment/document_form.html", context | {"back": file_url(machine)})


@plant_view()
def document_file(request: HttpRequest, plant: Plant, document_id: int) -> HttpResponseBase:
    """Whatever the file holds, the browser is told to save it, and never to run or show it."""
    document = get_object_or_404(Document, equipment__plant=plant, pk=document_id)
    name = PurePath(document.name)
    response = file_response(document.file(), name.stem, name.suffix[1:] or "bin")
    response.headers["Content-Type"] = "application/octet-stream"
    return response


@plant_view()
def document_picture(request: HttpRequest, plant: Plant, document_id: int) -> HttpResponse:
    photos = Document.objects.filter(equipment__plant=plant, kind=DocumentKind.PHOTO)
    return HttpResponse(get_object_or_404(photos, pk=document_id).file(), "image/jpeg")


@plant_view(Role.EDITOR)
def document_delete(request: HttpRequest, plant: Plant, document_id: int) -> HttpResponse:
    document = get_object_or_404(Document, equipment__plant=plant, pk=document_id)
    back = file_url(document.equipment)
    return editing.delete(request, document, back=back, then=back)


_FILE = "plants/<int:plant_id>/equipment/<int:equipment_id>/file/"
_DOCUMENT = "plants/<int:plant_id>/equipment/documents/<int:document_id>/"
urlpatterns = [
    path(f"{_FILE}edit/", file_edit, name="machine_file_edit"),
    path(f"{_FILE}modification/", modification_add, name="modification_add"),
    path(f"{_FILE}document/", document_add, name="document_add"),
    path(_DOCUMENT, document_file, name="document_file"),
    path(f"{_DOCUMENT}picture/", document_picture, name="document_picture"),
    path(f"{_DOCUMENT}delete/", document_delete, name="document_delete"),
]
