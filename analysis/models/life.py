"""The choice of law and method, kept with an equipment."""

from django.db import models

from equipment.models import Equipment


class LifeChoice(models.Model):
    """The fields of `FitOptions`, and the law of repair times. With no row, the defaults hold."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, related_name="life_choice")
    law = models.CharField(max_length=20, default="weibull")
    method = models.CharField(max_length=20, default="mle")
    ranks = models.CharField(max_length=20, default="median")
    beta = models.FloatField(null=True, blank=True)
    level = models.FloatField(default=0.9)
    corrected = models.BooleanField(default=False)
    repair_law = models.CharField(max_length=20, blank=True)

    def __str__(self) -> str:
        return f"{self.equipment}: {self.law}, {self.method}"
