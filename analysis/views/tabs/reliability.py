"""The tab of the life law in use: its verdict, figures and curves."""

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.charts.laws import density_chart, failure_chart, hazard_chart, reliability_chart
from analysis.charts.paper import paper_chart
from analysis.studies.availability import mean_run
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life import Life, life_of
from analysis.studies.life.doubts import doubts_on_lives
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.figures import (
    age_figures,
    b_life_figures,
    interval_figure,
    law_figures,
    reliability_figures,
)
from analysis.studies.parts._of_plant import worn_in
from analysis.studies.parts._one_part import quick_fixes_text
from analysis.studies.parts._words import sentence
from analysis.studies.repairable.course import trend_headline
from analysis.views.life_tabs import with_choice_form
from analysis.views.tabs import Context, Tab
from fmdsite.display import unit_symbol
from fmdsite.forms import NumberField


class ReadingForm(forms.Form):
    """Where to read the reliability curve."""

    goal = NumberField(
        label=_("Target reliability (%)"), required=False, min_value=0.1, max_value=99.9
    )
    age = NumberField(required=False, min_value=0, max_value=1e12)

    def __init__(self, request: HttpRequest, unit: str) -> None:
        super().__init__({"goal": request.GET.get("goal") or "90", "age": request.GET.get("age")})
        self.fields["age"].label = _("Or an age (%(unit)s)") % {"unit": unit_symbol(unit)}


@with_choice_form
def reliability(request: HttpRequest, machine: Machine) -> Context:
    life = life_of(machine)
    context: Context = {
        "life": life,
        "trend": trend_headline(machine),
        "findings": doubts_on_lives(machine, life),
        "figures": [
            *law_figures(life),
            *([mean_run(machine, life).figure] if life.source else []),
            *reliability_figures(machine, life),
        ],
    }
    if machine.ledger.scope.component:
        context |= _of_a_part(machine, life, context["findings"])
    if estimate := life.estimate:
        context |= _readings(request, estimate) | {
            "charts": [paper_chart(estimate), reliability_chart(estimate)],
            "more_charts": [
                chart(estimate) for chart in (hazard_chart, density_chart, failure_chart)
            ],
            "b_lives": list(b_life_figures(estimate)),
        }
    return context


def _of_a_part(machine: Machine, life: Life, findings: list[Finding]) -> Context:
    """What the part's own page knows, and this machine's law alone does not."""
    context: Context = {"quick_fixes": quick_fixes_text(machine)}
    if life.wear == 1 or life.options.beta is not None or machine.ledger.scope.mode:
        return context
    if worn := [part for part in worn_in(machine.ledger) if part.machine == machine.id]:
        context["worn"] = sentence(worn[0])
        context["findings"] = [one for one in findings if one.code != "no_wear_out"]
    return context


def _readings(request: HttpRequest, estimate: Estimate) -> Context:
    form, figures = ReadingForm(request, estimate.unit), []
    form.is_valid()
    if goal := form.cleaned_data.get("goal"):
        figures.append(interval_figure(estimate, goal / 100))
    if age := form.cleaned_data.get("age"):
        figures += age_figures(estimate, age * estimate.hours_a_unit)
    return {"reading_form": form, "readings": figures}


TAB = Tab("reliability", _("Reliability"), 10, reliability)
