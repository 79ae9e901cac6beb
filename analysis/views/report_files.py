"""Reports as files: of a page as it stands, which stores nothing, or of a saved version."""

import re
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from analysis.reports.building import build_snapshot
from analysis.reports.renderers import FORMS
from analysis.reports.saving import cover_of
from analysis.reports.snapshot import NewerSnapshotError, Snapshot
from analysis.reports.subject import Subject
from analysis.views.selection import MachineForm, PeriodForm, plant_ledger
from equipment.models import Plant
from fmdsite.accounts.access import View, plant_view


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


def download(request: HttpRequest, snapshot: Snapshot, name: str) -> HttpResponse:
    """In the form that `?form=` names, by default HTML."""
    extension = request.GET.get("form", "html")
    if extension not in FORMS:
        raise Http404
    form = FORMS[extension]
    stem = re.sub(r"\W+", "-", name).strip("-")[:100]
    disposition = content_disposition_header(True, f"{stem}.{extension}")
    headers = {"Content-Disposition": disposition}
    return HttpResponse(form.render(snapshot), form.content_type, headers=headers)


def _download_now(request: HttpRequest, plant: Plant, subject: Subject, name: str) -> HttpResponse:
    snapshot = build_snapshot(subject, cover_of(plant))
    return download(request, snapshot, f"{_('Report')} {name} {plant.now():%Y-%m-%d}")


@plant_view()
def plant_report(request: HttpRequest, plant: Plant) -> HttpResponse:
    ledger = plant_ledger(plant, PeriodForm(request.GET))
    subject = Subject(ledger, author=name_of_user(request.user))
    return _download_now(request, plant, subject, plant.name)


@plant_view()
def equipment_report(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    equipment = get_object_or_404(plant.equipment, pk=equipment_id)
    selection = MachineForm(request, equipment)
    notes = (_("The machine and its parts are studied as one."),) * selection.with_parts
    subject = Subject(selection.machine().ledger, author=name_of_user(request.user), notes=notes)
    return _download_now(request, plant, subject, equipment.code)


urlpatterns = [
    path("plants/<int:plant_id>/report/", plant_report, name="plant_report"),
    path(
        "plants/<int:plant_id>/equipment/<int:equipment_id>/report/",
        equipment_report,
        name="equipment_report",
    ),
]
