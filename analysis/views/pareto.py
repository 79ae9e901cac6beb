"""The Pareto (ABC) page."""

from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from analysis.charts import pareto as charts
from analysis.studies.pareto import GROUPINGS, MEASURES, Pareto, pareto
from analysis.views.drilldown import item_url, item_urls
from analysis.views.frames import FrameData
from analysis.views.selection import PeriodForm, plant_ledger
from equipment.models import Plant
from fmdsite import display
from fmdsite.accounts.access import plant_view
from fmdsite.tables import NUMERIC, FigureColumn, Table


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
        super().__init__(FrameData(study.items), exclude=["count"] * (study.measure == "count"))
        headings = {"label": GROUPINGS[study.by], "value": study.measure_label}
        for column in self.columns:
            column.column.verbose_name = (headings | {"count": study.counted}).get(
                column.name, column.column.verbose_name
            )

    def render_label(self, value: str) -> str:
        if self.study.by != "equipment":
            return value
        machines = self.study.ledger.machines
        machine = machines[machines["code"] == value]
        url = reverse("equipment_page", args=[self.plant.pk, machine.index[0]]) + self.query
        return format_html('<a href="{}">{}</a> {}', url, value, machine["name"].iloc[0])

    def render_zone(self, value: str) -> str:
        return format_html('<span class="zone zone-{0}">{0}</span>', value)

    def render_value(self, value: float) -> str:
        return self.study.shown(value)

    def render_rows(self, record: dict[str, Any]) -> str:
        url = item_url(self.plant, self.study, record["name"])
        return format_html('<a href="{}">{}</a>', url, _("See the rows"))


@plant_view()
def pareto_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = ParetoForm(request.GET.copy())
    ledger = plant_ledger(plant, form)
    study = pareto(ledger, form.chosen("by"), form.chosen("measure"), bool(form.chosen("work")))
    form.data["measure"] = study.measure  # type: ignore[index]
    links = item_urls(plant, study, charts.MOST_POINTS)
    table = ParetoTable(study, plant, form.query).paged(request)
    table.hide_empty_columns("mttr")
    context = {
        "plant": plant,
        "form": form,
        "query": form.query,
        "pareto": study,
        "bars": charts.bar_chart(study, links),
        "curve": charts.abc_curve(study),
        "jack_knife": charts.jack_knife_chart(study, links),
        "table": table,
    }
    return render(request, "analysis/pareto.html", context)


urlpatterns = [path("plants/<int:plant_id>/pareto/", pareto_page, name="pareto")]
