"""Systems with redundancy."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment.models import Plant


class System(models.Model):
    """`series` holds its groups, as in a system's JSON file."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="systems")
    name = models.CharField(_("name"), max_length=100)
    series = models.JSONField(_("groups in series"), default=list)

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("system")
        verbose_name_plural = _("systems")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("system", args=[self.plant_id, self.pk])


class SystemSimulation(models.Model):
    """The latest simulation of a system in a regime. `fingerprint` is of what was simulated."""

    system = models.ForeignKey(System, models.CASCADE, related_name="simulations")
    regime = models.CharField(max_length=10)
    runs = models.PositiveIntegerField()
    years = models.FloatField()
    seed = models.PositiveIntegerField()
    job_id = models.CharField(max_length=64, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)
    result = models.JSONField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.system}: {self.regime}"
