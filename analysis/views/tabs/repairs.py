"""The tab of repair times: MTTR, M(t) and their law."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.charts.paper import paper_chart
from analysis.charts.repairs import maintainability_chart, repair_density_chart
from analysis.studies.ledger import Machine
from analysis.studies.life.doubts import doubts_on_repairs
from analysis.studies.repairs import repairs_of
from analysis.views.life_tabs import _fit_tests, with_choice_form
from analysis.views.tabs import Context, Tab


@with_choice_form
def repairs(request: HttpRequest, machine: Machine) -> Context:
    study = repairs_of(machine)
    context: Context = {
        "repairs": study,
        "findings": [*doubts_on_repairs(machine), *study.findings],
        "charts": [maintainability_chart(study), repair_density_chart(study)],
    }
    if study.estimate and "compare" in request.GET:
        fitted = [each.estimate for each in study.ranked if each.estimate]
        context |= {
            "in_use": study.estimate.law.name,
            **_fit_tests(request, study.estimate),
            "plots": [paper_chart(each, repairs=True, brief=True) for each in fitted],
        }
    return context


TAB = Tab("repairs", _("Repairs"), 40, repairs)
