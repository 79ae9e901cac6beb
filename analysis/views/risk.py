"""The plant's machines, ranked by their chance of failing soon."""

from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.ledger import build_ledger, plant_ledger
from analysis.studies.policy.sentences import chance_text
from analysis.studies.risk import DEFAULT_DAYS, Outlook, fleet_outlooks, plant_risk, risk_findings
from analysis.studies.risk.words import BASIS_NAMES
from analysis.views.selection import page_result
from equipment.history import History
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.caching import Topic, plant_stamp
from fmdsite.display import duration, known
from fmdsite.tables import NUMERIC, FigureColumn, Table


class SpanForm(forms.Form):
    """A span that cannot be read is shown with its error, and the default one is used."""

    days = forms.IntegerField(
        label=_("Look ahead (days)"),
        required=False,
        min_value=1,
        max_value=3650,
        widget=forms.NumberInput(attrs={"placeholder": DEFAULT_DAYS}),
    )

    @property
    def span(self) -> int:
        self.is_valid()
        return self.cleaned_data.get("days") or DEFAULT_DAYS


class RiskTable(Table):
    code = tables.Column(_("Equipment"), linkify=lambda record: record["url"])
    name = tables.Column(_("Name"))
    chance = FigureColumn(_("Chance of failing"), chance_text)
    age = tables.Column(_("Present age"), attrs=NUMERIC)
    remaining = tables.Column(_("Mean remaining life"), attrs=NUMERIC)
    mdt = FigureColumn(_("Downtime of a failure"), duration)
    basis = tables.Column(_("Based on"))
    findings = tables.TemplateColumn(
        verbose_name=_("Caution"), template_name="analysis/cautions.html", orderable=False
    )

    def render_age(self, value: float, record: dict[str, Any]) -> str:
        return duration(value, record["unit"])

    render_remaining = render_age


def ranking(plant: Plant, days: int) -> tuple[Answer, list[dict[str, Any]]]:
    def work() -> tuple[Answer, list[dict[str, Any]]]:
        ledger = plant_ledger(plant)
        outlooks = fleet_outlooks(ledger, days)
        return plant_risk(ledger, outlooks, days), [_line(one) for one in outlooks]

    today = plant.now().date()  # the answer says how old the history is
    return page_result(plant, ("risk", days), work, plant_stamp(plant, Topic.CHOICES), today)


def cautions(plant: Plant, machines: list[int]) -> dict[int, list[Finding]]:
    def work() -> dict[int, list[Finding]]:
        return risk_findings(build_ledger(History.of_plant(plant, machines)))

    return page_result(plant, ("cautions", machines), work, plant_stamp(plant, Topic.CHOICES))


@plant_view()
def risk(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = SpanForm(request.GET)
    answer, lines = ranking(plant, form.span)
    table = RiskTable([dict(line) for line in lines]).paged(request)
    shown = [row.record for row in table.page]
    findings = cautions(plant, [line["id"] for line in shown])
    query = f"view=risk&days={form.span}"
    for line in shown:
        tab = reverse("equipment_tab", args=[plant.pk, line["id"], "trend"])
        line |= {"url": f"{tab}?{query}", "findings": findings.get(line["id"], [])}
    table.hide_empty_columns("name", "age", "mdt")
    context = {"plant": plant, "form": form, "answer": answer, "table": table}
    return render(request, "analysis/risk.html", context)


def warm_up(plant: Plant) -> None:
    ranking(plant, DEFAULT_DAYS)


def _line(outlook: Outlook) -> dict[str, Any]:
    machine = outlook.machine
    return {
        "id": machine.Index,
        **{name: getattr(machine, name) for name in ("code", "name", "unit")},
        "mdt": known(machine.mdt),
        **{name: getattr(outlook, name) for name in ("chance", "age", "remaining")},
        "basis": str(BASIS_NAMES[outlook.basis]),
    }


urlpatterns = [path("plants/<int:plant_id>/risk/", risk, name="risk")]
