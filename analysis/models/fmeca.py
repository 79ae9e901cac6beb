"""FMECA worksheets: a plant's scales, and each machine's functions, failure modes and causes."""

import math
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment.models import Equipment, Plant
from fmdsite.display import isolated

SCORES = ("frequency", "severity", "detection")
SCORES_AFTER = tuple(f"{name}_after" for name in SCORES)


def _text(label: Any) -> Any:
    return models.TextField(label, blank=True, max_length=10_000)


def _score(label: Any) -> Any:
    return models.PositiveSmallIntegerField(label, null=True, blank=True)


class FmecaScales(models.Model):
    """With no row, the four-level scales hold. `changes` has what differs from the built-in."""

    plant = models.OneToOneField(Plant, models.CASCADE, related_name="fmeca_scales")
    size = models.PositiveSmallIntegerField(_("Number of levels"))
    limit = models.PositiveSmallIntegerField(_("Criticality limit"))
    changes = models.JSONField(_("Levels"), default=dict, blank=True)

    class Meta:
        verbose_name = _("FMECA scales")

    def __str__(self) -> str:
        return str(self.plant)


class Worksheet(models.Model):
    """What a worksheet has beside its rows. `set_aside` are recorded modes that it does without."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, related_name="worksheet")
    note = _text(_("Note on the worksheet"))
    set_aside = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name = _("FMECA worksheet")

    def __str__(self) -> str:
        return str(self.equipment)


class GridRow(models.Model):
    """A row of a table that is edited in place."""

    follows_merged_equipment = True

    position = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        abstract = True
        ordering = ["position", "pk"]


class FunctionKind(models.TextChoices):
    MAIN = "main", pgettext_lazy("function", "Main")
    CONSTRAINT = "constraint", pgettext_lazy("function", "Constraint")


class MachineFunction(GridRow):
    """A main function links two outside elements; a constraint adapts the machine to one."""

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="functions", verbose_name=_("equipment")
    )
    kind = models.CharField(
        pgettext_lazy("FMECA", "Kind"), max_length=10, choices=FunctionKind.choices, default="main"
    )
    text = _text(pgettext_lazy("FMECA", "Function"))
    element = _text(_("Outside element"))
    other_element = _text(_("Second outside element"))

    class Meta(GridRow.Meta):
        verbose_name = _("function of a machine")
        verbose_name_plural = _("functions of a machine")

    def __str__(self) -> str:
        return f"{self.equipment.code} · {self.text}"


class ActionStatus(models.TextChoices):
    PLANNED = "planned", pgettext_lazy("action", "Planned")
    STARTED = "started", pgettext_lazy("action", "In progress")
    DONE = "done", pgettext_lazy("action", "Done")
    DROPPED = "dropped", pgettext_lazy("action", "Dropped")


class FailureMode(GridRow):
    """One row of a machine's worksheet."""

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="failure_modes", verbose_name=_("equipment")
    )
    subassembly = _text(pgettext_lazy("FMECA", "Sub-assembly"))
    function = _text(pgettext_lazy("FMECA", "Function"))
    mode = _text(pgettext_lazy("FMECA", "Failure mode"))
    cause = _text(pgettext_lazy("FMECA", "Cause"))
    effect = _text(pgettext_lazy("FMECA", "Effect"))
    symptom = _text(pgettext_lazy("FMECA", "Symptom"))
    means = _text(pgettext_lazy("FMECA", "Means of detection"))
    frequency = _score(_("Frequency F"))
    severity = _score(_("Severity G"))
    detection = _score(_("Non-detection D"))
    action = _text(pgettext_lazy("FMECA", "Action"))
    owner = _text(pgettext_lazy("FMECA", "Owner"))
    due = models.DateField(pgettext_lazy("FMECA", "Due date"), null=True, blank=True)
    status = models.CharField(
        pgettext_lazy("FMECA", "Status"), max_length=10, choices=ActionStatus.choices, blank=True
    )
    frequency_after = _score(_("F after action"))
    severity_after = _score(_("G after action"))
    detection_after = _score(_("D after action"))
    # The key of the recorded failures that the row stands for, which outlasts a new name.
    source = models.TextField(blank=True, editable=False)
    # The fields that hold what the record proposed, and not what an engineer typed.
    proposed = models.JSONField(default=list, editable=False)
    # For each score of the engineer's own, what the record suggested when it was typed.
    reviewed = models.JSONField(default=dict, editable=False)

    class Meta(GridRow.Meta):
        verbose_name = _("FMECA row")
        verbose_name_plural = _("FMECA rows")

    def __str__(self) -> str:
        return f"{isolated(self.equipment.code)} · {self.label}"

    def get_absolute_url(self) -> str:
        return reverse("fmeca_mode", args=[self.equipment.plant_id, self.pk])

    @property
    def label(self) -> str:
        names = [isolated(" ".join(name.split())) for name in (self.subassembly, self.mode) if name]
        return " · ".join(names) or str(_("Unnamed mode"))

    @property
    def criticality(self) -> int | None:
        return self._product(SCORES)

    @property
    def criticality_after(self) -> int | None:
        return self._product(SCORES_AFTER)

    @property
    def action_is_open(self) -> bool:
        return bool(self.action) and self.status not in (ActionStatus.DONE, ActionStatus.DROPPED)

    def _product(self, names: tuple[str, ...]) -> int | None:
        scores = [getattr(self, name) for name in names]
        return None if None in scores else math.prod(scores)


class Branch(models.TextChoices):
    """The five Ms."""

    MACHINE = "machine", pgettext_lazy("five Ms", "Machine")
    METHOD = "method", pgettext_lazy("five Ms", "Method")
    MATERIAL = "material", pgettext_lazy("five Ms", "Material")
    MANPOWER = "manpower", pgettext_lazy("five Ms", "Manpower")
    MILIEU = "milieu", pgettext_lazy("five Ms", "Milieu (environment)")


class FishboneCause(models.Model):
    """A cause that an engineer added to a mode's fishbone, or a recorded one that they placed."""

    row = models.ForeignKey(
        FailureMode, models.CASCADE, related_name="causes", verbose_name=_("FMECA row")
    )
    text = models.TextField(pgettext_lazy("FMECA", "Cause"), max_length=10_000)
    branch = models.CharField(_("Branch"), max_length=10, choices=Branch.choices)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("cause on a fishbone")
        verbose_name_plural = _("causes on a fishbone")

    def __str__(self) -> str:
        return self.text

    @property
    def equipment(self) -> Equipment:
        return self.row.equipment
