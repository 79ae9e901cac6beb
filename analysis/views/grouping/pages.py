"""Searching for a line's shared stops, following the search, and adopting its result."""

from itertools import islice
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from analysis.charts.grouping import convergence_chart, front_chart
from analysis.charts.plan import money_title
from analysis.models.plan import GroupingRun
from analysis.studies.grouping import running, wording
from analysis.studies.grouping.jobs import candidates_of, left_out
from analysis.studies.grouping.results import Result
from analysis.studies.plan import plant_plan
from analysis.views.grouping.forms import AdoptionForm, GroupingForm, LineForm
from analysis.views.plan import PLAN
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.jobs import job_state

MOST_JOBS = 100
_RUNS_LISTED = 10


@plant_view()
def grouping(request: HttpRequest, plant: Plant) -> HttpResponse:
    runs = plant.groupings.defer("result").order_by("-pk")
    line_form = LineForm(request.GET, plant, runs.first())
    line = line_form.line
    plan, name = plant_plan(plant, line.subtree_ids() if line else None), str(line or "")
    candidates = candidates_of(plan, most=MOST_JOBS + 1)
    last = runs.filter(line=name).first() or GroupingRun(plant=plant, line=name)
    posted = request.POST if request.method == "POST" else None
    form = GroupingForm(posted, last, candidates[:MOST_JOBS])
    if form.is_valid():
        running.start(form.run, plan)
        return redirect(form.run)
    context = {
        "plant": plant,
        "plan": plan,
        "line_form": line_form,
        "line": line,
        "form": form,
        "enough": len(candidates) > 1,
        "most": MOST_JOBS if len(candidates) > MOST_JOBS else None,
        "left_out": list(islice(left_out(plan), MOST_JOBS)),
        "runs": [(run, wording.terms_text(run)) for run in runs[:_RUNS_LISTED]],
    }
    return render(request, "analysis/plan/grouping.html", context)


@plant_view()
def grouping_run(request: HttpRequest, plant: Plant, run_id: int) -> HttpResponse:
    # The job first: once it is seen to have ended, its result is stored.
    job_id = plant.groupings.filter(pk=run_id).values_list("job_id", flat=True).first()
    state = job_state(job_id) if job_id else None
    if request.headers.get("HX-Request") and (state is None or state.finished):
        return HttpResponseClientRedirect(
            request.path if state else reverse("grouping", args=[plant.pk])
        )
    run = get_object_or_404(plant.groupings, pk=run_id)
    context = {"plant": plant, "run": run, "terms": wording.terms_text(run), "state": state}
    if run.result is None or request.headers.get("HX-Request"):
        return render(request, "analysis/plan/grouping_progress.html", context)
    result, point = Result.read(run.result), request.GET.get("point", "")
    reading = wording.reading_of(result, int(point[:4]) if point.isdecimal() else 0, plant.currency)
    form = AdoptionForm(request.POST if request.method == "POST" else None, plant)
    if reading and form.is_valid():
        running.adopt(run, reading.choice, request.user, **form.cleaned_data)
        messages.success(request, _("This grouping is now in the plan."))
        return redirect("plan_calendar", plant.pk)
    context |= {"form": form, "refusal": wording.refusal(result, plant.currency)}
    context |= _shown(run, reading) if reading else {}
    return render(request, "analysis/plan/grouping_result.html", context)


def _shown(run: GroupingRun, reading: wording.Reading) -> dict[str, Any]:
    result = reading.result
    links = [f"{run.get_absolute_url()}?point={at}" for at in range(len(result.choices))]
    title = money_title(_("Cost a year"), reading.currency)
    return {
        "reading": reading,
        "answer": reading.answer,
        "points": list(zip(links, result.choices, strict=True)),
        "convergence": convergence_chart(result.best_costs, result.median_costs, title),
        "front": front_chart(reading, links),
        "in_force": run.decisions.exists(),
    }


@plant_view()
@require_POST
def grouping_cancel(request: HttpRequest, plant: Plant, run_id: int) -> HttpResponse:
    if plant.groupings.filter(pk=run_id, result__isnull=True).delete()[0]:
        messages.success(request, _("The search was cancelled."))
    return redirect("grouping", plant.pk)


urlpatterns = [
    path(f"{PLAN}grouping/", grouping, name="grouping"),
    path(f"{PLAN}grouping/<int:run_id>/", grouping_run, name="grouping_run"),
    path(f"{PLAN}grouping/<int:run_id>/cancel/", grouping_cancel, name="grouping_cancel"),
]
