"""A plant, with its currency, time zone and working calendar."""

import datetime
import zoneinfo

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment.calendars import EVERY_DAY, WorkingCalendar
from equipment.kinds import RENEWING_BY_DEFAULT
from equipment.models.fields import amount
from fmdsite.display import day


def default_renewing_kinds() -> list[str]:
    return list(RENEWING_BY_DEFAULT)


def known_time_zone(name: str) -> None:
    if name not in zoneinfo.available_timezones():
        raise ValidationError(_("Choose a time zone from the list, such as Africa/Algiers."))


class Plant(models.Model):
    name = models.CharField(_("name"), max_length=200, unique=True)
    currency = models.CharField(
        _("currency"), max_length=10, blank=True, help_text=_("As you write it: DA, €, $…")
    )
    time_zone = models.CharField(
        _("time zone"), max_length=64, default="UTC", validators=[known_time_zone]
    )
    hours_per_day = models.FloatField(
        _("working hours a day"),
        default=24.0,
        validators=[MinValueValidator(0.5), MaxValueValidator(24)],
    )
    day_start = models.TimeField(_("the working day starts at"), default=datetime.time(0))
    weekdays = models.CharField(
        _("working days"),
        max_length=7,
        default=EVERY_DAY,
        validators=[RegexValidator(r"^(?=.*1)[01]{7}$")],
    )
    renewing_kinds = models.JSONField(
        _("work that leaves a machine as good as new"), default=default_renewing_kinds, blank=True
    )
    production_loss_rate = amount(
        _("lost production for an hour of downtime"),
        _("Used to price a stop where the history gives no cost of lost production."),
    )
    note = models.TextField(
        _("note"), blank=True, help_text=_("Shown on the overview: where the data comes from.")
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("plant")
        verbose_name_plural = _("plants")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("overview", args=[self.pk])

    def calendar(self) -> WorkingCalendar:
        shutdowns = tuple(self.shutdowns.values_list("first_day", "last_day"))
        day_start = self.day_start.hour + self.day_start.minute / 60
        return WorkingCalendar(self.hours_per_day, day_start, self.weekdays, shutdowns)

    def now(self) -> datetime.datetime:
        """What the plant's wall clock reads."""
        return timezone.now().astimezone(zoneinfo.ZoneInfo(self.time_zone)).replace(tzinfo=None)


class Shutdown(models.Model):
    """Days on which the whole plant rests: its machines do not age."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="shutdowns")
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    reason = models.CharField(_("reason"), max_length=200, blank=True)

    class Meta:
        ordering = ["first_day"]
        verbose_name = _("shutdown")
        verbose_name_plural = _("shutdowns")

    def __str__(self) -> str:
        return f"{day(self.first_day)} – {day(self.last_day)}"

    def clean(self) -> None:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": _("The end is before the start. Check both dates.")})
