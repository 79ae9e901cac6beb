"""A plant's scales of F, G and D, and its criticality limit."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.models.fmeca import SCORES, FailureMode, FmecaScales
from analysis.studies.fmeca.exchange import label_of
from analysis.studies.fmeca.scales import LIMITS, Scales, built_in, scales_of
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.conflicts import conflict_in, seen_in
from fmdsite.forms import NumberField

_BOUNDS = {
    "frequency": gettext_lazy("Up to (failures a year)"),
    "severity": gettext_lazy("Under (hours of stop)"),
}


class ScalesForm(forms.Form):
    def __init__(self, scales: Scales, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.size = scales.size
        self.fields["limit"] = forms.IntegerField(
            label=_("Criticality limit"),
            help_text=_("A mode is critical from this C up."),
            min_value=1,
            max_value=scales.size**3,
            initial=scales.limit,
        )
        for name in SCORES:
            for level, usual in enumerate(scales.usual_labels(name), 1):
                self.fields[f"{name}_label_{level}"] = forms.CharField(
                    label=f"{label_of(name)} {level}",
                    max_length=300,
                    required=False,
                    initial=scales.changes.get(f"{name}_label_{level}", ""),
                    widget=forms.TextInput(attrs={"placeholder": usual}),
                )
            for level, bound in enumerate(scales.bounds(name), 1):
                self.fields[f"{name}_bound_{level}"] = NumberField(
                    label=f"{_BOUNDS[name]} {level}", min_value=0, max_value=1e6, initial=bound
                )

    def clean(self) -> dict[str, Any]:
        for name in _BOUNDS:
            below = 0.0
            for key in (f"{name}_bound_{level}" for level in range(1, self.size)):
                bound = self.cleaned_data.get(key)
                if bound is not None and bound <= below:
                    self.add_error(key, _("Each bound must be above the one before, and above 0."))
                below = bound or below
        return self.cleaned_data

    def tables(self) -> Iterator[tuple[str, Any, list[tuple[Any, Any]]]]:
        """For each score: its name, the heading of its bounds, and each level's two fields."""
        for name in SCORES:
            keys = ((f"{name}_label_{at}", f"{name}_bound_{at}") for at in range(1, self.size + 1))
            levels = [
                (self[label], self[end] if end in self.fields else None) for label, end in keys
            ]
            yield label_of(name), _BOUNDS.get(name), levels

    def store(self, plant: Plant) -> None:
        usual = ScalesForm(built_in(self.size)).fields
        changes = {k: value for k, value in self.cleaned_data.items() if value != usual[k].initial}
        changes.pop("limit", None)
        values = {"size": self.size, "limit": self.cleaned_data["limit"], "changes": changes}
        FmecaScales.objects.update_or_create(plant=plant, defaults=values)


@plant_view()
def scales(request: HttpRequest, plant: Plant) -> HttpResponse:
    """`?size=` shows other built-in scales, which hold once they are saved."""
    stored = scales_of(plant)
    size = {str(size): size for size in LIMITS}.get(request.GET.get("size", ""), stored.size)
    shown = stored if size == stored.size else built_in(size)
    form, conflict = ScalesForm(shown), None
    seen = seen_in(form)
    if request.method == "POST":
        form = ScalesForm(shown, request.POST)
        if not form.is_valid():
            seen = request.POST.get("seen", "")
        elif conflict := conflict_in(
            form, ScalesForm(shown, prefix="theirs"), request.POST.get("seen", "")
        ):
            form = ScalesForm(shown, initial=conflict.typed)
        else:
            with transaction.atomic():
                form.store(plant)
            messages.success(request, _("Saved: %(what)s.") % {"what": _("FMECA scales")})
            return redirect("fmeca_scales", plant.pk)
    context = {
        "plant": plant,
        "title": _("FMECA scales"),
        "form": form,
        "seen": seen,
        "conflict": conflict,
        "sizes": LIMITS,
        "in_use": stored.size,
        "has_scores": FailureMode.objects.filter(equipment__plant=plant).exists(),
    }
    return render(request, "analysis/fmeca/scales.html", context)


urlpatterns = [path("plants/<int:plant_id>/failures/scales/", scales, name="fmeca_scales")]
