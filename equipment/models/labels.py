"""What a plant has settled about its codes and labels, for the rows it has and those to come."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.columns import label_key
from equipment.models.plant import Plant


class Alias(models.Model):
    """A code or label that was merged or renamed: in a file, it stands for `label`."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="aliases")
    field = models.CharField(max_length=10)  # equipment, component, mode or cause
    spelling = models.TextField()
    label = models.TextField()

    def __str__(self) -> str:
        return f"{self.spelling} → {self.label}"

    @classmethod
    def record(cls, plant_id: int, field: str, spelling: str, label: str) -> None:
        """Whatever stood for `spelling` now stands for `label` too."""
        known = cls.objects.filter(plant_id=plant_id, field=field)
        for alias in known:
            if label_key(alias.spelling) in (label_key(spelling), label_key(label)):
                alias.delete()
            elif label_key(alias.label) == label_key(spelling):
                known.filter(pk=alias.pk).update(label=label)
        known.create(plant_id=plant_id, field=field, spelling=spelling, label=label)


class KeywordRule(models.Model):
    """Gives a component, a mode or a cause to the rows that have none, from their description."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="keyword_rules")
    words = models.CharField(
        _("If the description has one of these words"),
        max_length=500,
        help_text=_("Separate them with commas. The start of a word is enough."),
    )
    component = models.CharField(_("the component is"), max_length=200, blank=True)
    cause = models.CharField(_("the cause is"), max_length=200, blank=True)
    mode = models.CharField(_("the failure mode is"), max_length=200, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("keyword rule")
        verbose_name_plural = _("keyword rules")

    def __str__(self) -> str:
        return self.words
