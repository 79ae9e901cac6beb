"""The scales of F, G and D, and the level that a recorded rate or stop falls in."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.models.fmeca import FmecaScales
from equipment.models import Plant
from fmdsite.display import duration, number

DEFAULT_SIZE = 4
LETTERS = {"frequency": "F", "severity": "G", "detection": "D"}
LIMITS = {4: 16, 5: 30, 10: 100}

# Where each level but the last ends: in failures a year for F, and in hours of stop for G.
BOUNDS: dict[str, dict[int, tuple[float, ...]]] = {
    "frequency": {4: (0.1, 1, 4), 5: (0.1, 1, 4, 12), 10: (0.1, 0.2, 0.5, 1, 2, 4, 12, 52, 365)},
    "severity": {4: (12, 24, 168), 5: (1, 12, 24, 168), 10: (0.25, 0.5, 1, 2, 4, 12, 24, 72, 168)},
}
_FREQUENCIES = {
    0.1: gettext_lazy("At most once in the machine's life (taken as ten years)"),
    0.2: gettext_lazy("At most once in five years"),
    0.5: gettext_lazy("At most once in two years"),
    1: gettext_lazy("At most once a year"),
    4: gettext_lazy("At most once a quarter"),
    12: gettext_lazy("At most once a month"),
    52: gettext_lazy("At most once a week"),
    365: gettext_lazy("At most once a day"),
}
_DETECTIONS = (
    gettext_lazy("Obvious: a clear warning comes first"),
    gettext_lazy("An alarm nearly always gives warning"),
    gettext_lazy("The operator usually notices"),
    gettext_lazy("A routine round finds it"),
    gettext_lazy("Found about one time in two"),
    gettext_lazy("Only a planned inspection finds it"),
    gettext_lazy("Hard to find: it takes instruments or dismantling"),
    gettext_lazy("Seldom found, even by a specialist"),
    gettext_lazy("Found only by chance"),
    gettext_lazy("Undetectable: no warning at all"),
)
_DETECTIONS_KEPT = {4: (1, 4, 7, 10), 5: (1, 3, 5, 7, 10), 10: tuple(range(1, 11))}


@dataclass(frozen=True)
class Scales:
    """A mode is critical from `limit` up.

    `changes` has the plant's own words and bounds, as `severity_label_2` and `severity_bound_2`.
    """

    size: int
    limit: int
    changes: dict[str, Any]

    def bounds(self, name: str) -> list[float]:
        built_in = enumerate(BOUNDS[name][self.size] if name in BOUNDS else (), 1)
        return [float(self.changes.get(f"{name}_bound_{at}", usual)) for at, usual in built_in]

    def labels(self, name: str) -> list[str]:
        usual = enumerate(self.usual_labels(name), 1)
        return [self.changes.get(f"{name}_label_{at}") or label for at, label in usual]

    def usual_labels(self, name: str) -> list[str]:
        """Those of F and G are written from their bounds, so that the two cannot disagree."""
        bounds = self.bounds(name)
        if name == "frequency":
            return [*map(_at_most, bounds), _more_often(bounds[-1])]
        if name == "severity":
            under = [_("A stop under %(time)s") % {"time": duration(one)} for one in bounds]
            return [*under, _("A stop of %(time)s or more") % {"time": duration(bounds[-1])}]
        return [str(_DETECTIONS[level - 1]) for level in _DETECTIONS_KEPT[self.size]]

    def frequency(self, a_year: float | None) -> int | None:
        return None if a_year is None else bisect_left(self.bounds("frequency"), a_year) + 1

    def severity(self, hours: float | None) -> int | None:
        return None if hours is None else bisect_right(self.bounds("severity"), hours) + 1

    def is_critical(self, criticality: int | None) -> bool:
        return criticality is not None and criticality >= self.limit


def built_in(size: int) -> Scales:
    return Scales(size, LIMITS[size], {})


def scales_of(plant: Plant) -> Scales:
    stored = FmecaScales.objects.filter(plant=plant).first()
    return Scales(stored.size, stored.limit, stored.changes) if stored else built_in(DEFAULT_SIZE)


def _at_most(rate: float) -> str:
    return str(
        _FREQUENCIES.get(rate) or _("At most %(rate)s times a year") % {"rate": number(rate)}
    )


def _more_often(rate: float) -> str:
    if rate == 4:
        return _("More than once a quarter")
    return _("More than %(rate)s times a year") % {"rate": number(rate)}
