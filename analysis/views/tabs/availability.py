"""The tab of availability: intrinsic, mean, operational and D(t)."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.charts.availability import availability_chart
from analysis.studies.availability import availability_of
from analysis.studies.ledger import Machine
from analysis.studies.life.doubts import doubts_on_record
from analysis.views.life_tabs import with_choice_form
from analysis.views.tabs import Context, Tab


@with_choice_form
def availability(request: HttpRequest, machine: Machine) -> Context:
    study = availability_of(machine)
    return {
        "answer": study.answer,
        "findings": doubts_on_record(machine),
        "figures": [*study.figures, study.mtbf, study.mttr],
        "curve": availability_chart(study),
    }


TAB = Tab("availability", _("Availability"), 50, availability)
