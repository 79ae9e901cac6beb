"""The first tab: how the machine fails and what to do about it."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.charts.paper import paper_chart
from analysis.charts.policy import cost_curve
from analysis.charts.timeline import timeline_chart
from analysis.studies.components import worn_components
from analysis.studies.counts import counts_of
from analysis.studies.ledger import Machine
from analysis.studies.summary import summary_of
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment


def summary(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    study = summary_of(machine)
    estimate, optimum = study.life.estimate, study.optimum
    return {
        "summary": study,
        "counts": equipment and counts_of(machine.ledger),
        "worn": worn_components(machine) if equipment and not study.recommendation.period else [],
        "timeline": timeline_chart(machine),
        "paper": estimate and paper_chart(estimate),
        "cost_curve": optimum and cost_curve(optimum, study.recommendation.period),
    }


TAB = Tab("summary", _("Summary"), 0, summary)
