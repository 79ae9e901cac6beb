"""What a plant has decided about the components and modes that are read from its descriptions."""

from django.db import models

from equipment.models.plant import Plant


class ProposalSetting(models.Model):
    """A plant has one from the first time that its descriptions are read, or refused."""

    plant = models.OneToOneField(Plant, models.CASCADE, related_name="+")
    proposing = models.BooleanField(default=True)
    read = models.BooleanField(default=False)  # all the descriptions, once at least
    job = models.CharField(max_length=64, blank=True)  # the last one that was asked for

    def __str__(self) -> str:
        return str(self.plant)


class ProposalDecision(models.Model):
    """What was proposed as `name` is `label`: the same to confirm it, and nothing to reject it.

    Decisions apply one after the other, so that deleting one undoes it.
    """

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="+")
    field = models.CharField(max_length=10)  # component or mode
    name = models.TextField()
    label = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.name} → {self.label}"
