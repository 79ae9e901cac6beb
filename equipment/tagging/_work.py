"""What a job did to its part."""

from django.db import models
from django.utils.translation import pgettext_lazy


class WorkDone(models.TextChoices):
    REPLACED = "replaced", pgettext_lazy("work done", "Replaced")
    ADJUSTED = "adjusted", pgettext_lazy("work done", "Adjusted")
    CLEANED = "cleaned", pgettext_lazy("work done", "Cleaned")
    INSPECTED = "inspected", pgettext_lazy("work done", "Inspected")
    LUBRICATED = "lubricated", pgettext_lazy("work done", "Lubricated")
    REPAIRED = "repaired", pgettext_lazy("work done", "Repaired")
