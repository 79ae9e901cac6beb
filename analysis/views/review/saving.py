"""What “Refresh” does to a saved report that is a review."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.translation import gettext as _

from analysis.models.report import Report
from analysis.reports.review import save_review
from analysis.reports.saving import next_number
from analysis.studies.review import NothingToReviewError, Span
from analysis.views.reports.files import name_of_user


def _refresh_review(request: HttpRequest, report: Report) -> HttpResponse:
    note, author, number = report.review, name_of_user(request.user), next_number(report)
    span = Span.named(note.period)
    try:
        with translation.override(report.language):
            version = save_review(note.plant, span, note.equipment, note.family, author)
    except NothingToReviewError as refusal:
        messages.error(request, str(refusal))
        return redirect(report)
    if version.number < number:
        messages.info(request, _("Nothing has changed since this version."))
    return redirect(version)
