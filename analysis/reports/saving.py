"""Reports on a stored plant: their cover, their subject and their versions."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import translation
from django.utils.translation import gettext as _

from analysis.models.report import Letterhead, Report, Version
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.snapshot import Snapshot, to_json
from analysis.reports.subject import Subject
from analysis.studies.ledger import Period, plant_ledger
from equipment.columns import label_key
from equipment.models import Plant


def cover_of(plant: Plant, title: str = "", version: int | None = None) -> Cover:
    letterhead = Letterhead.objects.filter(plant=plant).first() or Letterhead()
    return Cover(title, letterhead.company, bytes(letterhead.logo), version)


def plant_snapshot(plant: Plant, period: Period, author: str) -> Snapshot:
    """The whole plant as it stands, with every section."""
    ledger = plant_ledger(plant, period)
    return build_snapshot(Subject(ledger, author=author, whole=ledger), cover_of(plant))


def save_version(report: Report, author: str, number: int) -> Version:
    """Save `report` with its version `number`, computed from today's record; or save nothing.

    It is refused if `number` is not the next one, since a colleague's changes would be lost.
    """
    subject = _subject_of(report, author)
    with translation.override(report.language):
        snapshot = build_snapshot(subject, cover_of(report.plant, report.title, number))
        frozen = to_json(snapshot)
    with transaction.atomic():
        Report.objects.select_for_update().filter(pk=report.pk).first()
        if next_number(report) != number:
            raise ValidationError(
                _("A new version was saved in the meantime. Read it before you save yours.")
            )
        report.save()
        return report.versions.create(
            number=number,
            title=snapshot.title,
            subtitle=snapshot.subtitle,
            author=author,
            snapshot=frozen,
        )


def next_number(report: Report) -> int:
    last = report.versions.aggregate(last=Max("number"))["last"] if report.pk else None
    return (last or 0) + 1


def _check_without_rows(plant: Plant, *, whole_plant: bool) -> None:
    """A plant that has no history may still have systems or series to report on."""
    if plant.interventions.exists():
        raise ValidationError(
            _("Nothing is recorded for this equipment in this period. Widen the period.")
        )
    if not (whole_plant and (plant.systems.exists() or plant.uploaded_series.exists())):
        raise ValidationError(_("There is nothing to report on yet. Import a history first."))


def _subject_of(report: Report, author: str) -> Subject:
    selection, period = _selection(report), Period.of_days(report.since, report.until)
    whole = plant_ledger(report.plant, period)
    ledger = whole if selection is None else whole.only(selection)
    if not ledger.machines["failures"].notna().any():
        _check_without_rows(report.plant, whole_plant=selection is None)
    return Subject(
        ledger,
        sections=report.sections,
        detailed=report.detailed,
        comment=report.comment,
        author=author,
        whole=whole,
        selection=tuple(filter(None, [report.family, *report.codes])),
    )


def _selection(report: Report) -> set[int] | None:
    """The machines ticked with their parts, and those of the family. None for the whole plant."""
    if not report.codes and not report.family:
        return None
    known = {machine.key: machine for machine in report.plant.equipment.all()}
    if gone := [code for code in report.codes if label_key(code) not in known]:
        raise ValidationError(
            _("This equipment no longer exists: %(codes)s. Choose the equipment again.")
            % {"codes": ", ".join(gone)}
        )
    ids = {pk for code in report.codes for pk in known[label_key(code)].subtree_ids()}
    family = label_key(report.family)
    return ids | {one.pk for one in known.values() if family and label_key(one.family) == family}
