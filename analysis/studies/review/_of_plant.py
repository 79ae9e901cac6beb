"""The review of a stored plant, with the targets, the comment and the actions that people added."""

from dataclasses import dataclass, replace

from django.db.models import QuerySet
from django.utils.translation import get_language

from analysis.models.review import ReviewNote, ReviewTarget
from analysis.studies._book.of_plant import plant_book
from analysis.studies.ledger import plant_ledger, record_stamp
from analysis.studies.plan.of_plant import _stamp_beside_rows, plan_stamp
from analysis.studies.review._actions import actions_in
from analysis.studies.review._coverage import Coverage, coverage_of
from analysis.studies.review._listing import Listing
from analysis.studies.review._spans import MONTH, Span
from analysis.studies.review._study import (
    Part,
    Review,
    comparison_of,
    looking_ahead,
    looking_back,
)
from equipment.columns import label_key
from equipment.models import Equipment, Plant
from fmdsite.caching import remembered
from fmdsite.caching._pooled import pooled


@dataclass(frozen=True)
class Subject:
    """A `plant`, or one `line` of it with all that stands under it, or one `family`."""

    plant: Plant
    line: Equipment | None = None
    family: str = ""

    @property
    def fields(self) -> dict[str, Plant | Equipment | str | None]:
        """Those of its targets and notes."""
        return {"plant": self.plant, "equipment": self.line, "family": label_key(self.family)}

    @property
    def key(self) -> tuple[int | None, str]:
        return self.line.pk if self.line else None, label_key(self.family)

    def part(self) -> Part:
        if self.line:
            return Part(str(self.line), self.line.subtree_ids())
        if not self.family:
            return Part()
        named = self.plant.equipment.exclude(family="").values_list("pk", "family")
        own = {pk: name for pk, name in named if label_key(name) == label_key(self.family)}
        return Part(min(own.values(), default=self.family), list(own))

    def targets(self) -> dict[str, float]:
        stored = ReviewTarget.objects.filter(**self.fields).order_by("pk")
        return dict(stored.values_list("indicator", "value"))

    def notes(self, span: Span) -> QuerySet[ReviewNote]:
        """The one that counts comes first."""
        return ReviewNote.objects.filter(period=span.key, **self.fields).order_by("-pk")

    def note(self, span: Span) -> ReviewNote:
        """Unsaved, if there is none yet."""
        return self.notes(span).first() or ReviewNote(period=span.key, **self.fields)


def plant_coverage(plant: Plant) -> Coverage | None:
    stamp = record_stamp(plant), plant.now().date()  # work dated after today is only scheduled
    return remembered(plant, "coverage", stamp, lambda: coverage_of(plant_book(plant)))


def plant_review(
    plant: Plant, span: Span | str = MONTH, line: Equipment | None = None, family: str = ""
) -> Review:
    """A `span` that is only a kind, such as "month", is the last complete one of the history."""
    subject = Subject(plant, line, family)
    if isinstance(span, str) and (coverage := plant_coverage(plant)):
        span = coverage.latest(span)
    name, targets = (span, subject.key, get_language()), subject.targets()
    stamp = plan_stamp(plant), plant.now().date(), repr(targets)

    def work() -> Review:
        part = subject.part()
        return looking_back(comparison_of(plant_book(plant), span, part), part, targets)

    review, risks, jobs = remembered(plant, ("review", *name), stamp, work), None, None
    if review.is_over:
        rest = _stamp_beside_rows(plant)
        risks, jobs = pooled(plant, ("after review", *name), rest, _ahead, review.span, subject)
    note = subject.note(review.span)
    review = replace(review, comment=note.comment, comment_author=note.author)
    return replace(
        review, risks=risks, jobs=jobs, actions=actions_in(plant, review.span, subject.part())
    )


def _ahead(plant: Plant, span: Span, subject: Subject) -> tuple[Listing | None, Listing | None]:
    return looking_ahead(plant_ledger(plant), span, subject.part())
