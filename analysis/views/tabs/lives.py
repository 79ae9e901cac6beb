"""The lives that every other tab rests on."""

from typing import Any

import django_tables2 as tables
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from analysis.studies.ledger import Machine
from analysis.studies.life.words import range_text
from analysis.studies.lives_used import lives_sentence, lives_used, measurement
from analysis.studies.record import record_findings
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment
from fmdsite import display
from fmdsite.tables import NUMERIC, FigureColumn, FrameData, Table


class LivesTable(Table):
    rank = tables.Column(_("No."))
    start = tables.Column(_("Start"))
    end = tables.Column(_("End"))
    time = tables.Column(_("Running time"), attrs=NUMERIC)
    entry = tables.Column(_("Observed from the age of"), attrs=NUMERIC)
    count = FigureColumn(_("Number"), display.number)
    ending = tables.Column(_("Ended by"))
    use = tables.Column(_("Used for"))

    def __init__(self, machine: Machine, equipment: Equipment | None) -> None:
        self.unit, self.equipment = machine.unit, equipment
        lives = lives_used(machine)
        super().__init__(FrameData(lives), exclude=[] if (lives["count"] > 1).any() else ["count"])

    def render_start(self, value: Any, record: dict[str, Any]) -> str:
        return display.moment(value, record["start_timed"])

    render_end = render_start

    def render_time(self, value: float, record: dict[str, Any]) -> str:
        if record["longest"] is not None:
            return range_text((record["shortest"], record["longest"]), self.render_entry)
        if record["lower"] is not None:
            return f"{self.render_entry(record['lower'])} – {self.render_entry(value)}"
        return self.render_entry(value)

    def render_entry(self, value: float) -> str:
        return display.duration(value, self.unit)

    def render_ending(self, value: str, record: dict[str, Any]) -> str:
        if self.equipment is None or record["open"]:
            return value
        url = reverse("intervention", args=[self.equipment.plant_id, record["row"]])
        return format_html('<a href="{}">{}</a>', url, value)


def lives(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    table = LivesTable(machine, equipment).paged(request, 100)
    table.hide_empty_columns("start", "end", "entry")
    return {
        "sentence": lives_sentence(machine),
        "measurement": measurement(machine),
        "findings": record_findings(machine.ledger)[machine.id],
        "table": table,
    }


TAB = Tab("lives", _("Times between failures"), 70, lives)
