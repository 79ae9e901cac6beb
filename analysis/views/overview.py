"""The first page of a plant."""

from dataclasses import replace
from typing import Any

import django_tables2 as tables
import pandas as pd
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from analysis.charts.overview import course_charts
from analysis.charts.pareto import bar_chart
from analysis.studies._period_overview import plant_overview
from analysis.studies.ledger._pooling import use_per_hour
from analysis.studies.review import Span
from analysis.studies.review._glance import latest_spans
from analysis.views.drilldown import machine_url
from analysis.views.selection import PeriodForm, page_result
from equipment.models import Plant
from fmdsite import display
from fmdsite.accounts.access import plant_view
from fmdsite.tables import _CODE, _NAME, NUMERIC, FigureColumn, FrameData, Table

WORST = 10
HINT = _("Click a bar to see how that machine fails, and how often to maintain it.")


class ComparisonTable(Table):
    code = tables.Column(_("Equipment"), attrs=_CODE)
    name = tables.Column(_("Name"), attrs=_NAME)
    failures = FigureColumn(_("Failures"), display.number)
    downtime = FigureColumn(_("Downtime"), display.duration)
    cost = FigureColumn(_("Cost"), display.number)
    mtbf = tables.Column("MTBF", attrs=NUMERIC)
    mttr = FigureColumn("MTTR", display.duration)
    availability = tables.Column(_("Intrinsic availability"), attrs=NUMERIC)

    def __init__(self, machines: pd.DataFrame, plant: Plant, query: str) -> None:
        self.plant, self.query = plant, query
        super().__init__(FrameData(machines))

    def render_code(self, value: str, record: dict[str, Any]) -> str:
        url = machine_url(self.plant, record["machine"], self.query)
        return format_html('<a href="{}">{}</a>', url, value)

    def render_mtbf(self, record: dict[str, Any]) -> str:
        return display.duration(record["hours"], record["unit"])

    def render_availability(self, value: float) -> str:
        return display.percent(value, 2 if value < 0.9999 else None)


def shown(plant: Plant, form: PeriodForm) -> dict[str, Any]:
    return page_result(plant, ("overview", form.period), lambda: _worked_out(plant, form))


def _worked_out(plant: Plant, form: PeriodForm) -> dict[str, Any]:
    compared = plant_overview(plant, form.period)
    study = compared.overview
    found = {"recorded": compared.book.has_rows, "dates": study.dates}
    found["shortcuts"] = _shortcuts(latest_spans(compared.book))
    if study.machines.empty:
        return found
    ids = dict(zip(study.machines["code"].tolist(), study.machines.index.tolist(), strict=True))
    named = study.worst.items["name"][:WORST]
    links = [machine_url(plant, ids[code], form.query) for code in named]
    worst = bar_chart(study.worst, links, WORST) if len(links) > 1 else None
    ranked = study.machines.sort_values(["downtime", "failures"], ascending=False)
    # Trucks are sorted by the kilometres that they show, not by the hours that those took.
    ranked = ranked.assign(hours=ranked["mtbf"], mtbf=ranked["mtbf"] * use_per_hour(ranked["unit"]))
    return found | {
        "sentence": study.sentence,
        "findings": study.findings,
        "glance": compared.glance,
        "figures": compared.figures,
        "differences": study.counts.differences,
        "has_long_orders": not study.counts.long_orders.empty,
        "machines": ranked[[*ComparisonTable.base_columns, "hours", "unit"]].reset_index(),
        "worst": worst and replace(worst, title=str(_("Worst machines")), caption=str(HINT)),
        "course": course_charts(study),
    }


def _shortcuts(spans: list[Span]) -> list[tuple[str, str]]:
    """Each one's name, and the end of its URL."""
    named = [
        (capfirst(span.short_label), f"?since={span.first}&until={span.last}") for span in spans
    ]
    return [(str(_("Whole history")), ""), *named] if named else []


@plant_view()
def overview(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = PeriodForm(request.GET)
    context = {"plant": plant, "form": form, "query": form.query, **shown(plant, form)}
    if "machines" in context:
        table = ComparisonTable(context["machines"], plant, form.query).paged(request, 25)
        table.hide_empty_columns("name", "downtime", "cost", "mttr", "availability")
        context["table"] = table
    return render(request, "analysis/overview.html", context)


def warm_up(plant: Plant) -> None:
    shown(plant, PeriodForm({}))


urlpatterns = [path("plants/<int:plant_id>/", overview, name="overview")]
