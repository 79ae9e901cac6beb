"""The review of a period, with its targets and its comment typed in place."""

import contextlib

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from analysis.charts._course import course
from analysis.reports.review import review_snapshot, save_review
from analysis.reports.saving import cover_of
from analysis.studies.review import NothingToReviewError, Review, plant_review
from analysis.studies.review._of_plant import plant_coverage
from analysis.views._lagging import lagging
from analysis.views.drilldown import rows_url
from analysis.views.reports.files import download, name_of_user
from analysis.views.review._forms import ChoiceForm, CommentForm, TargetForm
from equipment.models import Plant
from fmdsite.accounts.access import plant_view

_PAGE = "analysis/review/page.html"


def _chosen(request: HttpRequest, plant: Plant) -> ChoiceForm | None:
    coverage = plant_coverage(plant)
    if not coverage:
        return None
    return ChoiceForm(request.GET, plant, coverage)


def _review(choice: ChoiceForm) -> Review:
    subject = choice.subject
    return plant_review(subject.plant, choice.span, subject.line, subject.family)


@plant_view()
@lagging
def _review_page(request: HttpRequest, plant: Plant) -> HttpResponse:
    """A post saves one target, or else the comment and perhaps `then` the report."""
    choice = _chosen(request, plant)
    if choice is None:
        return render(request, _PAGE, {"plant": plant, "recorded": plant.interventions.exists()})
    try:
        shown = _review(choice)
    except NothingToReviewError as refusal:
        return render(request, _PAGE, {"plant": plant, "form": choice, "refusal": refusal})

    target = TargetForm.of_post(request.POST, choice.span)
    if target and target.is_valid():
        target.save(choice.subject)
        return redirect(f"{request.path}{choice.query}#{target.indicator.key}")
    note = choice.subject.note(choice.span)
    comment = CommentForm(request.POST if "comment" in request.POST else None, note)
    if comment.is_valid():
        comment.save(name_of_user(request.user))
        return _after_comment(request, choice)

    context = {
        "plant": plant,
        "form": choice,
        "review": shown,
        "cards": _cards(shown, choice, target),
        "comment_form": comment,
        "saved": note.report and note.report.versions.defer("snapshot").first(),
        "rows_url": rows_url(plant, shown.period),
    }
    return render(request, _PAGE, context)


def _cards(
    shown: Review, choice: ChoiceForm, refused: TargetForm | None
) -> list[dict[str, object]]:
    cards: list[dict[str, object]] = []
    targets = choice.subject.targets()
    for reading in shown.readings:
        form = TargetForm(None, reading.indicator, shown.span)
        if refused and refused.indicator == reading.indicator:
            form = refused
        form.show(targets.get(reading.indicator.key), shown.currency)
        cards.append({"reading": reading, "course": course(reading), "form": form})
    return cards


def _after_comment(request: HttpRequest, choice: ChoiceForm) -> HttpResponse:
    subject, then = choice.subject, request.POST.get("then")
    if then not in ("save", "share"):
        messages.success(request, _("Your comment is saved."))
        return redirect(request.path + choice.query)
    author = name_of_user(request.user)
    version = save_review(subject.plant, choice.span, subject.line, subject.family, author)
    if then == "share":
        return redirect("report_share", subject.plant.pk, version.report_id, version.number)
    return redirect(version)


@plant_view()
def _review_file(request: HttpRequest, plant: Plant) -> HttpResponse:
    """As it stands, saving nothing. If there is no review, its page says why."""
    choice = _chosen(request, plant)
    page = reverse("review", args=[plant.pk], query=request.GET)
    if choice is None or choice.unread:
        return redirect(page)
    try:
        shown = _review(choice)
    except NothingToReviewError:
        return redirect(page)
    author, today = name_of_user(request.user), plant.now().date()
    snapshot = review_snapshot(shown, plant.name, cover_of(plant), author, today)
    name = " ".join([_("Review"), shown.span.key, plant.name, shown.part])
    return download(request, snapshot, name)


def warm_up(plant: Plant) -> None:
    with contextlib.suppress(NothingToReviewError):
        plant_review(plant)


urlpatterns = [
    path("plants/<int:plant_id>/review/", _review_page, name="review"),
    path("plants/<int:plant_id>/review/file/", _review_file, name="review_file"),
]
