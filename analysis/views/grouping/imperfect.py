"""The imperfect policy's (T, K), by the genetic algorithm and by the closed form."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from analysis.charts.grouping import convergence_chart
from analysis.stats.laws import Weibull
from analysis.stats.policies import POLICIES, Terms
from analysis.studies.grouping.imperfect import compare_with_closed_form
from analysis.studies.policy.names import TERM_NAMES
from analysis.views.grouping.forms import positive
from fmdsite.forms import NumberField

_TERMS = POLICIES["imperfect"].needs


class PairForm(forms.Form):
    beta = NumberField(label=_("Shape β"), min_value=0.05, max_value=50)
    eta = positive(_("Scale η"))

    def __init__(self, data: object) -> None:
        super().__init__(data)  # type: ignore[arg-type]
        for name in _TERMS:
            self.fields[name] = NumberField(
                label=f"{TERM_NAMES[name].label} ({TERM_NAMES[name].symbol})"
            )


def imperfect_search(request: HttpRequest) -> HttpResponse:
    form = PairForm(request.GET or None)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        values = form.cleaned_data
        terms = Terms(**{name: values[name] for name in _TERMS})
        found = compare_with_closed_form(Weibull(values["beta"], values["eta"]), terms)
        # Early generations are so far off that they would flatten the rest of the curve.
        ceiling = 2 * min(found.best_costs, default=0)
        median = [cost if cost < ceiling else None for cost in found.median_costs]
        chart = convergence_chart(found.best_costs, median, str(_("Cost for one unit of time")))
        context |= {"answer": found.answer, "convergence": chart}
    return render(request, "analysis/plan/imperfect.html", context)


urlpatterns = [path("calculator/imperfect/", imperfect_search, name="imperfect_search")]
