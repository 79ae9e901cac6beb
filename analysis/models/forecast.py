"""Series to forecast."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment.models import Plant


class UploadedSeries(models.Model):
    """`values` has a number for each period from `first`, which is like 2024-03 or 2024Q1."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="uploaded_series")
    name = models.CharField(_("name"), max_length=100)
    first = models.CharField(_("first period"), max_length=7)
    values = models.JSONField(_("values"))

    class Meta:
        verbose_name = _("uploaded series")
        verbose_name_plural = _("uploaded series")
        ordering = ["name"]
        constraints = [models.UniqueConstraint("plant", "name", name="one_series_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{reverse('forecast', args=[self.plant_id])}?series={self.pk}"
