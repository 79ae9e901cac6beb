"""What people add to a review: their targets, and their comment on a period."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from analysis.models.report import Report
from equipment.models import Equipment, Plant

LONGEST_COMMENT = 1200  # characters, so that the report keeps to its two pages


class _Scoped(models.Model):
    """About the whole plant, or one line (`equipment` with all under it), or one family.

    A merge of two lines can leave two rows about the same thing: the later one then counts.
    """

    follows_merged_equipment = True

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="%(class)ss")
    equipment = models.ForeignKey(
        Equipment,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="%(class)ss",
        verbose_name=_("equipment"),
    )
    family = models.TextField(_("family"), blank=True)  # as `label_key` gives it

    class Meta:
        abstract = True

    def _named(self, name: str) -> str:
        about = self.equipment or self.family
        return f"{about} · {name}" if about else name


class ReviewTarget(_Scoped):
    """A target for a sum, such as failures or cost, is that of one month. A share is 0 to 1."""

    indicator = models.CharField(_("indicator"), max_length=40)
    value = models.FloatField(_("target"))

    class Meta:
        verbose_name = _("target")
        verbose_name_plural = _("targets")

    def __str__(self) -> str:
        return self._named(self.indicator)


class ReviewNote(_Scoped):
    """`period` is a key such as 2025-03. `report` holds the versions that were saved of it."""

    period = models.CharField(_("period"), max_length=10)
    comment = models.TextField(_("comment"), max_length=LONGEST_COMMENT, blank=True)
    author = models.TextField(blank=True, editable=False)
    report = models.OneToOneField(
        Report, models.SET_NULL, null=True, editable=False, related_name="review"
    )

    class Meta:
        verbose_name = _("review")
        verbose_name_plural = _("reviews")

    def __str__(self) -> str:
        return self._named(self.period)

    def get_absolute_url(self) -> str:
        query = {"period": self.period, "line": self.equipment_id, "family": self.family}
        given = {name: value for name, value in query.items() if value}
        return reverse("review", args=[self.plant_id], query=given)
