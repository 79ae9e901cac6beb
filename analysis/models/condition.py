"""Measuring points and their readings."""

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.models.task import Task
from equipment.columns import label_key
from equipment.models import Equipment
from equipment.models.fields import PlantTimeField, amount, plausible
from fmdsite import display


class Direction(models.TextChoices):
    AUTOMATIC = "", _("As the levels and the readings show")
    RISING = "rising", _("It rises (vibration, temperature)")
    FALLING = "falling", _("It falls (thickness, flow)")


class MeasuringPoint(models.Model):
    """One parameter, read on a machine or on one of its parts."""

    follows_merged_equipment = True

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="measuring_points", verbose_name=_("equipment")
    )
    parameter = models.CharField(
        _("what is measured"), max_length=200, help_text=_("Vibration, temperature, thickness…")
    )
    component = models.CharField(
        _("on which part"),
        max_length=200,
        blank=True,
        help_text=_("As the history names it: its replacements then restart the trend."),
    )
    unit = models.CharField(pgettext_lazy("of a reading", "unit"), max_length=30, blank=True)
    alarm = amount(_("alarm level"), _("From here on, prepare the job."), signed=True)
    limit = amount(_("admissible level"), _("The job must be done before this."), signed=True)
    direction = models.CharField(
        _("which way it moves with wear"), max_length=7, choices=Direction.choices, blank=True
    )
    renewed_on = models.DateField(
        _("last renewed on"),
        null=True,
        blank=True,
        help_text=_("Only if the history does not show it."),
    )
    round = models.ForeignKey(
        Task,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="measuring_points",
        verbose_name=_("its round in the plan"),
        help_text=_("Each reading ticks this task off."),
    )

    class Meta:
        ordering = ["component", "parameter", "pk"]
        verbose_name = _("measuring point")
        verbose_name_plural = _("measuring points")

    def __str__(self) -> str:
        return f"{self.equipment.code} · {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("condition_point", args=[self.equipment.plant_id, self.pk])

    @property
    def name(self) -> str:
        if self.component:
            return f"{self.parameter} ({self.component})"
        return self.parameter

    @property
    def key(self) -> tuple[int, str, str]:
        return self.equipment_id, label_key(self.component), label_key(self.parameter)

    def clean(self) -> None:
        others = MeasuringPoint.objects.filter(equipment=self.equipment_id).exclude(pk=self.pk)
        if any(other.key == self.key for other in others):
            text = _("This machine already has this point. Give another name or another part.")
            raise ValidationError({"parameter": text})
        if self.alarm is None or self.limit is None:
            return
        rising = self.alarm < self.limit
        if self.alarm == self.limit or self.direction == ("falling" if rising else "rising"):
            text = _("The alarm level must be reached before the admissible level.")
            raise ValidationError({"alarm": text})


class ConditionReading(models.Model):
    point = models.ForeignKey(
        MeasuringPoint, models.CASCADE, related_name="readings", verbose_name=_("measuring point")
    )
    taken = PlantTimeField(_("date"))
    value = models.FloatField(_("value read"), validators=[plausible])

    class Meta:
        verbose_name = pgettext_lazy("condition", "reading")
        verbose_name_plural = pgettext_lazy("condition", "readings")
        constraints = [models.UniqueConstraint("point", "taken", name="one_value_a_moment")]

    def __str__(self) -> str:
        return f"{self.point} · {display.day(self.taken)}"

    @property
    def equipment(self) -> Equipment:
        return self.point.equipment
