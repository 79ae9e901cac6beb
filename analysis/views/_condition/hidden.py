"""How often to test what fails unseen: a standby unit, or a safety device."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from analysis.studies.condition._hidden import proof_test
from analysis.views._condition.pages import ROOT
from analysis.views.tasks.editing import new_task_url
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.forms import NumberField


class HiddenFailureForm(forms.Form):
    years = NumberField(
        label=_("Years between two hidden failures"),
        help_text=_(
            "Years watched, over all similar units, ÷ tests that failed. Or the maker's MTBF."
        ),
        min_value=0.01,
        max_value=10_000,
    )
    target = NumberField(label=_("Availability wanted (%)"), min_value=50, max_value=99.9999)
    repair = NumberField(
        label=_("Time to repair it (h)"), required=False, min_value=0, max_value=100_000
    )


@plant_view()
def hidden_failure(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = HiddenFailureForm(request.GET if "years" in request.GET else None)
    context: dict[str, object] = {"plant": plant, "form": form}
    if form.is_valid():
        given = form.cleaned_data
        days, context["answer"] = proof_test(
            given["years"], given["target"] / 100, given["repair"] or 0
        )
        if days:
            context["task_url"] = new_task_url(
                plant, name=_("Functional test"), interval=days, unit="d"
            )
    return render(request, "analysis/condition/hidden.html", context)


urlpatterns = [path(f"{ROOT}hidden-failure/", hidden_failure, name="condition_hidden")]
