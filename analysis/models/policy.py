"""Costs and the choice of policy."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from equipment.models import Equipment, Plant


class PolicyChoice(models.Model):
    """What users have settled for one machine, or else for a family.

    `terms` maps the names of a policy's terms to numbers. The costs and durations that a machine
    has fields for are kept there instead.
    """

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="policy_choices")
    equipment = models.OneToOneField(
        Equipment, models.CASCADE, null=True, blank=True, related_name="policy_choice"
    )
    family = models.TextField(_("family"), blank=True)  # as `label_key` gives it
    policy = models.CharField(_("policy"), max_length=30, blank=True)  # empty: follow the data
    terms = models.JSONField(_("costs and settings"), default=dict, blank=True)

    class Meta:
        verbose_name = _("choice of policy")
        verbose_name_plural = _("choices of policy")
        constraints = [
            models.UniqueConstraint(
                fields=["plant", "family"], condition=Q(equipment=None), name="one_choice_a_family"
            )
        ]

    def __str__(self) -> str:
        return str(self.equipment or self.family)


class PartCost(models.Model):
    """What users have entered for one part of a machine, or else of every machine of a family."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="part_costs")
    equipment = models.ForeignKey(
        Equipment, models.CASCADE, null=True, blank=True, related_name="part_costs"
    )
    # Both as `label_key` gives them.
    family = models.TextField(_("family"), blank=True)
    component = models.TextField(_("component"))
    corrective_cost = models.FloatField(_("cost of a failure"), null=True, blank=True)
    preventive_cost = models.FloatField(_("cost of a planned replacement"), null=True, blank=True)

    follows_merged_equipment = True

    class Meta:
        verbose_name = _("costs of a part")
        verbose_name_plural = _("costs of parts")
        constraints = [
            models.UniqueConstraint(
                fields=["plant", "family", "component"],
                condition=Q(equipment=None),
                name="one_cost_a_part_of_a_family",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.equipment or self.family} · {self.component}"
