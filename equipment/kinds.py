"""The kinds of maintenance work."""

from django.db import models
from django.utils.translation import pgettext_lazy


class Kind(models.TextChoices):
    """Only corrective work is a failure. Each plant says which of the others renew a machine."""

    CORRECTIVE = "corrective", pgettext_lazy("kind of work", "Corrective")
    PREVENTIVE = "preventive", pgettext_lazy("kind of work", "Preventive")
    REPLACEMENT = "replacement", pgettext_lazy("kind of work", "Planned replacement")
    INSPECTION = "inspection", pgettext_lazy("kind of work", "Inspection")
    OVERHAUL = "overhaul", pgettext_lazy("kind of work", "Overhaul")
    OTHER = "other", pgettext_lazy("kind of work", "Other")


RENEWING_BY_DEFAULT = (Kind.REPLACEMENT.value, Kind.OVERHAUL.value)
