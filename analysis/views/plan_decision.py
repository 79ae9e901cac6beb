"""Deciding one machine's interval."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from analysis.models.plan import Decision, DecisionKind
from analysis.studies.ledger import build_ledger
from analysis.studies.plan import Line, line_of
from analysis.studies.plan.deciding import decide_on, roundings
from analysis.studies.plan.wording import advice_answer, move_text
from analysis.views.plan import PLAN
from analysis.views.plan_sheet import row_of
from equipment._usage import Usage
from equipment.history import History
from equipment.models import Equipment, Plant
from equipment.models.fields import LARGEST_AMOUNT
from fmdsite._naming import named
from fmdsite.accounts.access import plant_view
from fmdsite.audit.trail import changes_url
from fmdsite.display import unit_symbol
from fmdsite.forms import NumberField

_SHORTEST_HOURS, _LONGEST_DAYS = 1, 36_525


def _seen(line: Line, decision: Decision | None) -> str:
    """Changes when the advice does, or when someone decides."""
    when = decision.decided_at.timestamp() if decision else 0
    return f"{line.advised_policy} {line.found.period or 0:.3g} {when}"


class DecisionForm(forms.Form):
    choice = forms.ChoiceField(label=_("Decision"), widget=forms.RadioSelect)
    interval = NumberField(label=_("Other interval"), required=False)
    unit = forms.ChoiceField(
        label=_("Counted in"), choices=[("d", _("calendar days")), ("h", _("running hours"))]
    )
    reason = forms.CharField(
        label=_("Why"),
        help_text=_("Needed if you depart from the advice."),
        widget=forms.Textarea({"rows": 2}),
        max_length=2000,
        required=False,
    )

    def __init__(self, data: Any, line: Line) -> None:
        first = DecisionKind.ACCEPTED if line.found.advice else DecisionKind.OVERRIDDEN
        super().__init__(data, initial={"choice": first.value})
        self.line = line
        if isinstance(unit := line.case.unit, Usage):
            counted = [(str(unit), unit_symbol(unit))]
            self.fields["unit"].choices = counted  # type: ignore[attr-defined]
        # By the value that is posted: its label, and the kind and the period that it stands for.
        self.options: dict[str, tuple[Any, str, float | None]] = {}
        if line.found.advice:
            self._offer(_("Accept the advice"), DecisionKind.ACCEPTED, line.found.planned_period)
        for one in roundings(line):
            label = _("Round to %(interval)s") % {"interval": one.label}
            label += f" – {one.effect}" if one.effect else ""
            self._offer(label, DecisionKind.ROUNDED, one.period, f"{one.period:.6g}")
        if line.found.period or not line.found.advice:
            self._offer(_("No fixed replacement"), DecisionKind.NO_JOB, None)
        self._offer(_("Another interval, typed below"), DecisionKind.OVERRIDDEN, None)
        choices = [(value, option[0]) for value, option in self.options.items()]
        self.fields["choice"].choices = choices  # type: ignore[attr-defined]

    def _offer(self, label: Any, kind: DecisionKind, period: float | None, value: str = "") -> None:
        self.options[value or kind.value] = label, kind.value, period

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors:
            return values
        _label, kind, period = self.options[values["choice"]]
        if kind == DecisionKind.OVERRIDDEN:
            period = self._typed_period()
        elif values["interval"] is not None:
            self.add_error("interval", _("Choose “Another interval” above, or empty this field."))
        departs = kind in (DecisionKind.OVERRIDDEN, DecisionKind.NO_JOB)
        if departs and not values["reason"]:
            self.add_error("reason", _("Say why, for whoever reads the plan next year."))
        return values | {"kind": kind, "period": period}

    def _typed_period(self) -> float:
        day, unit = self.line.case.hours_a_day, self.line.case.unit
        if isinstance(unit, Usage):
            count = self.cleaned_data["interval"] or 0
            if not 1 <= count < LARGEST_AMOUNT:
                self.add_error("interval", _("Give an interval of 1 or more."))
            return count * unit.hours
        hours = (self.cleaned_data["interval"] or 0) * (
            day if self.cleaned_data["unit"] == "d" else 1
        )
        if not _SHORTEST_HOURS <= hours <= _LONGEST_DAYS * day:
            self.add_error("interval", _("Give an interval between one hour and a hundred years."))
        return hours


@plant_view()
def plan_decision(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    if "withdraw" in request.POST:
        for decision in Decision.objects.filter(equipment=equipment):
            decision.delete()
        name = named(equipment.code, equipment.name)
        messages.success(request, _("Decision withdrawn: %(code)s.") % {"code": name})
        return redirect("plan_advice", plant.pk)
    machine = build_ledger(History.of_plant(plant, [equipment.pk])).machine(equipment.pk)
    line = line_of(machine)
    form = DecisionForm(request.POST if request.method == "POST" else None, line)
    if form.is_valid() and _saved(request, form, line):
        messages.success(request, _("Saved: %(what)s.") % {"what": equipment.decision})
        return redirect("plan_advice", plant.pk)
    context = {
        "plant": plant,
        "equipment": equipment,
        "answer": advice_answer(line, machine),
        "row": row_of(line, plant),
        "move": move_text(line),
        "form": form,
        "seen": _seen(line, line.decision),
        "trail": line.decision and changes_url(line.decision),
    }
    return render(request, "analysis/plan/decision.html", context)


@transaction.atomic
def _saved(request: HttpRequest, form: DecisionForm, line: Line) -> bool:
    Equipment.objects.select_for_update().filter(pk=line.id).first()
    if request.POST.get("seen") != _seen(line, Decision.objects.filter(equipment=line.id).first()):
        message = _(
            "Not saved yet: the advice changed, or someone else decided, while this page was open. "
            "Read the page again, then save."
        )
        form.add_error(None, message)
        return False
    values = form.cleaned_data
    decide_on(line, request.user, values["kind"], values["period"], values["reason"])
    return True


urlpatterns = [path(f"{PLAN}<int:equipment_id>/", plan_decision, name="plan_decision")]
