"""A family, or any machines, pooled and overlaid."""

from collections import Counter
from operator import attrgetter
from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from analysis.charts.family import _up_time_chart, mean_failures_chart, reliabilities_chart
from analysis.charts.paper import paper_chart
from analysis.studies.family import Member, compare, families_of
from analysis.studies.ledger import Ledger, Scope, build_ledger
from analysis.studies.life.words import beta_text
from analysis.views.choosing import equipment_choice
from analysis.views.drilldown import machine_url
from analysis.views.selection import PeriodForm
from equipment.columns import label_key
from equipment.history import History
from equipment.listing import equipment_listing
from equipment.models import Plant
from fmdsite._naming import named
from fmdsite.accounts.access import plant_view
from fmdsite.display import duration, number
from fmdsite.tables import _CODE, _NAME, NUMERIC, FigureColumn, Table

_FAMILIES_SHOWN = 20


class CompareForm(PeriodForm):
    """The machines compared are the family's, and those picked one by one."""

    family = forms.ChoiceField(label=_("Family"), required=False)
    machines = forms.MultipleChoiceField(
        label=_("Added machines"), required=False, widget=forms.CheckboxSelectMultiple
    )
    component = forms.ChoiceField(label=_("Component"), required=False)
    mode = forms.ChoiceField(label=_("Failure mode"), required=False)

    def __init__(self, request: HttpRequest, plant: Plant) -> None:
        listed, data = equipment_listing(plant).set_index("id"), request.GET.copy()
        codes, asked = listed["code"].rename(str), data.getlist("machines")
        key = label_key(data.get("add", ""))
        if added := plant.equipment.filter(key=key).first():
            asked, data["add"] = [*asked, str(added.pk)], ""
        picked = [pk for pk in dict.fromkeys(asked) if pk in codes]
        data.setlist("machines", picked)
        super().__init__(data)
        self.fields["add"] = equipment_choice(plant, label=_("Add a machine"), required=False)
        self.order_fields(["family", "add", "machines"])
        self.has_machines, self.families = not listed.empty, families_of(listed)
        members = self.families.get(request.GET.get("family", ""), [])
        self.history = History.of_plant(plant, [*members, *map(int, picked)])
        self._offer("family", [(name, name) for name in self.families], "—")
        self._offer(
            "machines", [(pk, named(codes[pk], listed.at[int(pk), "name"])) for pk in picked]
        )
        for name in ("component", "mode"):
            labels = {*self.history.rows[name].unique(), request.GET.get(name, "")} - {""}
            self._offer(name, [(label, label) for label in sorted(labels)], _("All"))

    def _offer(self, name: str, choices: list[tuple[str, str]], blank: Any = None) -> None:
        first = [("", blank)] if blank else []
        self.fields[name].choices = first + choices  # type: ignore[attr-defined]
        if not choices:
            del self.fields[name]

    def largest_families(self) -> list[tuple[str, int]]:
        sizes = Counter({name: len(members) for name, members in self.families.items()})
        return sizes.most_common(_FAMILIES_SHOWN)

    def ledger(self) -> Ledger:
        scope = Scope(self.data.get("component", ""), self.data.get("mode", ""))
        return build_ledger(self.history, self.period, scope)


class MemberTable(Table):
    code = tables.Column(
        _("Equipment"), linkify=lambda table, record: table.url_of(record), attrs=_CODE
    )
    name = tables.Column(_("Name"), attrs=_NAME)
    failures = FigureColumn(_("Failures"), number)
    mtbf = tables.Column("MTBF", attrs=NUMERIC)
    beta = FigureColumn(_("Its own β"), beta_text)
    relative = FigureColumn(_("Failures observed ÷ expected"), lambda x: number(x, 2))
    trend = tables.Column(_("Trend"))
    findings = tables.TemplateColumn(
        verbose_name=_("Caution"), template_name="analysis/cautions.html", orderable=False
    )

    def __init__(self, plant: Plant, members: list[Member]) -> None:
        empty = [name for name in ("name", "findings") if not any(map(attrgetter(name), members))]
        super().__init__(members, exclude=empty)
        self.plant = plant

    def url_of(self, member: Member) -> str:
        return machine_url(self.plant, member.id)

    def render_mtbf(self, record: Member) -> str:
        return duration(record.mtbf, record.unit)


@plant_view()
def compare_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = CompareForm(request, plant)
    context: dict[str, Any] = {"plant": plant, "form": form}
    if not form.history.machines.empty:
        study = compare(form.ledger())
        context |= {
            "study": study,
            "table": MemberTable(plant, study.members).paged(request),
            "up_times": _up_time_chart(study),
            "reliabilities": reliabilities_chart(study),
            "paper": study.pooled.estimate and paper_chart(study.pooled.estimate),
            "mean_failures": mean_failures_chart(study),
        }
    return render(request, "analysis/compare.html", context)


urlpatterns = [path("plants/<int:plant_id>/compare/", compare_page, name="compare")]
