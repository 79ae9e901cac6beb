"""A plant's saved reports: their list, and the making of each version."""

import base64

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analysis.models.report import Letterhead, Report, Version
from analysis.reports.renderers import FORMS
from analysis.reports.saving import next_number, save_version
from analysis.reports.sections import section_choices
from analysis.views.report_files import name_of_user
from analysis.views.report_forms import LetterheadForm, ReportForm
from equipment.models import Plant
from equipment.views.editing import delete
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role


@plant_view()
def report_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    versions = Prefetch("versions", Version.objects.defer("snapshot"))
    latest = [report.versions.all()[0] for report in plant.reports.prefetch_related(versions)]
    latest.sort(key=lambda version: version.made, reverse=True)
    context = {"plant": plant, "versions": latest, "forms": FORMS}
    return render(request, "analysis/reports/list.html", context)


@plant_view(read=Role.EDITOR)
def report_new(request: HttpRequest, plant: Plant) -> HttpResponse:
    sections = [slug for slug, _title in section_choices()]
    return _compose(request, Report(plant=plant, language=request.LANGUAGE_CODE, sections=sections))


@plant_view(read=Role.EDITOR)
def report_edit(request: HttpRequest, plant: Plant, report_id: int) -> HttpResponse:
    return _compose(request, get_object_or_404(plant.reports, pk=report_id))


def _compose(request: HttpRequest, report: Report) -> HttpResponse:
    form = ReportForm(request.POST if request.method == "POST" else None, instance=report)
    if form.is_valid():
        try:
            number = form.cleaned_data["number"]
            return redirect(save_version(report, name_of_user(request.user), number))
        except ValidationError as refusal:
            form.add_error(None, refusal)
    number = next_number(report)
    context = {"plant": report.plant, "form": form, "report": report, "number": number}
    return render(request, "analysis/reports/compose.html", context)


@plant_view()
@require_POST
def report_refresh(request: HttpRequest, plant: Plant, report_id: int) -> HttpResponse:
    report = get_object_or_404(plant.reports, pk=report_id)
    try:
        return redirect(save_version(report, name_of_user(request.user), next_number(report)))
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
        return redirect(report)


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


ROUTE = "plants/<int:plant_id>/reports/"
urlpatterns = [
    path(ROUTE, report_list, name="report_list"),
    path(f"{ROUTE}new/", report_new, name="report_new"),
    path(f"{ROUTE}letterhead/", report_letterhead, name="report_letterhead"),
    path(f"{ROUTE}<int:report_id>/edit/", report_edit, name="report_edit"),
    path(f"{ROUTE}<int:report_id>/refresh/", report_refresh, name="report_refresh"),
    path(f"{ROUTE}<int:report_id>/delete/", report_delete, name="report_delete"),
]
