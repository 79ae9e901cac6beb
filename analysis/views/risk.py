"""The plant's machines, ranked by what their next failures put at stake."""

from typing import Any

import django_tables2 as tables
import numpy as np
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, build_ledger, plant_ledger
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.policy.sentences import chance_text
from analysis.studies.risk import DEFAULT_DAYS, FleetRisk, fleet_risk, risk_findings
from analysis.studies.risk._pooled_words import (
    NOTABLE_WEAR,
    cost_text,
    count_text,
    hours_text,
    ranking_answer,
)
from analysis.studies.risk.fleet import keep_plant_risk
from analysis.views.selection import page_result
from equipment.history import History
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.caching import Topic, plant_stamp
from fmdsite.display import day, duration, number
from fmdsite.tables import _CODE, _NAME, NUMERIC, FigureColumn, Table

_OPTIONAL = ("name", "downtime", "cost", "recent", "last", "age", "remaining", "basis", "findings")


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
    code = tables.Column(_("Equipment"), linkify=lambda record: record["url"], attrs=_CODE)
    name = tables.Column(_("Name"), attrs=_NAME)
    chance = FigureColumn(_("Chance of failing"), chance_text)
    expected = FigureColumn(_("Failures expected"), count_text)
    downtime = FigureColumn(_("Downtime to expect"), hours_text)
    cost = tables.Column(_("Cost to expect"), attrs=NUMERIC, initial_sort_descending=True)
    recent = FigureColumn(_("Failures in the last 90 days"), number)
    last = FigureColumn(_("Last failure"), day)
    age = tables.Column(_("Present age"), attrs=NUMERIC)
    remaining = tables.Column(_("Mean time to the next failure"), attrs=NUMERIC)
    basis = tables.Column(_("Note"), default="")
    findings = tables.TemplateColumn(
        verbose_name=_("Caution"), template_name="analysis/cautions.html", orderable=False
    )

    def render_cost(self, value: float, record: dict[str, Any]) -> str:
        return cost_text(value, record["currency"])

    def render_age(self, value: float, record: dict[str, Any]) -> str:
        return duration(value, record["unit"])

    render_remaining = render_age


def ranking(plant: Plant, days: int) -> tuple[Answer, list[dict[str, Any]]]:
    def work() -> tuple[Answer, list[dict[str, Any]]]:
        ledger = plant_ledger(plant)
        found = fleet_risk(ledger, days)
        return ranking_answer(ledger, found), _lines(ledger, found)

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
    lists = [line["id"] for line in shown if not line["pooled"]]
    findings = cautions(plant, lists) if lists else {}
    query = f"view=risk&days={form.span}"
    for line in shown:
        tab = reverse("equipment_tab", args=[plant.pk, line["id"], "trend"])
        line |= {"url": f"{tab}?{query}", "findings": findings.get(line["id"]) or None}
    table.hide_empty_columns(*_OPTIONAL)
    context = {"plant": plant, "form": form, "answer": answer, "table": table, "days": form.span}
    return render(request, "analysis/risk.html", context)


def warm_up(plant: Plant) -> None:
    ranking(plant, DEFAULT_DAYS)
    keep_plant_risk(plant)


def _lines(ledger: Ledger, found: FleetRisk) -> list[dict[str, Any]]:
    described = ledger.machines[["code", "name", "unit", "by_month"]]
    machines = found.machines.join(described).assign(currency=ledger.history.currency)
    machines["gone"] = machines.index.isin(found.gone)
    machines.loc[machines["gone"], ["chance", "expected", "downtime", "cost"]] = np.nan
    machines = machines.sort_values("gone", kind="stable")
    machines["last"] = machines["last"].mask(machines["by_month"])
    notes = {
        str(_("No longer logged?")): machines["gone"],
        str(_("Rate of use unknown")): untimed_machines(machines["unit"]),
        str(_("No failure")): ~(machines["failures"] > 0) & ~(machines["remaining"] > 0),
        str(_("From its life law alone")): ~machines["pooled"],
        str(_("Wear counted")): machines["wear"] >= NOTABLE_WEAR,
    }
    machines["basis"] = np.select(list(notes.values()), list(notes), "")
    machines = machines.rename_axis("id").reset_index()
    return machines.astype(object).where(machines.notna(), None).to_dict("records")


urlpatterns = [path("plants/<int:plant_id>/risk/", risk, name="risk")]
