"""What is due, the month's calendar, and marking a job done."""

import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from analysis.models.plan import DoneJob
from analysis.studies.plan import agenda, plant_plan
from analysis.studies.plan.schedule import schedule_of
from analysis.studies.plan.wording import action
from analysis.views.plan import PLAN, ROWS
from equipment.forms.intervention import _name_units
from equipment.history import History
from equipment.kinds import Kind
from equipment.models import Intervention, Plant
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.display import day
from fmdsite.forms import DayField, form_field

_MONTHS_AHEAD = 24
_HELD = _("Marked done in the plan, ahead of the rest of the history.")


def _month(request: HttpRequest, today: datetime.date) -> dict[str, Any]:
    """The month that is `?months=` from this one, and the numbers of its neighbours."""
    asked = request.GET.get("months", "")
    ahead = min(int(asked[:3]), _MONTHS_AHEAD) if asked.isdecimal() else 0
    year, month = divmod(12 * today.year + today.month - 1 + ahead, 12)
    return {
        "first": datetime.date(year, month + 1, 1),
        "before": str(ahead - 1) if ahead else "",
        "after": str(ahead + 1) if ahead < _MONTHS_AHEAD else "",
    }


@plant_view()
def plan_calendar(request: HttpRequest, plant: Plant) -> HttpResponse:
    plan, today = plant_plan(plant), plant.now().date()
    jobs, month = schedule_of(plan), _month(request, today)
    page = Paginator(jobs, ROWS).get_page(request.GET.get("page"))
    context = {
        "plant": plant,
        "plan": plan,
        "answer": agenda.due_answer(plan, jobs, today),
        "page": page,
        "rows": [
            (job, agenda.due_at(job), action(job.line), agenda.counted_from(job)) for job in page
        ],
        "today": today,
        "month": month,
        "weeks": agenda.month_of(jobs, plant, month["first"]),
    }
    return render(request, "analysis/plan/calendar.html", context)


class DoneForm(forms.ModelForm):
    done_on = DayField(label=_("Done on"))
    held = forms.BooleanField(
        label=_("Move the due date, but leave this job out of the statistics"),
        initial=True,
        required=False,
    )
    field_order = ["done_on"]

    class Meta:
        model = Intervention
        fields = ["downtime", "labour_hours", "total_cost", "meter", "work_order", "description"]
        help_texts = {"total_cost": _("Without lost production."), "downtime": ""}
        widgets = {"work_order": forms.TextInput, "description": forms.TextInput}
        formfield_callback = form_field

    def __init__(self, data: Any, row: Intervention, history: History) -> None:
        self.today = row.plant.now().date()
        super().__init__(data, instance=row, initial={"done_on": self.today})
        _name_units(self, row.equipment)
        row.start = datetime.datetime.combine(self.today, datetime.time())
        if agenda.is_stale(history, self.today):
            self.fields["held"].help_text = _(
                "The history ends on %(day)s. Counting this job would tell the analysis that no "
                "machine has failed since then."
            ) % {"day": day(history.last)}
        else:
            del self.fields["held"]

    def clean_done_on(self) -> datetime.date:
        date, row = self.cleaned_data["done_on"], self.instance
        if date > self.today:
            raise ValidationError(_("This date is still to come. Mark the job once it is done."))
        row.start = datetime.datetime.combine(date, datetime.time())
        that_day = {"start__gte": row.start, "start__lt": row.start + datetime.timedelta(days=1)}
        if row.equipment.interventions.filter(kind=row.kind, **that_day).exists():
            raise ValidationError(_("This job is already recorded on that day."))
        return date

    def record(self) -> None:
        self.instance.excluded_reason = str(_HELD) if self.cleaned_data.get("held") else ""
        DoneJob.objects.create(intervention=self.save(), equipment=self.instance.equipment)


@plant_view(Role.EDITOR)
def plan_done(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    plan, back = plant_plan(plant, [equipment.pk]), reverse("plan_calendar", args=[plant.pk])
    jobs, named = schedule_of(plan), {"code": equipment.code}
    if not jobs:
        messages.warning(request, _("%(code)s has no decided job in the plan.") % named)
        return redirect(back)
    row = Intervention(plant=plant, equipment=equipment, kind=jobs[0].steps[0].kind)
    form = DoneForm(request.POST if request.method == "POST" else None, row, plan.ledger.history)
    if form.is_bound:
        with transaction.atomic():
            if form.is_valid():
                form.record()
                messages.success(request, _("The job on %(code)s is now in the history.") % named)
                return redirect(back)
    title = f"{equipment} – {Kind(row.kind).label}"
    return render(request, "analysis/plan/done.html", {"form": form, "title": title, "back": back})


urlpatterns = [
    path(f"{PLAN}calendar/", plan_calendar, name="plan_calendar"),
    path(f"{PLAN}calendar/done/<int:equipment_id>/", plan_done, name="plan_done"),
]
