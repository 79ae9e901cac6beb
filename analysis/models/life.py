"""The choice of law and method, kept with an equipment."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models import Equipment


class LifeChoice(models.Model):
    """The fields of `FitOptions`, and the law of repair times. With no row, the defaults hold."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, related_name="life_choice")
    law = models.CharField(_("Life law"), max_length=20, default="weibull")
    method = models.CharField(_("Method"), max_length=20, default="mle")
    ranks = models.CharField(_("Ranks"), max_length=20, default="median")
    beta = models.FloatField(_("Fixed β"), null=True, blank=True)
    level = models.FloatField(_("Confidence level"), default=0.9)
    corrected = models.BooleanField(_("Small-sample correction of β"), default=False)
    repair_law = models.CharField(_("Law of repair times"), max_length=20, blank=True)

    class Meta:
        verbose_name = _("choice of life law")
        verbose_name_plural = _("choices of life law")

    def __str__(self) -> str:
        return f"{self.equipment}: {self.law}, {self.method}"
