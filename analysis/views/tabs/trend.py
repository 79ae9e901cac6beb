"""The Trend and risk tab: five questions, of which only the one asked is computed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from analysis.charts.no_law import bathtub_chart, kaplan_meier_chart, ttt_chart
from analysis.charts.trend import change_chart, cumulative_chart, gaps_chart
from analysis.studies.ledger import Machine
from analysis.studies.life import choices_of, life_of
from analysis.studies.no_law import no_law_of
from analysis.studies.repairable.change import before_and_after, is_dated
from analysis.studies.repairable.course import course_of
from analysis.studies.repairable.repair_quality import repair_quality_of
from analysis.studies.risk import law_risk, machine_risk
from analysis.views.risk import SpanForm
from analysis.views.tabs import Context, Tab
from equipment.columns import HOURS_PER_UNIT
from equipment.models import Equipment
from fmdsite.display import is_known, unit_symbol
from fmdsite.forms import DayField, NumberField


class ChangeForm(forms.Form):
    changed = DayField(label=_("Date of the change"), required=False)


class NowForm(SpanForm):
    """Asks for the present age where the machine has a law, and its record gives no age."""

    def __init__(self, request: HttpRequest, machine: Machine) -> None:
        super().__init__(request.GET)
        self.unit = machine.unit
        if not is_known(machine.figures.age) and life_of(machine).law:
            label = gettext("Present age (%(unit)s)") % {"unit": unit_symbol(self.unit)}
            field = NumberField(label=label, required=False, min_value=0, max_value=1e9)
            self.fields["present_age"] = field

    @property
    def age(self) -> float | None:
        self.is_valid()
        age = self.cleaned_data.get("present_age")
        return None if age is None else age * HOURS_PER_UNIT[self.unit]


def _course(request: HttpRequest, machine: Machine) -> Context:
    study = course_of(machine)
    return {"answer": study.answer, "charts": [cumulative_chart(study), gaps_chart(study)]}


def _now(request: HttpRequest, machine: Machine) -> Context:
    form = NowForm(request, machine)
    answer, by_law = machine_risk(machine, form.span, form.age), None
    if life_of(machine).law and (alone := law_risk(machine, form.span, form.age)) != answer:
        of_law = [one for one in alone.findings if one.code != "old_history"]
        by_law = replace(alone, findings=of_law)
    return {
        "answer": answer,
        "form": form,
        "days": form.span,
        "by_law": by_law,
    }


def _no_law(request: HttpRequest, machine: Machine) -> Context:
    study = no_law_of(machine)
    charts = [kaplan_meier_chart(study), ttt_chart(study)]
    return {"answer": study.answer, "charts": charts, "wide_chart": bathtub_chart(study)}


def _repair_quality(request: HttpRequest, machine: Machine) -> Context:
    return {"answer": repair_quality_of(machine)}


def _change(request: HttpRequest, machine: Machine) -> Context:
    form = ChangeForm(request.GET)
    study = before_and_after(machine, form.cleaned_data["changed"] if form.is_valid() else None)
    asked = form if is_dated(machine) else None
    return {"answer": study.answer, "form": asked, "wide_chart": change_chart(study)}


@dataclass(frozen=True)
class Question:
    """`slug` names it in the URL, and is also that of its Help topic."""

    slug: str
    label: Any
    view: Callable[[HttpRequest, Machine], Context]


QUESTIONS = (
    Question("trend", _("Is it getting worse?"), _course),
    Question("risk", _("Risk now"), _now),
    Question("ttt", _("No law assumed"), _no_law),
    Question("repair-quality", _("Repair quality"), _repair_quality),
    Question("before-after", _("Did our change help?"), _change),
)


def trend(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    # A law that was typed in the Calculator has no lives: only its risk can be asked.
    typed = choices_of(machine.ledger)[machine.id].typed_law
    questions = [one for one in QUESTIONS if one.view is _now or not typed]
    asked = next((one for one in questions if one.slug == request.GET.get("view")), questions[0])
    context = asked.view(request, machine)
    own = context["form"].fields if context.get("form") else ()
    carried = {name: value for name, value in request.GET.items() if name not in own}
    return context | {"questions": questions, "question": asked, "carried": carried}


TAB = Tab("trend", _("Trend and risk"), 30, trend)
