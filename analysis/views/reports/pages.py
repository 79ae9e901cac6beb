"""A plant's saved reports: their list, and the making of each version."""

import base64

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analysis.models.report import Letterhead, Report, Version
from analysis.reports import jobs
from analysis.reports.renderers import FORMS
from analysis.reports.saving import next_number, save_version
from analysis.reports.sections import section_choices
from analysis.views.reports.files import name_of_user
from analysis.views.reports.forms import LetterheadForm, ReportForm
from analysis.views.reports.versions import REPORTS
from analysis.views.reports.waiting import arguments_of, waiting_page
from analysis.views.review.saving import _refresh_review
from equipment.models import Plant
from equipment.views.editing import delete
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.jobs import job_state


@plant_view()
def report_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    versions = Prefetch("versions", Version.objects.defer("snapshot"))
    latest = [report.versions.all()[0] for report in plant.reports.prefetch_related(versions)]
    latest.sort(key=lambda version: version.made, reverse=True)
    page = Paginator(latest, 50).get_page(request.GET.get("page"))
    context = {"plant": plant, "versions": page, "forms": FORMS}
    return render(request, "analysis/reports/list.html", context)


@plant_view(read=Role.EDITOR)
def report_new(request: HttpRequest, plant: Plant) -> HttpResponse:
    sections = [slug for slug, _title in section_choices()]
    return _compose(request, Report(plant=plant, language=request.LANGUAGE_CODE, sections=sections))


@plant_view(read=Role.EDITOR)
def report_edit(request: HttpRequest, plant: Plant, report_id: int) -> HttpResponse:
    report = get_object_or_404(plant.reports, pk=report_id)
    if hasattr(report, "review"):
        return redirect(report.review)
    return _compose(request, report)


def _compose(request: HttpRequest, report: Report) -> HttpResponse:
    form = ReportForm(request.POST if request.method == "POST" else None, instance=report)
    if form.is_valid():
        try:
            return _write(request, report, form.cleaned_data["number"])
        except ValidationError as refusal:
            form.add_error(None, refusal)
    number = next_number(report)
    context = {"plant": report.plant, "form": form, "report": report, "number": number}
    context["offered"] = form.offered(request.GET)
    return render(request, "analysis/reports/compose.html", context)


def _write(request: HttpRequest, report: Report, number: int) -> HttpResponse:
    author = name_of_user(request.user)
    if jobs.is_large(report.plant):
        return redirect("report_job", report.plant_id, jobs.start_version(report, author, number))
    return redirect(save_version(report, author, number))


@plant_view()
@require_POST
def report_refresh(request: HttpRequest, plant: Plant, report_id: int) -> HttpResponse:
    report = get_object_or_404(plant.reports, pk=report_id)
    if hasattr(report, "review"):
        return _refresh_review(request, report)
    try:
        return _write(request, report, next_number(report))
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
        return redirect(report)


@plant_view(read=Role.EDITOR)
def report_job(request: HttpRequest, plant: Plant, job_id: str) -> HttpResponse:
    """If the job saved nothing, the form comes back as it was filled in, and is posted here."""
    report = jobs.report_in(arguments_of(jobs.write_version, plant, job_id))
    state = job_state(job_id)
    if not state.finished or "HX-Request" in request.headers:
        return waiting_page(request, plant, str(report) or _("New report"), state)
    outcome = state.result or {"refusal": state.message}
    if "url" in outcome:
        return redirect(outcome["url"])
    if report.pk:
        get_object_or_404(plant.reports, pk=report.pk)
    if request.method != "POST":
        messages.error(request, outcome["refusal"])
    return _compose(request, report)


@plant_view(read=Role.EDITOR)
def report_delete(request: HttpRequest, plant: Plant, report_id: int) -> HttpResponse:
    report = get_object_or_404(plant.reports, pk=report_id)
    then = reverse("report_list", args=[plant.pk])
    return delete(request, report, back=report.get_absolute_url(), then=then)


@plant_view(read=Role.EDITOR)
def report_letterhead(request: HttpRequest, plant: Plant) -> HttpResponse:
    letterhead = Letterhead.objects.filter(plant=plant).first() or Letterhead(plant=plant)
    posted = request.POST if request.method == "POST" else None
    form = LetterheadForm(posted, request.FILES or None, instance=letterhead)
    if form.is_valid():
        form.save()
        messages.success(
            request, _("Saved. Reports and versions written from now on will bear it.")
        )
        return redirect("report_list", plant.pk)
    context = {"plant": plant, "form": form, "logo": base64.b64encode(letterhead.logo).decode()}
    return render(request, "analysis/reports/letterhead.html", context)


urlpatterns = [
    path(REPORTS, report_list, name="report_list"),
    path(f"{REPORTS}new/", report_new, name="report_new"),
    path(f"{REPORTS}letterhead/", report_letterhead, name="report_letterhead"),
    path(f"{REPORTS}jobs/<job_id>/", report_job, name="report_job"),
    path(f"{REPORTS}<int:report_id>/edit/", report_edit, name="report_edit"),
    path(f"{REPORTS}<int:report_id>/refresh/", report_refresh, name="report_refresh"),
    path(f"{REPORTS}<int:report_id>/delete/", report_delete, name="report_delete"),
]
