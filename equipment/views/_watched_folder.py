"""Choosing a plant's watched folder. It opens the server's disk, so it is its administrator's."""

from pathlib import Path

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import translation
from django.utils.translation import gettext as _

from equipment.models import Plant
from equipment.models._watched import WatchedFolder
from fmdsite.accounts.access import plant_view
from fmdsite.audit.recording import record_deed


class FolderForm(forms.ModelForm):
    class Meta:
        model = WatchedFolder
        fields = ["path", "names", "language"]

    def clean_path(self) -> str:
        typed = self.cleaned_data["path"].strip('"')  # Windows' "Copy as path" adds quotes
        if not typed:
            return ""
        if not Path(typed).is_absolute():
            raise ValidationError(_("Give the folder's whole path, from the drive or the root."))
        try:
            next(Path(typed).iterdir(), None)
        except OSError as error:
            message = _("The server cannot open this folder. Check its path and who may read it.")
            raise ValidationError(message) from error
        return typed


@plant_view()
def watched_folder(request: HttpRequest, plant: Plant) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied
    new = WatchedFolder(plant=plant, language=str(translation.get_language()))
    folder = WatchedFolder.objects.filter(plant=plant).first() or new
    form = FolderForm(request.POST if request.method == "POST" else None, instance=folder)
    back = reverse("import_start", args=[plant.pk])
    if not form.is_valid():
        context = {"plant": plant, "form": form, "title": _("Watched folder"), "back": back}
        return render(request, "equipment/imports/watched_folder.html", context)
    folder.unreachable = False
    form.save()
    deed = _("The folder %(folder)s is watched.") if folder.path else _("No folder is watched.")
    record_deed(plant, deed % {"folder": folder.path})
    messages.success(request, deed % {"folder": folder.path})
    return redirect(back)


urlpatterns = [path("plants/<int:plant_id>/import/folder/", watched_folder, name="watched_folder")]
