"""What has been decided for the plant's plan, and the searches for shared stops."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment.models import Equipment, Intervention, Plant


class DecisionKind(models.TextChoices):
    ACCEPTED = "accepted", pgettext_lazy("decision", "Advice accepted")
    ROUNDED = "rounded", pgettext_lazy("decision", "Rounded")
    OVERRIDDEN = "overridden", pgettext_lazy("decision", "Overridden")
    NO_JOB = "no_job", pgettext_lazy("decision", "No fixed replacement")
    GROUPED = "grouped", pgettext_lazy("decision", "From a grouping")


class GroupingRun(models.Model):
    """One search for a line's shared stops. `result` is the study's `Result`, as JSON."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="groupings")
    # Empty for the whole plant.
    line = models.TextField(pgettext_lazy("production", "line"), blank=True)
    setup_cost = models.FloatField(_("set-up cost of one stop"))
    setup_included = models.BooleanField(default=True)
    budget = models.FloatField(_("yearly budget for planned work"), null=True, blank=True)
    crew_hours = models.FloatField(_("crew hours at one stop"), null=True, blank=True)
    reliability = models.FloatField(_("least reliability"), null=True, blank=True)
    seed = models.PositiveIntegerField(_("seed"), default=1)
    # [equipment id, crew hours, duration in hours] for each job; null where unknown.
    jobs = models.JSONField(default=list)
    started_at = models.DateTimeField(default=timezone.now)
    job_id = models.CharField(max_length=64, blank=True)
    result = models.JSONField(null=True, blank=True)
    # Set when it is adopted.
    base_days = models.FloatField(null=True, blank=True)
    first_stop = models.DateField(null=True, blank=True)

    class Meta:
        verbose_name = _("grouping")
        verbose_name_plural = _("groupings")

    def __str__(self) -> str:
        return self.line or str(_("Whole plant"))

    def get_absolute_url(self) -> str:
        return reverse("grouping_run", args=[self.plant_id, self.pk])


class Decision(models.Model):
    """The interval settled for a machine, in hours on its clock. No `period`: no planned job.

    `policy` and `advised` keep the advice as it stood; `policy` is empty if there was none.
    """

    equipment = models.OneToOneField(
        Equipment, models.CASCADE, related_name="decision", verbose_name=_("equipment")
    )
    kind = models.CharField(_("decision"), max_length=12, choices=DecisionKind.choices)
    period = models.FloatField(_("interval (h)"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    policy = models.CharField(_("policy"), max_length=30, blank=True)
    advised = models.FloatField(_("advised interval (h)"), null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("decided by"),
    )
    decided_at = models.DateTimeField(_("decided on"), default=timezone.now)
    grouping = models.ForeignKey(
        GroupingRun,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="decisions",
        verbose_name=_("grouping"),
    )
    # With a multiple of 0, the job does not join the grouping's stops.
    multiple = models.PositiveSmallIntegerField(_("multiple of the base period"), default=0)
    offset = models.PositiveSmallIntegerField(_("stops before its first"), default=0)

    class Meta:
        verbose_name = _("decision")
        verbose_name_plural = _("decisions")

    def __str__(self) -> str:
        return f"{self.equipment.code}: {self.get_kind_display()}"

    @property
    def author(self) -> str:
        user = self.decided_by
        return (user.get_full_name() or user.get_username()) if user else ""

    @property
    def shared_days(self) -> float | None:
        """The interval in calendar days, for a job on shared stops."""
        base = self.grouping and self.grouping.base_days
        return base * self.multiple if base and self.multiple else None


class DoneJob(models.Model):
    """A job marked done in the plan. Due dates count from it even if the analysis leaves it out."""

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="+")
    # A cascade would make Django load every intervention that it deletes. Joins drop stale links.
    intervention = models.OneToOneField(
        Intervention, models.DO_NOTHING, db_constraint=False, related_name="+"
    )

    def __str__(self) -> str:
        return f"{self.equipment_id}: {self.intervention_id}"
