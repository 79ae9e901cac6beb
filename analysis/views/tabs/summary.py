"""The first tab: what fails on the machine, what to do about it, and its key figures."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.charts.paper import paper_chart
from analysis.charts.policy import cost_curve
from analysis.charts.timeline import timeline_chart
from analysis.studies.counts import counts_of
from analysis.studies.ledger import Machine, Scope
from analysis.studies.life.figures import law_figures
from analysis.studies.summary import Summary, summary_of
from analysis.views._parts.opening import opening
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment

_OF_THE_LAW = ("no_wear_out", "poor_fit")


def summary(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    study = summary_of(machine)
    estimate, optimum = study.life.estimate, study.optimum
    context: Context = {
        "summary": study,
        "record_figures": study.figures,
        "record_findings": study.findings,
        "counts": equipment and counts_of(machine.ledger),
        "timeline": timeline_chart(machine),
        "paper": estimate and paper_chart(estimate),
        "cost_curve": optimum and cost_curve(optimum, study.recommendation.planned_period),
    }
    if equipment and machine.ledger.scope == Scope():
        context |= opening(request, machine, equipment, study.recommendation)
        context |= _law_last(study)
    return context


def _law_last(study: Summary) -> Context:
    """The law goes to the foot of the page, and its doubts too unless an interval rests on it."""
    figures = law_figures(study.life)
    doubts = [one for one in study.findings if one.code in _OF_THE_LAW]
    if study.recommendation.period:
        doubts = []
    return {
        "law_figures": figures,
        "law_findings": doubts,
        "record_figures": [one for one in study.figures if one not in figures],
        "record_findings": [one for one in study.findings if one not in doubts],
    }


TAB = Tab("summary", _("Summary"), 0, summary)
