"""The Calculator: the tabs of an equipment's page, on values that are stored nowhere."""

from collections.abc import Collection

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode

from analysis.studies.calculator import what_was_read
from analysis.studies.ledger import Machine
from analysis.studies.life import Choice
from analysis.views.calculator.law import ParametersForm, TypedLawForm
from analysis.views.calculator.values import ValuesForm
from analysis.views.life_forms import ChoiceForm
from analysis.views.tabs import Context, Tab, all_tabs

FIRST_TAB = "reliability"


def from_values(request: HttpRequest, slug: str = FIRST_TAB) -> HttpResponseBase:
    """Values are posted, so that a list too long for an address can be refused in words."""
    asked = request.POST if request.method == "POST" else request.GET
    form, choice = ValuesForm(asked), ChoiceForm(asked, Choice())
    tabs = [tab for tab in all_tabs() if tab.slug != "summary"]
    context: Context = {"form": form, "settings": choice, "route": "calculator_tab"}
    if not (form.is_valid() and choice.is_valid()):
        return render(request, "analysis/calculator.html", {"calculator": context})
    kept = {name: asked[name] for name in form.fields if asked.get(name)} | choice.changes
    if request.method == "POST":
        return _to_results(request, "calculator_tab", slug, kept, [*form.fields, *choice.fields])
    machine = form.machine(choice.choice)
    context["as_read"] = [what_was_read(machine), *form.assumptions]
    return _results(request, machine, tabs, slug, kept, context)


def from_parameters(request: HttpRequest, slug: str = FIRST_TAB) -> HttpResponseBase:
    asked = request.POST if request.method == "POST" else request.GET
    law_form = TypedLawForm(asked)
    law = (law_form.is_valid() and law_form.cleaned_data["law"]) or "weibull"
    form = ParametersForm(asked, law)
    context = {"form": form, "law_form": law_form, "law": law, "route": "calculator_law_tab"}
    if not form.is_valid():
        return render(request, "analysis/calculator.html", {"calculator": context})
    of_a_law = (FIRST_TAB, "trend", "repairs", "availability", "maintenance")
    tabs = [tab for tab in all_tabs() if tab.slug in of_a_law]
    kept = {"law": law} | {name: value for name in form.fields if (value := asked.get(name))}
    if request.method == "POST":
        return _to_results(request, "calculator_law_tab", slug, kept, form.fields)
    return _results(request, form.machine(), tabs, slug, kept, context)


def _to_results(
    request: HttpRequest, route: str, slug: str, kept: dict[str, str], fields: Collection[str]
) -> HttpResponseBase:
    """What was typed in the tab, such as the costs, is in the address and stays there."""
    own = {name: str(request.GET[name]) for name in request.GET if name not in fields}
    return redirect(f"{reverse(route, args=[slug])}?{urlencode(own | kept)}#results")


def _results(
    request: HttpRequest,
    machine: Machine,
    tabs: list[Tab],
    slug: str,
    kept: dict[str, str],
    context: Context,
) -> HttpResponseBase:
    tab = next((each for each in tabs if each.slug == slug), None)
    if tab is None:
        raise Http404
    shown = tab.view(request, machine, None)
    if isinstance(shown, HttpResponseBase):
        return shown
    frame: Context = {"machine": machine, "tabs": tabs, "tab": tab, "kept": kept}
    frame["kept_query"] = f"?{urlencode(kept)}"
    # The page's own names are set apart, since a tab may use any.
    return render(request, "analysis/calculator.html", frame | shown | {"calculator": context})


urlpatterns = [
    path("calculator/", from_values, name="calculator"),
    path("calculator/values/<slug:slug>/", from_values, name="calculator_tab"),
    path("calculator/law/", from_parameters, name="calculator_law"),
    path("calculator/law/<slug:slug>/", from_parameters, name="calculator_law_tab"),
]
