"""The stock of a component for a service level."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from analysis.studies.plan import plant_plan
from analysis.studies.plan.of_plant import plan_stamp
from analysis.studies.spares import Order, labels_of, spares_of
from analysis.views.plan import PLAN
from analysis.views.selection import page_result
from equipment.forms.fields import MOST_SUGGESTED, SuggestingInput
from equipment.history import History
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.forms import NumberField


class SparesForm(forms.Form):
    component = forms.ChoiceField(label=_("Component"))
    family = forms.ChoiceField(label=_("Family"), required=False)
    lead_days = NumberField(label=_("Lead time (days)"), min_value=0.1, max_value=3650)
    service_level = NumberField(label=_("Service level (%)"), min_value=50, max_value=99.9)
    planned = forms.ChoiceField(
        label=_("Planned jobs replace it"), choices=[("yes", _("Yes")), ("no", _("No"))]
    )

    def __init__(self, asked: dict[str, Any], components: list[str], families: list[str]) -> None:
        usual = {"lead_days": "30", "service_level": "95", "planned": "yes"}
        super().__init__({"component": next(iter(components), ""), **usual, **asked})
        choices = {
            "component": [(name, name) for name in components],
            "family": [("", _("All families")), *((name, name) for name in families)],
        }
        for name, listed in choices.items():
            self.fields[name].choices = listed  # type: ignore[attr-defined]
        if len(components) > MOST_SUGGESTED:
            commonest = SuggestingInput([(name, "") for name in components[:MOST_SUGGESTED]])
            self.fields["component"].widget = commonest
        self.has_components = bool(components)

    def order(self) -> Order:
        values = self.cleaned_data
        read = {
            "service_level": values["service_level"] / 100,
            "planned": values["planned"] == "yes",
        }
        return Order(**values | read)


@plant_view()
def spares(request: HttpRequest, plant: Plant) -> HttpResponse:
    labels = page_result(plant, "components", lambda: labels_of(History.of_plant(plant)))
    form, answer = SparesForm(request.GET.dict(), *labels), None
    if form.is_valid():
        order = form.order()
        answer = page_result(
            plant, order, lambda: spares_of(plant_plan(plant), order), plan_stamp(plant)
        )
    empty = not plant.equipment.exists()
    context = {"plant": plant, "no_equipment": empty, "form": form, "answer": answer}
    return render(request, "analysis/plan/spares.html", context)


urlpatterns = [path(f"{PLAN}spares/", spares, name="spares")]
