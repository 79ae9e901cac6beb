"""A family, or any machines, pooled and overlaid."""

from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from analysis.charts.family import mean_failures_chart, reliabilities_chart
from analysis.charts.paper import paper_chart
from analysis.studies.family import Member, compare, families_of
from analysis.studies.ledger import Ledger, Scope, build_ledger
from analysis.studies.life.words import beta_text
from analysis.views.selection import PeriodForm
from equipment.history import History
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.display import duration, number
from fmdsite.tables import NUMERIC, FigureColumn, Table


class CompareForm(PeriodForm):
    """The machines compared are the family's, and those picked one by one."""

    family = forms.ChoiceField(label=_("Family"), required=False)
    add = forms.ChoiceField(label=_("Add a machine"), required=False)
    machines = forms.MultipleChoiceField(
        label=_("Added machines"), required=False, widget=forms.CheckboxSelectMultiple
    )
    component = forms.ChoiceField(label=_("Component"), required=False)
    mode = forms.ChoiceField(label=_("Failure mode"), required=False)
    field_order = ["family", "add", "machines"]

    def __init__(self, request: HttpRequest, history: History) -> None:
        codes = {str(pk): code for pk, code in history.machines["code"].items()}
        data = request.GET.copy()
        asked = dict.fromkeys([*data.getlist("machines"), *data.pop("add", [])])
        picked = [pk for pk in asked if pk in codes]
        data.setlist("machines", picked)
        super().__init__(data)
        self.families = families_of(history.machines)
        members = self.families.get(request.GET.get("family", ""), [])
        self.history = history.only([*members, *map(int, picked)])
        self._offer("family", [(name, name) for name in self.families], "—")
        self._offer("add", list(codes.items()), "—")
        self._offer("machines", [(pk, codes[pk]) for pk in picked])
        for name in ("component", "mode"):
            labels = {*self.history.rows[name].unique(), request.GET.get(name, "")} - {""}
            self._offer(name, [(label, label) for label in sorted(labels)], _("All"))

    def _offer(self, name: str, choices: list[tuple[str, str]], blank: Any = None) -> None:
        first = [("", blank)] if blank else []
        self.fields[name].choices = first + choices  # type: ignore[attr-defined]
        if not choices:
            del self.fields[name]

    def ledger(self) -> Ledger:
        scope = Scope(self.data.get("component", ""), self.data.get("mode", ""))
        return build_ledger(self.history, self.period, scope)


class MemberTable(Table):
    code = tables.Column(_("Equipment"), linkify=lambda table, record: table.url_of(record))
    failures = FigureColumn(_("Failures"), number)
    mtbf = tables.Column("MTBF", attrs=NUMERIC)
    beta = FigureColumn(_("Its own β"), beta_text)
    relative = FigureColumn(_("Failures ÷ those expected if alike"), lambda x: number(x, 2))
    trend = tables.Column(_("Trend"))
    findings = tables.TemplateColumn(
        verbose_name=_("Caution"), template_name="analysis/cautions.html", orderable=False
    )

    class Meta(Table.Meta):
        pass

    def __init__(self, plant: Plant, members: list[Member]) -> None:
        super().__init__(members)
        self.plant = plant

    def url_of(self, member: Member) -> str:
        return reverse("equipment_page", args=[self.plant.pk, member.id])

    def render_mtbf(self, record: Member) -> str:
        return duration(record.mtbf, record.unit)


@plant_view()
def compare_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = CompareForm(request, History.of_plant(plant))
    context: dict[str, Any] = {"form": form}
    if not form.history.machines.empty:
        study = compare(form.ledger())
        context |= {
            "study": study,
            "table": MemberTable(plant, study.members).paged(request),
            "reliabilities": reliabilities_chart(study),
            "paper": study.pooled.estimate and paper_chart(study.pooled.estimate),
            "mean_failures": mean_failures_chart(study),
        }
    return render(request, "analysis/compare.html", context)


urlpatterns = [path("plants/<int:plant_id>/compare/", compare_page, name="compare")]
