"""A machine's risk as key figures, with their bounds and their working."""

from collections.abc import Callable
from functools import partial

import numpy as np
from django.utils.translation import gettext as _

from analysis.stats.availability import constant_rate_bounds
from analysis.stats.laws import Exponential, Law, Weibull
from analysis.stats.lives import Floats
from analysis.stats.repairable.power_law import PowerLaw
from analysis.studies.figures import KeyFigure
from analysis.studies.life.words import bounds_text
from analysis.studies.policy.sentences import chance_text, days_text
from analysis.studies.risk.outlook import Basis, Model, Outlook
from fmdsite.display import duration, percent


def risk_figures(outlook: Outlook, power_law: PowerLaw, days: int) -> list[KeyFigure]:
    """For an outlook that has a model. `power_law` is that of its machine alone."""
    time, level = partial(duration, unit=outlook.machine.unit), power_law.level
    models = outlook.models if outlook.in_doubt else outlook.models[:1]
    plausible = [
        (model, laws) for model in models if (laws := _plausible_laws(model, outlook, power_law))
    ]
    chances = [model.chance_under(laws, outlook.span) for model, laws in plausible]
    lives = [model.remaining_under(laws) for model, laws in plausible]
    chance, remaining = _formulas(outlook, time)
    return [
        KeyFigure(_("Present age"), time(outlook.age), _("since its last repair or renewal")),
        KeyFigure(
            _("Chance of failing within %(span)s") % {"span": days_text(days)},
            chance_text(outlook.chance or 0),
            _bounds(outlook.chance, chances, level, lambda share: percent(share, 0)),
            chance,
        ),
        KeyFigure(
            _("Mean time to the next failure"),
            time(outlook.remaining),
            _bounds(outlook.remaining, lives, level, time),
            remaining,
        ),
    ]


def _bounds(
    value: float | None, plausible: list[Floats], level: float, show: Callable[[float], str]
) -> str:
    if value is None or all(np.isnan(values).all() for values in plausible):
        return ""
    values = np.concatenate([[value], *plausible], axis=None)
    low, high = np.nanmin(values), np.nanmax(values)
    return "" if show(low) == show(high) else bounds_text((low, high), level, show)


def _plausible_laws(model: Model, outlook: Outlook, power_law: PowerLaw) -> Law | None:
    """Laws, as arrays of parameters, whose extremes give the bounds."""
    if model.basis == Basis.POWER_LAW:
        beta, rate = power_law.beta[0], power_law.intensity(model.age + outlook.span / 2)
        factors = np.concatenate([rate.lower, rate.upper]) / rate.value
        return Weibull(beta, power_law.eta[0] * factors ** (-1 / beta))
    if model.basis == Basis.MTBF:
        mtbfs = constant_rate_bounds(outlook.machine.up, outlook.machine.ended, power_law.level)
        return Exponential(np.reciprocal(mtbfs))
    estimate = outlook.life.estimate
    return estimate.region.laws if estimate and estimate.region else None


def _formulas(outlook: Outlook, time: Callable[[float | None], str]) -> tuple[str, str]:
    """Of the chance, and of the remaining life."""
    age, span = time(float(outlook.models[0].age)), time(outlook.span)
    use = _("At its usual rate of use, that span is %(span)s of running.") % {"span": span}
    if outlook.basis == Basis.ANY_AGE:
        chance = _("The area under R(t) from 0 to %(span)s, divided by the mean time to failure.")
        chance, remaining = chance % {"span": span}, _("(mean² + σ²) ÷ (2 × mean)")
    else:
        chance = f"1 − R({age} + {span}) ÷ R({age})"
        remaining = _("The area under R(t) beyond %(age)s, divided by R(%(age)s).") % {"age": age}
    chance += _weighing(
        outlook, lambda one: chance_text(float(one.chance_under(one.law, outlook.span)))
    )
    remaining += _weighing(outlook, lambda one: time(float(one.remaining_under(one.law))))
    return f"{use}\n{chance}\n{_bounds_method(outlook)}.", remaining


def _weighing(outlook: Outlook, figure: Callable[[Model], str]) -> str:
    """A further line, where the less likely model weighs enough to show."""
    if len(outlook.models) < 2 or outlook.models[1].weight < 0.005:
        return ""
    models = outlook.models if outlook.basis == Basis.POWER_LAW else outlook.models[::-1]
    terms = " + ".join(f"{percent(one.weight, 0)} × {figure(one)}" for one in models)
    return "\n" + _("With the trend and without it, each by its chance: %(sum)s") % {"sum": terms}


def _bounds_method(outlook: Outlook) -> str:
    if outlook.in_doubt:
        return _("The bounds span those with the trend and those without it")
    return {
        Basis.POWER_LAW: _("Fisher-matrix bounds"),
        Basis.MTBF: _("Exact chi-square bounds"),
    }.get(outlook.basis, _("The bounds are those of the life law"))
