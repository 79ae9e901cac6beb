"""Actions that someone took up or dismissed. Whether one worked is computed, not stored."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.models.fmeca import FailureMode
from equipment.models import Equipment

WHYS = ("why_1", "why_2", "why_3", "why_4", "why_5")
_LONGEST = 2000


class ActionKind(models.TextChoices):
    REPEAT_FAILURES = "repeat_failures", _("Keeps coming back")
    CHRONIC = "chronic_loss", _("Chronic loss")
    WORSENING = "worsening", pgettext_lazy("kind of action", "Getting worse")
    WORSE_THAN_LIKE = "worse_than_like", _("Worse than similar machines")
    REPLACE = "replace", pgettext_lazy("kind of action", "Wears out")
    WAITING = "waiting", _("Repairs that wait")
    AFTER_ROUTINE = "after_routine", _("Fails after a routine job")
    CONDITION = "condition", pgettext_lazy("kind of action", "Condition alert")
    FMECA = "fmeca", _("From the FMECA")


class ActionState(models.TextChoices):
    PROPOSED = "proposed", pgettext_lazy("state of an action", "Proposed")
    OPEN = "open", pgettext_lazy("state of an action", "Taken up")
    DONE = "done", pgettext_lazy("state of an action", "Done")
    DISMISSED = "dismissed", pgettext_lazy("state of an action", "Dismissed")


class TakenAction(models.Model):
    """It keeps the evidence as it stood, since that may fade. `rows` finds a renamed part again."""

    follows_merged_equipment = True

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="taken_actions", verbose_name=_("equipment")
    )
    # With no choices, so that a new kind needs no migration.
    kind = models.CharField(max_length=30, editable=False)
    component = models.TextField(blank=True, editable=False)
    mode = models.TextField(blank=True, editable=False)
    task = models.TextField(blank=True, editable=False)
    evidence = models.TextField(blank=True, editable=False)
    advice = models.TextField(blank=True, editable=False)
    hours = models.FloatField(null=True, editable=False)
    money = models.FloatField(null=True, editable=False)
    failures = models.FloatField(null=True, editable=False)
    rows = models.JSONField(default=list, editable=False)

    state = models.CharField(
        _("State"), max_length=10, choices=ActionState.choices[1:], default=ActionState.OPEN.value
    )
    owner = models.CharField(pgettext_lazy("FMECA", "Owner"), max_length=200, blank=True)
    due = models.DateField(pgettext_lazy("FMECA", "Due date"), null=True, blank=True)
    why_1 = models.TextField(_("Why does it happen?"), max_length=_LONGEST, blank=True)
    why_2 = models.TextField(_("Second why"), max_length=_LONGEST, blank=True)
    why_3 = models.TextField(_("Third why"), max_length=_LONGEST, blank=True)
    why_4 = models.TextField(_("Fourth why"), max_length=_LONGEST, blank=True)
    why_5 = models.TextField(_("Fifth why"), max_length=_LONGEST, blank=True)
    remedy = models.TextField(_("What we do about it"), max_length=_LONGEST, blank=True)
    failure_mode = models.ForeignKey(
        FailureMode,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("FMECA row"),
    )
    reason = models.TextField(_("Why it is dismissed"), max_length=_LONGEST, blank=True)
    opened_on = models.DateField(_("Taken up on"), null=True, blank=True)
    done_on = models.DateField(pgettext_lazy("action", "Done on"), null=True, blank=True)

    class Meta:
        verbose_name = pgettext_lazy("thing to do", "action")
        verbose_name_plural = pgettext_lazy("thing to do", "actions")

    def __str__(self) -> str:
        about = self.component or self.mode or self.task or str(ActionKind(self.kind).label)
        return f"{self.equipment.code} · {about}"

    def get_absolute_url(self) -> str:
        return reverse("action_taken", args=[self.equipment.plant_id, self.pk])
