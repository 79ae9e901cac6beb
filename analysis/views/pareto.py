"""The Pareto (ABC) page."""

from dataclasses import replace
from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from analysis.charts import pareto as charts
from analysis.charts.jack_knife import jack_knife_chart
from analysis.studies._zone_strategies import zone_strategies
from analysis.studies.counts import counts_of
from analysis.studies.ledger import Period, plant_ledger
from analysis.studies.pareto import GROUPINGS, MEASURES, Pareto, pareto
from analysis.views.drilldown import item_url, item_urls, machine_url
from analysis.views.selection import PeriodForm, page_result
from equipment._proposals.marks import Marks
from equipment.models import Plant
from fmdsite import display
from fmdsite._naming import own_name
from fmdsite.accounts.access import plant_view
from fmdsite.tables import NUMERIC, FigureColumn, FrameData, Table


class ParetoForm(PeriodForm):
    by = forms.ChoiceField(
        label=_("Group by"), choices=GROUPINGS, initial="equipment", required=False
    )
    measure = forms.ChoiceField(label=_("Rank on"), choices=MEASURES, initial="", required=False)
    work = forms.ChoiceField(
        label=_("Work counted"), choices={"": _("Failures"), "all": _("All work")}, required=False
    )
    field_order = ["by", "measure", "work"]


class ParetoTable(Table):
    label = tables.Column()
    zone = tables.Column(_("Zone"))
    value = tables.Column(attrs=NUMERIC, initial_sort_descending=True)
    share = FigureColumn(_("Share"), lambda share: display.percent(share, 1))
    cumulative = FigureColumn(_("Cumulative share"), lambda share: display.percent(share, 1))
    count = FigureColumn("", display.number)
    mttr = FigureColumn("MTTR", display.duration)
    rows = tables.Column(_("Details"), empty_values=(), orderable=False)

    def __init__(self, study: Pareto, plant: Plant, query: str) -> None:
        self.study, self.plant, self.query = study, plant, query
        self._marks = Marks(plant)
        super().__init__(FrameData(study.items), exclude=["count"] * (study.measure == "count"))
        headings = {"label": GROUPINGS[study.by], "value": study.measure_label}
        for column in self.columns:
            column.column.verbose_name = (headings | {"count": study.counted}).get(
                column.name, column.column.verbose_name
            )

    def render_label(self, value: str, record: dict[str, Any]) -> str:
        if record["proposed"]:
            return self._marks.marked(self.study.by, value, partly=record["proposed"] < 1)
        if self.study.by != "equipment":
            return value
        url = machine_url(self.plant, record["machine"], self.query)
        return format_html(
            '<a href="{}">{}</a> {}', url, value, own_name(value, record["machine_name"])
        )

    def worst(self) -> str:
        """The link to the first machine of the ranking, if it is one of machines."""
        items = self.study.items
        if self.study.by != "equipment" or not items["share"].any():
            return ""
        return self.render_label(items["label"].iloc[0], dict(items.iloc[0]))

    def render_zone(self, value: str) -> str:
        return format_html('<span class="zone zone-{0}">{0}</span>', value)

    def render_value(self, value: float) -> str:
        return self.study.shown(value)

    def render_rows(self, record: dict[str, Any]) -> str:
        url = item_url(self.plant, self.study, record["name"])
        return format_html('<a href="{}">{}</a>', url, _("See the rows"))


def shown(plant: Plant, form: ParetoForm) -> dict[str, Any]:
    asked = (form.period, form.chosen("by"), form.chosen("measure"), bool(form.chosen("work")))
    return page_result(plant, ("pareto", *asked), lambda: _worked_out(plant, *asked))


def _worked_out(
    plant: Plant, period: Period, by: str, measure: str, all_work: bool
) -> dict[str, Any]:
    ledger = plant_ledger(plant, period)
    study = pareto(ledger, by, measure, all_work)
    if by == "equipment":
        machines = ledger.machines[["code"]].reset_index().set_index("code")
        study = replace(study, items=study.items.join(machines, on="name"))
    links = item_urls(plant, study, charts.MOST_POINTS)
    return {
        "recorded": not ledger.history.rows.empty,
        "pareto": study,
        "strategies": zone_strategies(study),
        "differences": counts_of(ledger).differences,
        "bars": charts.bar_chart(study, links),
        "curve": charts.abc_curve(study),
        "jack_knife": jack_knife_chart(study, links),
    }


@plant_view()
def pareto_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = ParetoForm(request.GET.copy())
    found = shown(plant, form)
    form.data["measure"] = found["pareto"].measure  # type: ignore[index]
    table = ParetoTable(found["pareto"], plant, form.query).paged(request)
    table.hide_empty_columns("mttr")
    context = {"plant": plant, "form": form, "query": form.query, "table": table}
    return render(request, "analysis/pareto.html", context | found)


def warm_up(plant: Plant) -> None:
    shown(plant, ParetoForm({}))


urlpatterns = [path("plants/<int:plant_id>/pareto/", pareto_page, name="pareto")]
