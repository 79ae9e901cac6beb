"""Reports as files: of a page as it stands, which saves no report, or of a saved version."""

import base64
import re
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from analysis.reports import jobs
from analysis.reports.building import build_snapshot
from analysis.reports.renderers import FORMS
from analysis.reports.saving import cover_of, plant_snapshot
from analysis.reports.snapshot import NewerSnapshotError, Snapshot
from analysis.reports.subject import Subject
from analysis.studies.life.choice import choice_of
from analysis.views._comparing import is_long
from analysis.views.reports.waiting import arguments_of, waiting_page
from analysis.views.selection import MachineForm, PeriodForm
from equipment.models import Plant
from fmdsite import _later
from fmdsite.accounts.access import View, plant_view
from fmdsite.accounts.models import Role
from fmdsite.jobs import job_state


def name_of_user(user: Any) -> str:
    return user.get_full_name() or user.get_username()


def opens_snapshots(view: View) -> View:
    """Gives a page that says so for a report that this release is too old to read."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **arguments: Any) -> HttpResponseBase:
        try:
            return view(request, *args, **arguments)
        except NewerSnapshotError:
            return render(request, "analysis/reports/too_new.html", status=409)

    return guarded


def asked_form(request: HttpRequest) -> str:
    """The one that `?form=` names, by default HTML."""
    extension = request.GET.get("form", "html")
    if extension not in FORMS:
        raise Http404
    return extension


def download(request: HttpRequest, snapshot: Snapshot, name: str) -> HttpResponse:
    extension = asked_form(request)
    return _attachment(FORMS[extension].render(snapshot), name, extension)


def download_later(request: HttpRequest, plant: Plant, name: str, **source: Any) -> HttpResponse:
    """The worker writes the file. `source` is as for `jobs.start_file`."""
    asked_form(request)
    if _later.in_worker(request):
        return download(request, jobs._snapshot_of(plant, **source), name)
    return _later.waiting_page(request, name)


def _attachment(content: bytes, name: str, extension: str) -> HttpResponse:
    stem = re.sub(r"\W+", "-", name).strip("-")[:100]
    headers = {"Content-Disposition": content_disposition_header(True, f"{stem}.{extension}")}
    return HttpResponse(content, FORMS[extension].content_type, headers=headers)


def _dated(name: str, plant: Plant) -> str:
    return f"{_('Report')} {name} {plant.now():%Y-%m-%d}"


@plant_view(write=Role.VIEWER)
def plant_report(request: HttpRequest, plant: Plant) -> HttpResponse:
    chosen, author = PeriodForm(request.GET), name_of_user(request.user)
    name = _dated(plant.name, plant)
    if not jobs.is_large(plant):
        return download(request, plant_snapshot(plant, chosen.period, author), name)
    ends = [moment and moment.isoformat() for moment in (chosen.period.start, chosen.period.end)]
    return download_later(request, plant, name, author=author, period=ends)


@plant_view()
def report_file_job(request: HttpRequest, plant: Plant, job_id: str) -> HttpResponse:
    asked, state = arguments_of(jobs.write_file, plant, job_id), job_state(job_id)
    if state.status == "done" and "download" in request.GET:
        return _attachment(base64.b64decode(state.result), asked["name"], asked["form"])
    return waiting_page(request, plant, asked["name"], state, form=FORMS[asked["form"]])


@plant_view()
def equipment_report(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    selection = MachineForm(request, equipment)
    notes = (_("The machine and its parts are studied as one."),) * selection.with_parts
    machine, name = selection.machine(), _dated(equipment.code, plant)
    if _later.can_wait(request) and is_long(machine.lives, choice_of(machine).options.law):
        return _later.waiting_page(request, name)  # it has the fit tests
    subject = Subject(machine.ledger, author=name_of_user(request.user), notes=notes)
    return download(request, build_snapshot(subject, cover_of(plant)), name)


urlpatterns = [
    path("plants/<int:plant_id>/report/", plant_report, name="plant_report"),
    path("plants/<int:plant_id>/reports/files/<job_id>/", report_file_job, name="report_file_job"),
    path(
        "plants/<int:plant_id>/equipment/<int:equipment_id>/report/",
        equipment_report,
        name="equipment_report",
    ),
]
