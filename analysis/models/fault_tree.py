"""Fault trees."""

from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment.models import Plant
from equipment.models.fields import plausible

MISSION = 168.0


class FaultTree(models.Model):
    """`nodes` holds each gate and event by its name, as `studies.fault_trees.tree` writes them.

    `undo` is `nodes` as it was before the last change, and `revision` counts the changes.
    """

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="fault_trees")
    name = models.CharField(_("name"), max_length=200)
    mission = models.FloatField(
        _("mission time (h)"),
        default=MISSION,
        validators=[plausible, MinValueValidator(0.001)],
        help_text=_("The hours of operation over which rates and laws are read. 168 h is a week."),
    )
    note = models.TextField(_("note"), blank=True)
    top = models.TextField(editable=False)
    nodes = models.JSONField(_("gates and events"), default=dict)
    undo = models.JSONField(null=True, editable=False)
    revision = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("fault tree")
        verbose_name_plural = _("fault trees")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("fault_tree", args=[self.plant_id, self.pk])
