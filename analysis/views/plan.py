"""The plant's ranked plan, and its exports."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analysis.charts.plan import MOST_BARS, savings_chart
from analysis.studies.plan import Line, plant_plan, wording
from analysis.studies.plan.agenda import as_icalendar
from analysis.studies.plan.deciding import accept_all
from analysis.studies.plan.schedule import schedule_of
from analysis.studies.plan.tables import plan_sheet
from analysis.studies.policy.sentences import chance_text, rough
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.display import UNKNOWN
from fmdsite.spreadsheets import FORMS, table_response

PLAN = "plants/<int:plant_id>/plan/"
ROWS = 50


def shown(line: Line, plant: Plant) -> dict[str, Any]:
    """A line as its table row reads."""
    yearly, decision = line.yearly, line.decision
    spread = yearly and yearly.saving_low is not None
    ends = (yearly.saving_low, yearly.saving_high) if yearly and spread else ()
    large = yearly and (yearly.cost or 0) >= 1000

    def amount_text(amount: float | None) -> str:
        return rough(round(amount) if amount and large else amount)

    return {
        "line": line,
        "action": wording.action(line),
        "saving": amount_text(line.saving) if line.period else UNKNOWN,
        "range": " … ".join(map(amount_text, ends)),
        "chance": chance_text(yearly.chance) if yearly and yearly.chance is not None else UNKNOWN,
        "on_today": amount_text(line.saving_on_today) if line.period or line.case.today else "",
        "cost": amount_text(yearly.cost if yearly else None),
        "lack": "" if line.found.advice else wording.lack(line),
        "decided_on": decision and wording.decided_on(decision, plant),
    }


@plant_view()
def plan_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    plan = plant_plan(plant)
    page = Paginator(plan.lines, ROWS).get_page(request.GET.get("page"))
    lacking = Paginator(plan.lacking, ROWS).get_page(request.GET.get("lacking"))
    jobs = [line for line in plan.priced if line.period][:MOST_BARS]
    links = [reverse("plan_decision", args=[plant.pk, line.id]) for line in jobs]
    totals = (plan.saving, plan.saving_on_today, plan.cost)
    context = {
        "plant": plant,
        "plan": plan,
        "answer": wording.answer_of(plan),
        "savings": savings_chart(plan, links),
        "page": page,
        "rows": [shown(line, plant) | {"doubt": wording.doubt_text(plan, line)} for line in page],
        "totals": [rough(total) for total in totals],
        "with_today": any(line.case.today for line in plan.lines),
        "lacking_page": lacking,
        "lacking": [shown(line, plant) for line in lacking],
    }
    return render(request, "analysis/plan/ranking.html", context)


@plant_view()
@require_POST
def plan_accept(request: HttpRequest, plant: Plant) -> HttpResponse:
    lines = plant_plan(plant).undecided
    accept_all(lines, request.user)
    messages.success(request, _("Advice accepted. Machines: %(count)s.") % {"count": len(lines)})
    return redirect("plan", plant.pk)


@plant_view()
def plan_export(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    form, name = request.GET.get("form", "xlsx"), f"plan-{slugify(plant.name, allow_unicode=True)}"
    if form in FORMS:
        return table_response(name, form, *plan_sheet(plant_plan(plant)))
    if form != "ics":
        raise Http404
    jobs = schedule_of(plant_plan(plant))
    if not jobs:
        messages.warning(request, _("There is no date to export yet. Decide on a job first."))
        return redirect("plan", plant.pk)
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.ics")}
    return HttpResponse(as_icalendar(jobs, plant), "text/calendar; charset=utf-8", headers=headers)


urlpatterns = [
    path(PLAN, plan_page, name="plan"),
    path(f"{PLAN}accept/", plan_accept, name="plan_accept"),
    path(f"{PLAN}export/", plan_export, name="plan_export"),
]
