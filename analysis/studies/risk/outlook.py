"""What each machine's own laws say of its near future, with no help from its plant."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from analysis.stats.laws import Exponential, Law, Weibull
from analysis.stats.laws.base import Parameter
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
# Bounds the memory of a remaining life that is integrated numerically.
_BATCH = 500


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
    age: Parameter
    weight: float = 1.0

    def chance_under(self, law: Law, span: Parameter) -> Floats:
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
    `chance`, of at least one failure within `span`, and `remaining` are means over the models.
    """

    machine: Any
    life: Life
    models: tuple[Model, ...]
    age: float | None
    span: float
    chance: float | None
    remaining: float | None

    @property
    def basis(self) -> Basis:
        return self.models[0].basis if self.models else Basis.NOTHING

    @property
    def in_doubt(self) -> bool:
        """Whether both models have a fair chance."""
        return bool(self.models) and self.models[0].weight < CONVINCING

    @property
    def expected(self) -> float:
        """Failures within the span, in the long run, or as the power law counts them."""
        total = 0.0
        for model in self.models:
            if model.basis == Basis.POWER_LAW:
                hazard = model.law.cumulative_hazard
                count = hazard(model.age + self.span) - hazard(model.age)
            else:
                count = self.span / model.law.mean
            total += model.weight * float(count)
        return total

    @property
    def credence(self) -> float:
        return sum(model.weight for model in self.models if model.basis == Basis.POWER_LAW)


def fleet_outlooks(
    ledger: Ledger,
    days: float = DEFAULT_DAYS,
    trend: FleetTrend | None = None,
    age: float | None = None,
) -> list[Outlook]:
    """The machines in service, most likely to fail first. `age` stands in for an unknown one."""
    lives, machines = fleet_lives(ledger), ledger.machines
    models = _fleet_models(ledger, lives, trend or fleet_trend(ledger), age)
    spans = days * machines["hours_a_day"].to_numpy()
    chances, remaining = _weighed(models, spans).tolist()
    now = ledger.period.end or ledger.history.last
    retired = (machines["retired"] + np.timedelta64(1, "D") <= now).tolist()
    outlooks = []
    for line, machine in enumerate(machines.itertuples()):
        life = lives[machine.Index]
        # With neither up time nor a law, it is a heading of the tree, or not yet commissioned.
        if not (retired[line] or (math.isnan(machine.up) and life.law is None)):
            own_age = age if math.isnan(machine.age) else machine.age
            figures = float(spans[line]), known(chances[line]), known(remaining[line])
            outlooks.append(Outlook(machine, life, models[line], own_age, *figures))
    return sorted(outlooks, key=lambda one: (one.chance is None, -(one.chance or 0)))


def _fleet_models(
    ledger: Ledger, lives: dict[int, Life], trend: FleetTrend, typed_age: float | None
) -> list[tuple[Model, ...]]:
    machines, belief, power_law = ledger.machines, trend_belief(ledger), trend.power_law
    models = [
        _if_steady(lives[machine], typed_age if math.isnan(age) else age, mtbf)
        for machine, age, mtbf in machines[["age", "mtbf"]].itertuples()
    ]
    ages = trend.age + (typed_age or 0.0) * machines["age"].isna().to_numpy()
    for line in np.flatnonzero((belief.flagged != 0) & np.isfinite(power_law.beta)):
        law = Weibull(power_law.beta[line], power_law.eta[line])
        drifting = Model(Basis.POWER_LAW, law, ages[line])
        models[line] = _with_trend(models[line], drifting, belief.credence[line])
    return models


def _weighed(models: list[tuple[Model, ...]], spans: Floats) -> Floats:
    """The chances and the remaining lives, as two rows. Like models are worked as one array."""
    alike = defaultdict(list)
    for line, own in enumerate(models):
        for model in own:
            alike[model.basis, type(model.law)].append((line, model))
    sums = np.tile([0.0 if own else np.nan for own in models], (2, 1))
    for (basis, kind), members in alike.items():
        for start in range(0, len(members), _BATCH):
            lines, batch = zip(*members[start : start + _BATCH], strict=True)
            columns = [(one.weight, one.age, *one.law.parameters.values()) for one in batch]
            weight, age, *parameters = np.array(columns, dtype=np.float64).T
            fleet, at = Model(basis, kind(*parameters), age), list(lines)
            sums[0, at] += weight * fleet.chance_under(fleet.law, spans[at])
            sums[1, at] += weight * fleet.remaining_under(fleet.law)
    return sums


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
