"""A review's saved versions, which are those of an ordinary report."""

from dataclasses import replace

from django.conf import settings
from django.db import transaction
from django.utils import translation

from analysis.models.report import Report, Version
from analysis.models.review import ReviewNote
from analysis.reports.review._writing import review_snapshot
from analysis.reports.saving import cover_of, next_number
from analysis.reports.snapshot import NewerSnapshotError, Snapshot, from_json, to_json
from analysis.studies.review import NothingToReviewError, Span, plant_review
from analysis.studies.review._of_plant import Subject, plant_coverage
from analysis.studies.review._spans import MONTH
from equipment.models import Equipment, Plant
from equipment.storing.batches import lock


def draft_review(plant: Plant, language: str = "") -> Version | None:
    """Save the review of the history's last complete month, unless that version exists already.

    None if no month is complete. By default it is in the language of the plant's latest report.
    """
    coverage = plant_coverage(plant)
    if coverage is None:
        return None
    span = coverage.latest(MONTH)
    if not coverage.holds_all(span):
        return None
    own = Subject(plant).note(span).report
    latest = own or plant.reports.order_by("-pk").first()
    usual = latest.language if latest else translation.get_language()
    with translation.override(language or usual):
        try:
            return save_review(plant, span)
        except NothingToReviewError:
            return None


def save_review(
    plant: Plant, span: Span, line: Equipment | None = None, family: str = "", author: str = ""
) -> Version:
    """In the language that is active. If the latest version says the same, that one is returned."""
    review = plant_review(plant, span, line, family)
    with transaction.atomic():
        lock(plant)
        note = Subject(plant, line, family).note(span)
        report = note.report or Report(plant=plant, since=span.first, until=span.last)
        number = next_number(report)
        cover = cover_of(plant, version=number)
        snapshot = review_snapshot(review, plant.name, cover, author, plant.now().date())
        latest = report.versions.first() if report.pk else None
        if latest and _says_the_same(latest, snapshot):
            return latest
        report.language = translation.get_language() or settings.LANGUAGE_CODE
        report.codes, report.family = [line.code] if line else [], family
        report.save()
        if note.report is None:
            _attach(note, report)
        return report.versions.create(
            number=number,
            title=snapshot.title,
            subtitle=snapshot.subtitle,
            author=author,
            snapshot=to_json(snapshot),
        )


def _attach(note: ReviewNote, report: Report) -> None:
    """A comment that was typed in the meantime is not written over."""
    note.report = report
    note.save(update_fields=["report"] if note.pk else None)


def _says_the_same(version: Version, snapshot: Snapshot) -> bool:
    """Whoever wrote it, and whenever."""
    try:
        saved = from_json(version.snapshot)
    except NewerSnapshotError:
        return False
    return to_json(replace(saved, details="")) == to_json(replace(snapshot, details=""))
