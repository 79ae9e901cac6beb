"""A law as it is shown, for lives or for repair times: with its unit and its bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from analysis.stats._days import finest_age
from analysis.stats.bounds import Region, confidence_region
from analysis.stats.fitting import Fit
from analysis.stats.laws import Law
from analysis.studies.figures import KeyFigure
from analysis.studies.life.words import BOUNDS_NAMES, LAW_NAMES, bounds_text, method_text
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import duration

Quantity = Callable[[Law], Any]
Show = Callable[[Any], str]

_NIL, _ENDLESS = 1e-3, 1e6


def _has_unseen_mean(law: Law, longest: float) -> bool:
    """Whether a long tail puts most of the law's mean beyond the longest life observed."""
    return bool(law.std > 1.001 * law.mean and law.restricted_mean(longest) < law.mean / 2)


@dataclass(frozen=True)
class Estimate:
    """`law` is in hours. With no `fit` behind it, as when it was typed, it has no bounds."""

    law: Law
    unit: str
    fit: Fit | None = None

    @cached_property
    def region(self) -> Region | None:
        return confidence_region(self.fit) if self.fit else None

    def time_text(self, hours: float) -> str:
        return duration(hours, self.unit)

    @property
    def finest_age(self) -> float:
        return finest_age(self.fit.lives) if self.fit else 0

    @property
    def hours_a_unit(self) -> float:
        return HOURS_PER_UNIT[self.unit]

    @property
    def method(self) -> str:
        """The law, how it was fitted and how its bounds were found."""
        if self.fit is None:
            return str(LAW_NAMES[self.law.name])
        bounds = f" · {BOUNDS_NAMES[self.region.method]}" if self.region else ""
        return method_text(self.fit.options) + bounds

    def bounds_text(self, quantity: Quantity, show: Show) -> str:
        if self.fit is None or self.region is None:
            return ""
        lower, upper = self.region.bounds(quantity)
        # A few failures may rule out no age that has a meaning: say that, and not 10⁹² h.
        if upper > max(_ENDLESS, 100 * quantity(self.law)):
            upper = math.inf
        if 0 < lower < _NIL and upper > 1:
            lower = 0
        if lower == 0 and math.isinf(upper):
            return _("too few failures for bounds")
        return bounds_text((lower, upper), self.fit.options.level, show)

    def figure(self, label: str, quantity: Quantity, show: Show, formula: str) -> KeyFigure:
        value = show(float(quantity(self.law)))
        return KeyFigure(label, value, self.bounds_text(quantity, show), formula)
