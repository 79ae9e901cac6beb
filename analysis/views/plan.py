"""The advice on whole machines, ranked, and its exports."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from analysis.studies.plan import plant_plan
from analysis.studies.plan.agenda import as_icalendar
from analysis.studies.plan.deciding import accept_all, in_doubt
from analysis.studies.plan.schedule import schedule_of
from analysis.studies.plan.tables import plan_sheet
from analysis.views._lagging import lagging
from analysis.views.plan_sheet import plan_shown
from equipment.models import Plant
from fmdsite._later import can_wait, waiting_page
from fmdsite._naming import named_list
from fmdsite.accounts.access import plant_view
from fmdsite.display import number
from fmdsite.downloads import file_response
from fmdsite.spreadsheets import FORMS, table_response

PLAN = "plants/<int:plant_id>/plan/"
ROWS = 50
_MOST_MACHINES, _MOST_ROWS = 10_000, 200_000


@plant_view()
@lagging
def plan_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    shown = plan_shown(plant)
    context = {
        "plant": plant,
        "rows": Paginator(shown["advised"], ROWS).get_page(request.GET.get("page")),
        "lacking": Paginator(shown["lacking"], ROWS).get_page(request.GET.get("lacking")),
    }
    return render(request, "analysis/plan/ranking.html", shown | context)


@plant_view()
@require_POST
def plan_accept(request: HttpRequest, plant: Plant) -> HttpResponse:
    plan = plant_plan(plant)
    count = accept_all(plan, request.user)
    messages.success(
        request,
        ngettext(
            "The advice is accepted for %(count)s machine.",
            "The advice is accepted for %(count)s machines.",
            count,
        )
        % {"count": number(count)},
    )
    if doubted := [line for line in plan.undecided if in_doubt(plan, line)]:
        left = _(
            "The advice for %(codes)s is in doubt, and was not accepted. Decide machine by machine."
        )
        messages.warning(request, left % {"codes": named_list(doubted)})
    return redirect("plan_advice", plant.pk)


@plant_view()
def plan_export(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    form, name = request.GET.get("form", "xlsx"), f"plan-{slugify(plant.name, allow_unicode=True)}"
    if form not in (*FORMS, "ics"):
        raise Http404
    if can_wait(request) and _is_long_to_export(plant):
        return waiting_page(request, _("Plan"))
    if form in FORMS:
        return table_response(name, form, *plan_sheet(plant_plan(plant)))
    jobs = schedule_of(plant_plan(plant))
    if not jobs:
        messages.warning(request, _("There is no date to export yet. Decide on a job first."))
        return redirect("plan_advice", plant.pk)
    return file_response(as_icalendar(jobs, plant), name, "ics")


def _is_long_to_export(plant: Plant) -> bool:
    """The advice may have to be worked out again, from all the rows."""
    rows = plant.interventions.order_by()[_MOST_ROWS:]
    return plant.equipment.count() > _MOST_MACHINES or rows.exists()


urlpatterns = [
    path(f"{PLAN}advice/", plan_page, name="plan_advice"),
    path(f"{PLAN}accept/", plan_accept, name="plan_accept"),
    path(f"{PLAN}export/", plan_export, name="plan_export"),
]
