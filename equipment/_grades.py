"""The finer kinds and the levels of maintenance work, and the grades of a machine's criticality."""

from django.db import models
from django.utils.translation import pgettext_lazy

from equipment.kinds import Kind


class FinerKind(models.TextChoices):
    PALLIATIVE = "palliative", pgettext_lazy("finer kind", "Palliative")
    CURATIVE = "curative", pgettext_lazy("finer kind", "Curative")
    SYSTEMATIC = "systematic", pgettext_lazy("finer kind", "Systematic")
    CONDITIONAL = "conditional", pgettext_lazy("finer kind", "Condition-based")
    PREDICTIVE = "predictive", pgettext_lazy("finer kind", "Predictive")


class Level(models.TextChoices):
    """From a simple adjustment by the operator to a rebuild by the maker."""

    ONE = "1", pgettext_lazy("maintenance level", "Level 1")
    TWO = "2", pgettext_lazy("maintenance level", "Level 2")
    THREE = "3", pgettext_lazy("maintenance level", "Level 3")
    FOUR = "4", pgettext_lazy("maintenance level", "Level 4")
    FIVE = "5", pgettext_lazy("maintenance level", "Level 5")


class Criticality(models.TextChoices):
    """The highest comes first."""

    HIGH = "high", pgettext_lazy("criticality", "High")
    MEDIUM = "medium", pgettext_lazy("criticality", "Medium")
    LOW = "low", pgettext_lazy("criticality", "Low")


CRITICALITIES = ("safety_criticality", "environment_criticality", "production_criticality")
# The columns of an intervention that only detail its kind of work.
WORK_DETAILS = ("finer_kind", "maintenance_level")
# The fields that hold one of these codes.
GRADES: dict[str, type[models.TextChoices]] = {
    "finer_kind": FinerKind,
    "maintenance_level": Level,
    **dict.fromkeys(CRITICALITIES, Criticality),
}


def suits(finer_kind: str, kind: str) -> bool:
    """A repair is palliative or curative. The other finer kinds are those of planned work."""
    if not finer_kind:
        return True
    if finer_kind in (FinerKind.PALLIATIVE, FinerKind.CURATIVE):
        return kind == Kind.CORRECTIVE
    return kind not in (Kind.CORRECTIVE, Kind.OTHER)
