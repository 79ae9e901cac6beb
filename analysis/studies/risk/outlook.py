"""The model that speaks for each machine's near future, and what it says."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np

from analysis.stats.laws import Exponential, Law, Weibull
from analysis.stats.lives import Floats
from analysis.stats.remaining_life import (
    chance_at_any_age,
    chance_of_failing,
    mean_remaining_at_any_age,
    mean_remaining_life,
)
from analysis.studies.ledger import Ledger
from analysis.studies.life import Life, fleet_lives
from analysis.studies.trend import FleetTrend, fleet_trend
from fmdsite.display import known

DEFAULT_DAYS = 30


class Basis(StrEnum):
    """What an outlook rests on, from the first choice to the last."""

    POWER_LAW = "power_law"  # where there is a trend
    LIFE_LAW = "life_law"
    ANY_AGE = "any_age"  # the life law, averaged over ages: the present one is not known
    MTBF = "mtbf"  # a constant rate, where no law can be fitted
    NOTHING = "nothing"


@dataclass(frozen=True)
class Outlook:
    """Times are hours on the machine's clock.

    `machine` is its line of the ledger. `age` counts from its last repair or renewal, and
    `law_age` from where `law` starts; they differ under the power law.
    """

    machine: Any
    life: Life
    basis: Basis
    law: Law | None
    age: float | None
    law_age: float
    span: float

    def chance_under(self, law: Law) -> Floats:
        if self.basis == Basis.ANY_AGE:
            return chance_at_any_age(law, self.span)
        return chance_of_failing(law, self.law_age, self.span)

    def remaining_under(self, law: Law) -> Floats:
        if self.basis == Basis.ANY_AGE:
            return mean_remaining_at_any_age(law)
        return mean_remaining_life(law, self.law_age)

    @cached_property
    def chance(self) -> float | None:
        """Of at least one failure within `span`."""
        return known(float(self.chance_under(self.law))) if self.law else None

    @cached_property
    def remaining(self) -> float | None:
        return known(float(self.remaining_under(self.law))) if self.law else None


def fleet_outlooks(
    ledger: Ledger,
    days: float = DEFAULT_DAYS,
    trend: FleetTrend | None = None,
    age: float | None = None,
) -> list[Outlook]:
    """The machines in service, most likely to fail first. `age` stands in for an unknown one."""
    trend, lives = trend or fleet_trend(ledger), fleet_lives(ledger)
    drifting = (trend.direction != 0) & np.isfinite(trend.power_law.beta)
    machines = ledger.machines.assign(line=np.arange(len(ledger.machines)))
    now = ledger.period.end or ledger.history.last
    retired = machines["retired"] + np.timedelta64(1, "D") <= now
    outlooks = []
    for machine in machines[~retired].itertuples():
        life, line = lives[machine.Index], machine.line
        if np.isnan(machine.up) and life.law is None:
            continue  # a heading of the tree, or not yet commissioned
        own_age = age if np.isnan(machine.age) else machine.age
        basis, law = _model(life, own_age, machine.mtbf)
        law_age = own_age or 0.0
        if drifting[line]:
            law = Weibull(trend.power_law.beta[line], trend.power_law.eta[line])
            basis = Basis.POWER_LAW
            law_age = trend.age[line] + (law_age if np.isnan(machine.age) else 0)
        span = days * machine.hours_a_day
        outlooks.append(Outlook(machine, life, basis, law, own_age, law_age, span))
    return sorted(outlooks, key=lambda one: (one.chance is None, -(one.chance or 0)))


def _model(life: Life, age: float | None, mtbf: float) -> tuple[Basis, Law | None]:
    if life.law:
        return Basis.ANY_AGE if age is None else Basis.LIFE_LAW, life.law
    if np.isfinite(mtbf):
        return Basis.MTBF, Exponential(1 / mtbf)
    return Basis.NOTHING, None
