"""One version of a saved report: reading it, what moved, its files and colleagues' comments."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analysis.models.report import Remark, Version
from analysis.reports.changes import changes
from analysis.reports.jobs import is_long
from analysis.reports.renderers import FORMS, html
from analysis.reports.snapshot import from_json
from analysis.views.reports.files import (
    asked_form,
    download,
    download_later,
    name_of_user,
    opens_snapshots,
)
from analysis.views.reports.forms import RemarkForm
from equipment.models import Plant
from fmdsite.accounts.access import plant_view, role_in
from fmdsite.accounts.models import Role

MOVES_SHOWN, MOST_MOVES = 12, 500


def version_of(plant: Plant, report_id: int, number: int | None) -> Version:
    """With no number, the latest."""
    versions = get_object_or_404(plant.reports, pk=report_id).versions.all()
    version = (versions if number is None else versions.filter(number=number)).first()
    if version is None:
        raise Http404
    return version


@plant_view(write=Role.VIEWER)
@opens_snapshots
def report_version(
    request: HttpRequest, plant: Plant, report_id: int, number: int | None = None
) -> HttpResponse:
    """Posting to it adds a comment."""
    version = version_of(plant, report_id, number)
    form = RemarkForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        author = {"user_id": request.user.pk, "author": name_of_user(request.user)}
        version.remarks.create(text=form.cleaned_data["text"], **author)
        return redirect(f"{version.get_absolute_url()}#comments")
    report, snapshot = version.report, from_json(version.snapshot)
    previous = report.versions.filter(number__lt=version.number).first()
    remarks = Remark.objects.filter(version__report=report).select_related("version")
    context = {
        "plant": plant,
        "report": report,
        "version": version,
        "versions": list(report.versions.defer("snapshot")),
        "article": html.article(snapshot),
        "forms": FORMS,
        "form": form,
        "remarks": remarks.defer("version__snapshot"),
    }
    if previous:
        moved = changes(from_json(previous.snapshot), snapshot)
        first, rest = moved.moves[:MOVES_SHOWN], moved.moves[MOVES_SHOWN:MOST_MOVES]
        context |= {"previous": previous, "moved": moved, "first_moves": first, "more_moves": rest}
    return render(request, "analysis/reports/version.html", context)


@plant_view(write=Role.VIEWER)
@opens_snapshots
def report_file(request: HttpRequest, plant: Plant, report_id: int, number: int) -> HttpResponse:
    version = version_of(plant, report_id, number)
    snapshot, name = from_json(version.snapshot), f"{version.title[:90]} v{number}"
    if asked_form(request) == "xlsx" and is_long(snapshot):  # the other forms cut their tables
        return download_later(request, plant, name, version_id=version.pk)
    return download(request, snapshot, name)


@plant_view(write=Role.VIEWER)
@require_POST
def report_remark_delete(request: HttpRequest, plant: Plant, remark_id: int) -> HttpResponse:
    remark = get_object_or_404(Remark, version__report__plant=plant, pk=remark_id)
    if remark.user != request.user and role_in(request.user, plant) < Role.ADMINISTRATOR:
        raise PermissionDenied
    remark.delete()
    return redirect(f"{remark.version.get_absolute_url()}#comments")


REPORTS = "plants/<int:plant_id>/reports/"
VERSION = f"{REPORTS}<int:report_id>/versions/<int:number>/"
urlpatterns = [
    path(f"{REPORTS}<int:report_id>/", report_version, name="report"),
    path(VERSION, report_version, name="report_version"),
    path(f"{VERSION}file/", report_file, name="report_file"),
    path(
        f"{REPORTS}comments/<int:remark_id>/delete/",
        report_remark_delete,
        name="report_remark_delete",
    ),
]
