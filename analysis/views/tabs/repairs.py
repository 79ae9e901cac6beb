"""The tab of repair times: MTTR, M(t) and their law."""

import functools

from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from analysis.charts.paper import paper_chart
from analysis.charts.repairs import maintainability_chart, repair_density_chart
from analysis.stats.fitting import FitOptions
from analysis.studies.ledger import Machine
from analysis.studies.life.choice import choice_of
from analysis.studies.life.doubts import doubts_on_repairs
from analysis.studies.repairs import Repairs, repairs_of
from analysis.views._comparing import Comparison
from analysis.views.life_tabs import _fit_tests, with_choice_form
from analysis.views.tabs import Context, Tab


@with_choice_form
def repairs(request: HttpRequest, machine: Machine) -> Context | HttpResponseBase:
    study = repairs_of(machine)
    context: Context = {
        "repairs": study,
        "findings": [*doubts_on_repairs(machine), *study.findings],
        "charts": [maintainability_chart(study), repair_density_chart(study)],
    }
    if not (study.estimate and "compare" in request.GET):
        return context
    work = functools.partial(_compared, request, study)
    options = FitOptions(study.estimate.law.name, level=choice_of(machine).options.level)
    template = "analysis/life/compared_repairs.html"
    shown = Comparison(template, machine, machine.repairs, options, work).shown(request)
    if isinstance(shown, HttpResponseBase):
        return shown
    return context | shown


def _compared(request: HttpRequest, study: Repairs) -> Context:
    fitted = [each.estimate for each in study.ranked if each.estimate]
    return {
        "ranked": study.ranked,
        "in_use": study.estimate and study.estimate.law.name,
        **_fit_tests(request, study.estimate),
        "plots": [paper_chart(each, repairs=True, brief=True) for each in fitted],
    }


TAB = Tab("repairs", _("Repairs"), 40, repairs)
