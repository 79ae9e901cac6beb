"""The models that speak for each machine's near future, and what they say."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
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
from analysis.studies.trend import CONVINCING, CREDIBLE, FleetTrend, fleet_trend, trend_belief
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
class Model:
    """`age` counts from where `law` starts, and `weight` is the chance that this model holds."""

    basis: Basis
    law: Law
    age: float
    weight: float = 1.0

    def chance_under(self, law: Law, span: float) -> Floats:
        if self.basis == Basis.ANY_AGE:
            return chance_at_any_age(law, span)
        return chance_of_failing(law, self.age, span)

    def remaining_under(self, law: Law) -> Floats:
        if self.basis == Basis.ANY_AGE:
            return mean_remaining_at_any_age(law)
        return mean_remaining_life(law, self.age)


@dataclass(frozen=True)
class Outlook:
    """Times are hours on the machine's clock.

    `machine` is its line of the ledger, and `age` counts from its last repair or renewal. With a
    flagged trend there are two `models`, the likelier first: its power law, and that of no trend.
    """

    machine: Any
    life: Life
    models: tuple[Model, ...]
    age: float | None
    span: float

    @property
    def basis(self) -> Basis:
        return self.models[0].basis if self.models else Basis.NOTHING

    @property
    def in_doubt(self) -> bool:
        """Whether both models have a fair chance."""
        return bool(self.models) and self.models[0].weight < CONVINCING

    @property
    def credence(self) -> float:
        return sum(model.weight for model in self.models if model.basis == Basis.POWER_LAW)

    @cached_property
    def chance(self) -> float | None:
        """Of at least one failure within `span`."""
        return self._mean(lambda model: model.chance_under(model.law, self.span))

    @cached_property
    def remaining(self) -> float | None:
        return self._mean(lambda model: model.remaining_under(model.law))

    def _mean(self, quantity: Callable[[Model], Floats]) -> float | None:
        terms = [model.weight * float(quantity(model)) for model in self.models]
        return known(sum(terms)) if terms else None


def fleet_outlooks(
    ledger: Ledger,
    days: float = DEFAULT_DAYS,
    trend: FleetTrend | None = None,
    age: float | None = None,
) -> list[Outlook]:
    """The machines in service, most likely to fail first. `age` stands in for an unknown one."""
    trend, belief, lives = trend or fleet_trend(ledger), trend_belief(ledger), fleet_lives(ledger)
    drifting = (belief.flagged != 0) & np.isfinite(trend.power_law.beta)
    machines = ledger.machines.assign(line=np.arange(len(ledger.machines)))
    now = ledger.period.end or ledger.history.last
    retired = machines["retired"] + np.timedelta64(1, "D") <= now
    outlooks = []
    for machine in machines[~retired].itertuples():
        life, line = lives[machine.Index], machine.line
        if math.isnan(machine.up) and life.law is None:
            continue  # a heading of the tree, or not yet commissioned
        own_age = age if math.isnan(machine.age) else machine.age
        models = _if_steady(life, own_age, machine.mtbf)
        if drifting[line]:
            law = Weibull(trend.power_law.beta[line], trend.power_law.eta[line])
            law_age = trend.age[line] + ((age or 0.0) if math.isnan(machine.age) else 0)
            models = _with_trend(
                models, Model(Basis.POWER_LAW, law, law_age), belief.credence[line]
            )
        outlooks.append(Outlook(machine, life, models, own_age, days * machine.hours_a_day))
    return sorted(outlooks, key=lambda one: (one.chance is None, -(one.chance or 0)))


def _with_trend(steady: tuple[Model, ...], drifting: Model, credence: float) -> tuple[Model, ...]:
    if not steady:
        return (drifting,)
    both = replace(drifting, weight=credence), replace(steady[0], weight=1 - credence)
    return both if credence >= CREDIBLE else both[::-1]


def _if_steady(life: Life, age: float | None, mtbf: float) -> tuple[Model, ...]:
    """One model, or none if there is nothing to go by."""
    if life.law:
        return (Model(Basis.ANY_AGE if age is None else Basis.LIFE_LAW, life.law, age or 0.0),)
    if math.isfinite(mtbf):
        return (Model(Basis.MTBF, Exponential(1 / mtbf), age or 0.0),)
    return ()
