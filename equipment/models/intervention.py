"""One piece of work on one equipment. `equipment.columns` says what the fields mean."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.signals import pre_delete, pre_save
from django.dispatch import receiver
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment._grades import FinerKind, Level, suits
from equipment._proposals.labels import READ_IN_TEXT
from equipment.columns import COLUMNS, COST_PARTS, label_key
from equipment.kinds import Kind
from equipment.models.equipment import Equipment
from equipment.models.fields import PlantTimeField, amount
from equipment.models.imports import DeletedRow, ImportBatch
from equipment.models.labels import Alias
from equipment.models.plant import Plant
from fmdsite.display import day

# The fields that a keyword rule can fill. `<field>_by_rule` says that one did.
RULED = ("component", "mode", "cause")


class Intervention(models.Model):
    # Repeats `equipment.plant`, so that one index lists a plant's history by date.
    plant = models.ForeignKey(
        Plant, models.CASCADE, related_name="interventions", editable=False, db_index=False
    )
    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="interventions", verbose_name=_("equipment")
    )
    kind = models.CharField(
        _("kind of work"), max_length=12, choices=Kind.choices, default=Kind.CORRECTIVE
    )
    finer_kind = models.CharField(
        _("finer kind"), max_length=11, choices=FinerKind.choices, blank=True
    )
    maintenance_level = models.CharField(
        _("maintenance level"),
        max_length=1,
        choices=Level.choices,
        blank=True,
        help_text=_("From 1, an adjustment by the operator, to 5, a rebuild by the maker."),
    )
    start = PlantTimeField(_("start"), null=True, blank=True)
    start_timed = models.BooleanField(_("the start has a time of day"), default=False)
    end = PlantTimeField(_("end"), null=True, blank=True)
    end_timed = models.BooleanField(_("the end has a time of day"), default=False)
    downtime = amount(_("downtime (h)"), _("From the stop to the restart, waiting included."))
    ttr = amount(_("repair time, TTR (h)"), _("The active repair alone."))
    labour_hours = amount(_("labour hours"))
    meter = amount(_("meter reading"), _("In the unit that the machine's meter counts."))
    tbf = amount(_("time before this failure, TBF (h)"))
    tbf_lower = amount(_("last seen working at (h)"), _("If only found failed at an inspection."))
    tbf_entry = amount(_("first observed at the age of (h)"), _("If it was not watched from new."))
    suspended = models.BooleanField(_("this life ended without a failure"), default=False)
    count = models.PositiveIntegerField(_("number of identical lives"), default=1)
    labour_cost = amount(_("labour cost"), signed=True)
    parts_cost = amount(_("parts cost"), signed=True)
    production_cost = amount(_("cost of lost production"), signed=True)
    total_cost = amount(_("total cost"), _("If empty, the sum of the other costs."), signed=True)
    component = models.TextField(_("component"), blank=True)
    mode = models.TextField(_("failure mode"), blank=True)
    cause = models.TextField(_("cause"), blank=True)
    description = models.TextField(_("description"), blank=True)
    work_order = models.TextField(_("work order"), blank=True)
    excluded_reason = models.TextField(
        _("reason to leave it out of the analysis"),
        blank=True,
        help_text=_("With a reason here, the row is kept but counts in no figure."),
    )
    was_a_stop = models.CharField(
        _("the machine stood still all that time"),
        max_length=3,
        blank=True,
        choices=[("yes", _("Yes")), ("no", _("No, the order was left open"))],
        help_text=_("With no answer, an order that stays open over other failures is not a stop."),
    )

    batch = models.ForeignKey(
        ImportBatch,
        models.SET_NULL,
        null=True,
        blank=True,
        editable=False,
        related_name="interventions",
    )
    sheet = models.TextField(_("sheet"), blank=True, editable=False)
    row = models.PositiveIntegerField(_("row"), null=True, blank=True, editable=False)
    # Each field that was typed by hand, with its first value, by which a file still knows the row.
    by_hand = models.JSONField(null=True, editable=False, encoder=DjangoJSONEncoder)
    component_by_rule = models.BooleanField(default=False, editable=False)
    cause_by_rule = models.BooleanField(default=False, editable=False)
    mode_by_rule = models.BooleanField(default=False, db_default=False, editable=False)
    # Read in the description. A `group` is the name as it was read; the proposal is that name
    # after the plant's decisions, and counts only where no label is recorded.
    work_done = models.TextField(default="", db_default="", editable=False)
    component_group = models.TextField(default="", db_default="", editable=False)
    proposed_component = models.TextField(default="", db_default="", editable=False)
    component_refused = models.BooleanField(default=False, db_default=False, editable=False)
    mode_group = models.TextField(default="", db_default="", editable=False)
    proposed_mode = models.TextField(default="", db_default="", editable=False)
    mode_refused = models.BooleanField(default=False, db_default=False, editable=False)

    class Meta:
        verbose_name = _("intervention")
        verbose_name_plural = _("interventions")
        indexes = [models.Index(fields=["plant", "start"])]

    def __str__(self) -> str:
        return f"{self.equipment.code} {day(self.start) if self.start else f'#{self.pk}'}"

    def save(self, *args: Any, **options: Any) -> None:
        """Imports and rules write in bulk, so whatever comes through here was done by hand."""
        self.plant_id = self.equipment.plant_id
        self._note_typing(Intervention.objects.filter(pk=self.pk).first() if self.pk else None)
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("intervention", args=[self.plant_id, self.pk])

    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        if self.batch_id:
            DeletedRow.objects.create(batch_id=self.batch_id, values=self.as_imported())
        return super().delete(*args, **options)

    def as_imported(self) -> dict[str, Any]:
        """The row before any correction or keyword rule."""
        unruled = {name: "" for name in RULED if getattr(self, f"{name}_by_rule")}
        return self._values() | unruled | (self.by_hand or {})

    def _values(self) -> dict[str, Any]:
        return {"equipment": self.equipment.code, **{name: getattr(self, name) for name in COLUMNS}}

    def _note_typing(self, stored: "Intervention | None") -> None:
        values = self._values()
        if stored is None:
            self.by_hand = {
                name: value for name, value in values.items() if value not in (None, "")
            }
            return
        was, first = stored._values(), stored.as_imported()
        typed = {name: first[name] for name in values if not _same(values[name], was[name])}
        self.by_hand = typed | (stored.by_hand or {}) or None
        for name in typed.keys() & RULED:
            setattr(self, f"{name}_by_rule", False)
        if "description" in typed:
            for name in READ_IN_TEXT:
                setattr(self, name, "")

    @property
    def recorded_downtime(self) -> float | None:
        """As `columns.recorded_downtime`, for one row."""
        if self.downtime is None and self.start and self.end and self.start_timed & self.end_timed:
            return (self.end - self.start).total_seconds() / 3600
        return self.downtime

    @property
    def recorded_cost(self) -> float | None:
        """As `columns.recorded_cost`, for one row."""
        parts = [part for name in COST_PARTS if (part := getattr(self, name)) is not None]
        return sum(parts) if self.total_cost is None and parts else self.total_cost

    def clean(self) -> None:
        if self.start is None and self.tbf is None and self.ttr is None:
            raise ValidationError({"start": _("Give the date of the intervention, or its TBF.")})
        if self.start and self.end:
            timed = self.start_timed and self.end_timed
            if self.end < self.start if timed else self.end.date() < self.start.date():
                raise ValidationError({"end": _("The end is before the start. Check both dates.")})
        if not suits(self.finer_kind, self.kind):
            message = _(
                "Only corrective work is palliative or curative, and only planned work is "
                "systematic, condition-based or predictive."
            )
            raise ValidationError({"finer_kind": message})
        if self.tbf_lower is not None and (self.tbf is None or self.tbf_lower >= self.tbf):
            raise ValidationError({"tbf_lower": _("This must be less than the TBF.")})
        if self.tbf_entry is not None and (self.tbf is None or self.tbf_entry >= self.tbf):
            raise ValidationError({"tbf_entry": _("This must be less than the TBF.")})


def _same(one: Any, other: Any) -> bool:
    """A form gives a number back with fewer digits, and a text with other line ends."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other)
    if isinstance(one, str) and isinstance(other, str):
        return one.split() == other.split()
    return one == other


@receiver(pre_save, sender=Equipment)
def _remember_old_code(instance: Equipment, raw: bool, **_signal: Any) -> None:
    """The CMMS will go on using the code that a machine had before it was renamed here."""
    if instance.pk and not raw:
        old = Equipment.objects.filter(pk=instance.pk).values_list("code", flat=True).first()
        if old and label_key(old) != label_key(instance.code):
            Alias.record(instance.plant_id, "equipment", old, instance.code)


@receiver(pre_delete, sender=Equipment)
def _remember_deleted_rows(instance: Equipment, origin: Any, **_signal: Any) -> None:
    asked = origin.model if isinstance(origin, models.QuerySet) else type(origin)
    if asked is Equipment:  # not when the whole plant goes
        DeletedRow.objects.bulk_create(
            DeletedRow(batch_id=row.batch_id, values=row.as_imported())
            for row in instance.interventions.all()
            if row.batch_id
        )
