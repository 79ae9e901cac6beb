"""The risk of a machine, and of a plant, in sentences and key figures."""

import datetime
from collections.abc import Callable

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.stats.availability import constant_rate_bounds
from analysis.stats.laws import Exponential, Law, Weibull
from analysis.stats.lives import Floats
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life import life_findings
from analysis.studies.life.words import bounds_text
from analysis.studies.policy.sentences import chance_text, days_text
from analysis.studies.repairable.course import machine_trend, model_findings
from analysis.studies.repairable.doubts import record_doubts
from analysis.studies.risk.outlook import DEFAULT_DAYS, Basis, Outlook, fleet_outlooks
from analysis.studies.trend import FleetTrend, fleet_trend
from fmdsite.display import day, duration, number, percent

BASIS_NAMES = {
    Basis.POWER_LAW: gettext_lazy("Power law"),
    Basis.LIFE_LAW: gettext_lazy("Life law"),
    Basis.ANY_AGE: gettext_lazy("Life law, age unknown"),
    Basis.MTBF: gettext_lazy("MTBF alone"),
    Basis.NOTHING: gettext_lazy("No failure"),
}
_ABOUT_THE_LIVES = ("few_failures", "capped_values", "law_refused")


def risk_findings(ledger: Ledger) -> dict[int, list[Finding]]:
    """For each machine id, what casts doubt on its outlook."""
    trend = fleet_trend(ledger)
    findings, of_model = record_doubts(ledger), model_findings(ledger, trend)
    drifting = ledger.machines.index[trend.direction != 0]
    for machine, of_law in life_findings(ledger).items():
        codes = _ABOUT_THE_LIVES if machine in drifting else (*_ABOUT_THE_LIVES, "poor_fit")
        findings[machine] += [one for one in of_law if one.code in codes]
        findings[machine] += of_model.get(machine, [])
    return findings


def machine_risk(machine: Machine, days: int = DEFAULT_DAYS, age: float | None = None) -> Answer:
    """`age`, in hours, stands in where the record does not give the present one."""
    trend = machine_trend(machine)
    outlook = next(iter(fleet_outlooks(machine.ledger, days, trend, age)), None)
    if outlook is None:
        return Answer(_("This equipment is retired, or has no record in the period."))
    if outlook.chance is None:
        return Answer(
            _("Its chance of failing is not known."),
            _("It has no failure to go by. Fix β for its life law, or study its family."),
        )
    verdict = _("%(chance)s chance of failing within %(span)s.")
    values = {"chance": chance_text(outlook.chance), "span": days_text(days)}
    detail = f"{_basis_text(outlook)} {_now_text(machine.ledger)}"
    findings = risk_findings(machine.ledger)[machine.id]
    findings += [*_beyond_experience(outlook, machine), *_stale(machine.ledger)]
    return Answer(verdict % values, detail, findings, _figures(outlook, trend, days))


def plant_risk(ledger: Ledger, outlooks: list[Outlook], days: int) -> Answer:
    chances = [one.chance for one in outlooks if one.chance is not None]
    if not chances:
        return Answer(
            _("No machine in service has a failure to go by."),
            _("Import a history of failures, or record them as they happen."),
        )
    verdict = _("%(code)s is the most likely to fail: %(chance)s within %(span)s.")
    values = {"chance": chance_text(chances[0]), "span": days_text(days)}
    figures = [
        KeyFigure(
            _("Machines expected to fail"),
            number(sum(chances), 2),
            _("of the %(count)s that are ranked") % {"count": number(len(chances))},
            _("The sum of their chances of failing at least once."),
        ),
        KeyFigure(_("More likely than not to fail"), number(sum(one > 0.5 for one in chances))),
        KeyFigure(_("With no failure to go by"), number(len(outlooks) - len(chances))),
    ]
    verdict %= values | {"code": outlooks[0].machine.code}
    return Answer(verdict, _now_text(ledger), _stale(ledger), figures)


def _now(ledger: Ledger) -> datetime.datetime:
    end = ledger.period.end
    return end - datetime.timedelta(seconds=1) if end else ledger.history.last


def _now_text(ledger: Ledger) -> str:
    if pd.isna(_now(ledger)):
        return ""
    if ledger.period.end:
        return _("“Now” is %(date)s, the end of the period.") % {"date": day(_now(ledger))}
    return _("“Now” is %(date)s, the end of the recorded history.") % {"date": day(_now(ledger))}


def _stale(ledger: Ledger) -> list[Finding]:
    plant = ledger.history.plant
    if plant is None or ledger.period.end or pd.isna(ledger.history.last):
        return []
    days = (plant.now() - ledger.history.last).days
    if days <= DEFAULT_DAYS:
        return []
    message = _("The history stops %(span)s before today, so this is not today's risk.")
    remedy = _("Import a recent export to bring it up to date.")
    return [Finding("old_history", message % {"span": days_text(days)}, remedy)]


def _beyond_experience(outlook: Outlook, machine: Machine) -> list[Finding]:
    longest = machine.lives.time[machine.lives.failed].max(initial=0)
    if outlook.basis != Basis.LIFE_LAW or not 0 < longest < outlook.law_age:
        return []
    message = _("It is older than at any of its past failures (at most %(longest)s).")
    remedy = _("The law is used beyond what was seen: take these figures as rough.")
    return [
        Finding("extrapolation", message % {"longest": duration(longest, machine.unit)}, remedy)
    ]


def _basis_text(outlook: Outlook) -> str:
    return {
        Basis.POWER_LAW: _("Its failures show a trend, so this comes from the power-law model."),
        Basis.LIFE_LAW: _("This comes from its life law and its present age."),
        Basis.ANY_AGE: _("Its present age is not known, so this is an average over all ages."),
        Basis.MTBF: _("It has no life law, so this supposes a constant rate, from its MTBF."),
    }[outlook.basis]


def _figures(outlook: Outlook, trend: FleetTrend, days: int) -> list[KeyFigure]:
    unit, plausible = outlook.machine.unit, _plausible_laws(outlook, trend)
    level = trend.power_law.level

    def time(hours: float | None) -> str:
        return duration(hours, unit)

    def bounds(quantity: Callable[[Law], Floats], show: Callable[[float], str]) -> str:
        values = quantity(plausible) if plausible else np.array([np.nan])
        if np.isnan(values).all():
            return ""
        low, high = np.nanmin(values), np.nanmax(values)
        return "" if show(low) == show(high) else bounds_text((low, high), level, show)

    chance, remaining = _formulas(outlook, time(outlook.law_age), time(outlook.span))
    return [
        KeyFigure(_("Present age"), time(outlook.age), _("since its last repair or renewal")),
        KeyFigure(
            _("Chance of failing within %(span)s") % {"span": days_text(days)},
            chance_text(outlook.chance or 0),
            bounds(outlook.chance_under, lambda share: percent(share, 0)),
            chance,
        ),
        KeyFigure(
            _("Mean remaining life"),
            time(outlook.remaining),
            bounds(outlook.remaining_under, time),
            remaining,
        ),
    ]


def _formulas(outlook: Outlook, age: str, span: str) -> tuple[str, str]:
    method = {
        Basis.POWER_LAW: _("Fisher-matrix bounds"),
        Basis.MTBF: _("Exact chi-square bounds"),
    }.get(outlook.basis, _("The bounds are those of the life law"))
    use = _("At its usual rate of use, that span is %(span)s of running.") % {"span": span}
    if outlook.basis == Basis.ANY_AGE:
        chance = _("The area under R(t) from 0 to %(span)s, divided by the mean life.")
        return f"{use}\n{chance % {'span': span}}\n{method}.", _("(mean² + σ²) ÷ (2 × mean)")
    remaining = _("The area under R(t) beyond %(age)s, divided by R(%(age)s).") % {"age": age}
    return f"{use}\n1 − R({age} + {span}) ÷ R({age})\n{method}.", remaining


def _plausible_laws(outlook: Outlook, trend: FleetTrend) -> Law | None:
    """Laws, as arrays of parameters, whose extremes give the bounds."""
    model = trend.power_law
    if outlook.basis == Basis.POWER_LAW:
        rate = model.intensity(outlook.law_age + outlook.span / 2)
        factors = np.concatenate([rate.lower, rate.upper]) / rate.value
        return Weibull(model.beta[0], model.eta[0] * factors ** (-1 / model.beta[0]))
    if outlook.basis == Basis.MTBF:
        mtbfs = constant_rate_bounds(outlook.machine.up, outlook.machine.ended, model.level)
        return Exponential(np.reciprocal(mtbfs))
    estimate = outlook.life.estimate
    return estimate.region.laws if estimate and estimate.region else None
