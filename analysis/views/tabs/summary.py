"""The first tab: how the machine fails and what to do about it."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.charts.timeline import timeline_chart
from analysis.studies.ledger import Machine
from analysis.studies.record import record_findings
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment


def summary(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    return {
        "findings": record_findings(machine.ledger)[machine.id],
        "timeline": timeline_chart(machine),
    }


TAB = Tab("summary", _("Summary"), 0, summary)
