"""The plant's systems, and the pages of one."""

import json
from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_htmx.http import HttpResponseClientRefresh

from analysis.charts.block_diagram import block_diagram
from analysis.charts.state_graph import state_graph
from analysis.charts.system import system_availability_chart, system_reliability_chart
from analysis.models.system import System
from analysis.studies.systems import exchange, simulating, tables
from analysis.studies.systems.comparison import simulation_answer
from analysis.studies.systems.document import MOST_BYTES, REGIMES, UnusableSystemError, regimes_in
from analysis.studies.systems.study import SystemStudy, study_of
from analysis.studies.systems.wording import answer_of, verdict
from analysis.views.diagrams import svg_response
from equipment.models import Plant
from equipment.views.editing import delete
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.audit.trail import changes_url
from fmdsite.downloads import file_response
from fmdsite.forms import NumberField
from fmdsite.jobs import job_state

SYSTEMS = "plants/<int:plant_id>/systems/"
SYSTEM = f"{SYSTEMS}<int:system_id>/"
Context = dict[str, Any]


class SystemFileForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("A system's JSON file"), widget=forms.FileInput({"accept": ".json"})
    )


def _between(name: str) -> Any:
    return dict(zip(("min_value", "max_value"), simulating.LIMITS[name], strict=True))


class SimulationForm(forms.Form):
    runs = forms.IntegerField(label=gettext_lazy("Number of runs"), **_between("runs"))
    years = NumberField(label=gettext_lazy("Years in each run"), **_between("years"))
    seed = forms.IntegerField(label=gettext_lazy("Seed"), **_between("seed"))


@plant_view()
def system_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    sent = request.method == "POST"
    form = SystemFileForm(request.POST, request.FILES) if sent else SystemFileForm()
    refusals: tuple[str, ...] = ()
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            return redirect(exchange.import_system(plant, file.read(MOST_BYTES + 1), file.name))
        except UnusableSystemError as error:
            refusals = error.args
    context = {"plant": plant, "systems": plant.systems.all(), "form": form, "refusals": refusals}
    return render(request, "analysis/systems/list.html", context)


@plant_view()
def system_verdict(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponse:
    """One line of the list, which would be slow if it solved every system before opening."""
    try:
        text = verdict(study_of(get_object_or_404(plant.systems, pk=system_id)))
    except UnusableSystemError as error:
        text = error.args[0]
    return render(request, "analysis/systems/verdict.html", {"verdict": text})


def _page(
    request: HttpRequest,
    system: System,
    template: str,
    shown: Callable[[SystemStudy], Context],
) -> HttpResponse:
    """A system can stop being usable: one of its machines may have been renamed or deleted."""
    study = study_of(system, request.GET.get("regime", ""))
    context = {
        "plant": system.plant,
        "system": system,
        "regime": study.regime,
        "regimes": [(regime, REGIMES[regime]) for regime in regimes_in(system.series)],
        "changes_url": changes_url(system),
    }
    try:
        context |= shown(study)
    except UnusableSystemError as error:
        context["refusals"] = error.args
    return render(request, f"analysis/systems/{template}.html", context)


@plant_view()
def system_page(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponse:
    def shown(study: SystemStudy) -> Context:
        return {
            "answer": answer_of(study),
            "diagram": block_diagram(study.solution.series),
            "svg_url": f"{reverse('system_diagram', args=[plant.pk, system_id])}"
            f"?regime={study.regime}",
            "ranking": tables.ranking_table(study),
            "what_ifs": tables.what_if_table(study),
            "compared": tables.regimes_table(study),
            "charts": [system_availability_chart(study), system_reliability_chart(study)],
            "units": tables.units_table(study.reading.origins),
        }

    return _page(request, get_object_or_404(plant.systems, pk=system_id), "results", shown)


@plant_view()
def system_states(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponse:
    def shown(study: SystemStudy) -> Context:
        asked, series = request.GET.get("group"), study.solution.series
        at = next((at for at in range(len(series)) if str(at) == asked), study.ranking[0].at)
        chain = study.solution.chains[at]
        return {
            "groups": list(enumerate(series)),
            "chosen": at,
            "diagram": chain and state_graph(chain),
            "states": chain and tables.states_table(chain),
        }

    return _page(request, get_object_or_404(plant.systems, pk=system_id), "states", shown)


@plant_view()
def system_simulation(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponse:
    system = get_object_or_404(plant.systems, pk=system_id)
    form = SimulationForm(request.POST) if request.method == "POST" else None
    if form and form.is_valid():
        try:
            study = study_of(system, request.GET.get("regime", ""))
            simulating.start_simulation(system, study, **form.cleaned_data)
            return redirect(request.get_full_path())
        except UnusableSystemError as error:
            messages.error(request, str(error))
    return _page(request, system, "simulation", lambda study: _simulation(system, study, form))


def _simulation(system: System, study: SystemStudy, form: SimulationForm | None) -> Context:
    runs = system.simulations.filter(regime=study.regime)
    # The job first: once it is seen to have ended, its result is stored.
    job_id = runs.values_list("job_id", flat=True).first()
    state, run = job_state(job_id) if job_id else None, runs.first()
    found = simulating.result_of(run, study)
    terms = {name: getattr(run, name, usual) for name, usual in simulating.USUAL.items()}
    return {
        "form": form or SimulationForm(initial=terms),
        "run": run,
        "state": state,
        "answer": found and simulation_answer(study, found),
        "units": tables.units_table(study.with_laws.origins, laws=True),
    }


@plant_view()
def system_progress(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponse:
    system = get_object_or_404(plant.systems, pk=system_id)
    run = next(
        (one for one in system.simulations.all() if one.regime == request.GET.get("regime")), None
    )
    state = job_state(run.job_id) if run else None
    if run is None or state is None or state.finished:
        return HttpResponseClientRefresh()
    context = {"plant": plant, "system": system, "regime": run.regime, "state": state}
    return render(request, "analysis/systems/progress.html", context)


@plant_view()
def system_export(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponseBase:
    system = get_object_or_404(plant.systems, pk=system_id)
    content = json.dumps(exchange.exported(system), ensure_ascii=False, indent=1)
    return file_response(content.encode(), system.name, "json")


@plant_view()
def system_diagram(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponseBase:
    system = get_object_or_404(plant.systems, pk=system_id)
    diagram = block_diagram(study_of(system, request.GET.get("regime", "")).reading.series)
    if diagram is None:
        raise Http404
    return svg_response(diagram, system.name)


@plant_view(Role.EDITOR)
def system_delete(request: HttpRequest, plant: Plant, system_id: int) -> HttpResponse:
    system = get_object_or_404(plant.systems, pk=system_id)
    remark = _("Its machines and their history are kept.")
    then = reverse("system_list", args=[plant.pk])
    return delete(request, system, back=system.get_absolute_url(), then=then, remark=remark)


urlpatterns = [
    path(SYSTEMS, system_list, name="system_list"),
    path(SYSTEM, system_page, name="system"),
    path(f"{SYSTEM}verdict/", system_verdict, name="system_verdict"),
    path(f"{SYSTEM}states/", system_states, name="system_states"),
    path(f"{SYSTEM}simulation/", system_simulation, name="system_simulation"),
    path(f"{SYSTEM}simulation/progress/", system_progress, name="system_progress"),
    path(f"{SYSTEM}export/", system_export, name="system_export"),
    path(f"{SYSTEM}diagram/", system_diagram, name="system_diagram"),
    path(f"{SYSTEM}delete/", system_delete, name="system_delete"),
]
