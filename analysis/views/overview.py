"""The first page of a plant."""

from dataclasses import replace
from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from analysis.charts.overview import course_charts
from analysis.charts.pareto import bar_chart
from analysis.studies.overview import Overview
from analysis.views.drilldown import rows_url
from analysis.views.frames import FrameData
from analysis.views.selection import PeriodForm, plant_ledger
from equipment.models import Plant
from fmdsite import display
from fmdsite.accounts.access import plant_view
from fmdsite.tables import NUMERIC, FigureColumn, Table

WORST = 10
HINT = _("Click a bar to see how that machine fails, and how often to maintain it.")


class ComparisonTable(Table):
    code = tables.Column(_("Equipment"))
    name = tables.Column(_("Name"))
    failures = FigureColumn(_("Failures"), display.number)
    downtime = FigureColumn(_("Downtime"), display.duration)
    cost = FigureColumn(_("Cost"), display.number)
    mtbf = tables.Column("MTBF", attrs=NUMERIC)
    mttr = FigureColumn("MTTR", display.duration)
    availability = tables.Column(_("Intrinsic availability"), attrs=NUMERIC)

    def __init__(self, overview: Overview, plant: Plant, query: str) -> None:
        self.plant, self.query = plant, query
        ranked = overview.machines.sort_values(["downtime", "failures"], ascending=False)
        super().__init__(FrameData(ranked.reset_index()))

    def url_of(self, machine: int) -> str:
        return reverse("equipment_page", args=[self.plant.pk, machine]) + self.query

    def render_code(self, value: str, record: dict[str, Any]) -> str:
        return format_html('<a href="{}">{}</a>', self.url_of(record["machine"]), value)

    def render_mtbf(self, value: float, record: dict[str, Any]) -> str:
        return display.duration(value, record["unit"])

    def render_availability(self, value: float) -> str:
        return display.percent(value, 2 if value < 0.9999 else None)


@plant_view()
def overview(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = PeriodForm(request.GET)
    study = Overview(plant_ledger(plant, form))
    context = {"plant": plant, "form": form, "overview": study, "query": form.query}
    if not study.machines.empty:
        table = ComparisonTable(study, plant, form.query).paged(request, 25)
        table.hide_empty_columns("name", "downtime", "cost", "mttr", "availability")
        ids = dict(zip(study.machines["code"], study.machines.index, strict=True))
        links = [table.url_of(ids[code]) for code in study.worst.items["name"][:WORST]]
        worst = bar_chart(study.worst, links, WORST) if len(links) > 1 else None
        context |= {
            "table": table,
            "worst": worst and replace(worst, title=str(_("Worst machines")), caption=str(HINT)),
            "course": course_charts(study),
            "rows_url": rows_url(plant, form.period),
        }
    return render(request, "analysis/overview.html", context)


urlpatterns = [path("plants/<int:plant_id>/", overview, name="overview")]
