"""The page that tells who changed what."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.audit.trail import change_at, kinds, trail


class TrailForm(forms.Form):
    q = forms.CharField(label=_("Person or machine"), required=False)
    kind = forms.ChoiceField(
        label=_("What"), choices=lambda: [("", _("All")), *kinds()], required=False
    )
    id = forms.IntegerField(required=False, widget=forms.HiddenInput)


@plant_view()
def changes(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = TrailForm(request.GET)
    form.is_valid()
    chosen = form.cleaned_data
    found = trail(plant.pk, chosen.get("kind", ""), chosen.get("id"), chosen.get("q", ""))
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    context = {
        "plant": plant,
        "form": form,
        "of_one": chosen.get("id"),
        "page": page,
        "changes": [change_at(key) for key in page],
    }
    return render(request, "accounts/changes.html", context)


urlpatterns = [path("plants/<int:plant_id>/changes/", changes, name="changes")]
