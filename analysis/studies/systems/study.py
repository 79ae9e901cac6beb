"""One system in one regime, solved."""

from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _

from analysis.models.system import System
from analysis.stats.systems.histories import TooMuchWorkError
from analysis.stats.systems.solving import Solution, downtime_shares, solve
from analysis.stats.systems.what_if import WhatIf, what_ifs
from analysis.studies.systems.document import (
    NORMAL,
    Json,
    UnusableSystemError,
    codes_in,
    regimes_in,
)
from analysis.studies.systems.reading import Reading, read
from analysis.studies.systems.sources import Sources, plant_sources
from equipment.calendars import HOURS_A_YEAR
from fmdsite.display import known


@dataclass(frozen=True)
class Share:
    """A group in series, with its `share` of the system's downtime. `at` is its position."""

    at: int
    name: str
    up: float
    down: float
    share: float
    hours_lost: float


@dataclass(frozen=True)
class SystemStudy:
    """Whatever needs the solution raises `UnusableSystemError` if there is none."""

    groups: list[Json]
    sources: Sources
    regime: str = NORMAL
    hours_a_year: float = HOURS_A_YEAR

    @cached_property
    def reading(self) -> Reading:
        return read(self.groups, self.sources, self.regime)

    @cached_property
    def with_laws(self) -> Reading:
        self.reading.checked()
        return read(self.groups, self.sources, self.regime, laws=True)

    @cached_property
    def _solution(self) -> Solution | None:
        try:
            return None if self.reading.faults else solve(self.reading.series)
        except TooMuchWorkError:
            return None

    @property
    def solvable(self) -> bool:
        return self._solution is not None

    @property
    def solution(self) -> Solution:
        self.reading.checked()
        if self._solution is None:
            message = _(
                "This system is too large for a Markov chain, and too slow to simulate at once. "
                "Give alike units the same figures, or run a long simulation."
            )
            raise UnusableSystemError(message)
        return self._solution

    @cached_property
    def regimes(self) -> list["SystemStudy"]:
        return [
            self if regime == self.regime else replace(self, regime=regime)
            for regime in regimes_in(self.groups)
        ]

    @property
    def hours_lost(self) -> float:
        """A year, like `stops`, with the other groups running on during a stop."""
        return self.solution.running_on.down * self.hours_a_year

    @property
    def stops(self) -> float:
        return self.solution.running_on.frequency * self.hours_a_year

    @property
    def first_stop(self) -> float | None:
        survival = self.solution.survival
        return known(survival.mean) if survival else None

    @cached_property
    def ranking(self) -> list[Share]:
        """The groups, the one that is down the most first."""
        solution = self.solution
        lines = zip(solution.series, solution.groups, downtime_shares(solution.groups), strict=True)
        shares = (
            Share(at, group.name, own.up, own.down, share, share * self.hours_lost)
            for at, (group, own, share) in enumerate(lines)
        )
        return sorted(shares, key=lambda line: -line.down)

    @cached_property
    def what_ifs(self) -> list[WhatIf]:
        return what_ifs(self.solution)

    def hours_won(self, what_if: WhatIf, change: str) -> float | None:
        gain = what_if.gains[change]
        return gain and gain * self.hours_a_year


def study_of(system: System, regime: str = NORMAL) -> SystemStudy:
    """In the normal regime if the system does not have the one that is asked for."""
    return SystemStudy(
        system.series,
        plant_sources(system.plant, codes_in(system.series)),
        regime if regime in regimes_in(system.series) else NORMAL,
        system.plant.calendar().hours_per_year,
    )
