"""The tasks that people have put in the plan, and the jobs that they ticked off by hand."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.models.plan import Decision
from equipment.models import Equipment
from equipment.models.fields import amount


class Origin(models.TextChoices):
    ROUTINE = "routine", pgettext_lazy("origin of a task", "Today's routine")
    MAKER = "maker", pgettext_lazy("origin of a task", "The maker's")
    STATUTORY = "statutory", pgettext_lazy("origin of a task", "Statutory")
    ADVISED = "advised", pgettext_lazy("origin of a task", "Advised")
    TYPED = "typed", pgettext_lazy("origin of a task", "Typed")


class IntervalUnit(models.TextChoices):
    DAYS = "d", _("days")
    WEEKS = "w", _("weeks")
    MONTHS = "mo", _("months")
    HOURS = "h", _("running hours")
    METER = "meter", _("units of its meter (km, cycles…)")


class Task(models.Model):
    """A job that comes back every `interval` `unit`s on a machine, or on one `component` of it.

    A routine of the history and a `Decision` are in the plan with no row here, until someone
    edits them: `analysis.studies.tasks.plant_tasks` gives the whole plan. A task that has a
    `decision` has no interval of its own.
    """

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="tasks", verbose_name=_("equipment")
    )
    component = models.CharField(
        _("component"), max_length=200, blank=True, help_text=_("Empty for the whole machine.")
    )
    name = models.CharField(_("task"), max_length=200)
    interval = amount(_("interval"))
    unit = models.CharField(
        _("counted in"), max_length=5, choices=IntervalUnit.choices, default=IntervalUnit.DAYS
    )
    first_due = models.DateField(
        _("next due on"),
        null=True,
        blank=True,
        help_text=_("If empty, one interval after it was last done."),
    )
    duration = amount(_("hours of work for one job"))
    trade = models.CharField(_("trade"), max_length=100, blank=True)
    cost = amount(_("cost of one job"))
    instructions = models.TextField(_("instructions"), blank=True)
    origin = models.CharField(
        _("origin"), max_length=10, choices=Origin.choices, default=Origin.TYPED
    )
    # A routine that is taken out of the plan keeps its row, or the history would bring it back.
    removed = models.BooleanField(_("removed from the plan"), default=False)
    decision = models.OneToOneField(
        Decision, models.CASCADE, null=True, editable=False, related_name="task"
    )
    # The routine that it stands for, as it was recognised: its text, kind, component and days.
    routine = models.JSONField(null=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    follows_merged_equipment = True

    class Meta:
        verbose_name = _("task")
        verbose_name_plural = _("tasks")

    def __str__(self) -> str:
        return f"{self.equipment.code}: {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("task_edit", args=[self.equipment.plant_id, self.pk])


class TaskDone(models.Model):
    """A job ticked off by hand. It is no intervention, so the import of its order adds no twin."""

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="tasks_done", verbose_name=_("equipment")
    )
    task = models.ForeignKey(Task, models.CASCADE, related_name="done", verbose_name=_("task"))
    day = models.DateField(_("done on"))

    follows_merged_equipment = True

    class Meta:
        verbose_name = _("job marked done")
        verbose_name_plural = _("jobs marked done")
        constraints = [models.UniqueConstraint(fields=["task", "day"], name="one_mark_a_day")]

    def __str__(self) -> str:
        return str(self.task)
