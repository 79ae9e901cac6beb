"""A law as it is shown, for lives or for repair times: with its unit and its bounds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from analysis.stats.bounds import Region, confidence_region
from analysis.stats.fitting import Fit
from analysis.stats.laws import Law
from analysis.studies.figures import KeyFigure
from analysis.studies.life.words import BOUNDS_NAMES, LAW_NAMES, bounds_text, method_text
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import duration

Quantity = Callable[[Law], Any]
Show = Callable[[Any], str]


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
        return bounds_text(self.region.bounds(quantity), self.fit.options.level, show)

    def figure(self, label: str, quantity: Quantity, show: Show, formula: str) -> KeyFigure:
        value = show(float(quantity(self.law)))
        return KeyFigure(label, value, self.bounds_text(quantity, show), formula)
