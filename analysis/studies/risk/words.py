"""The risk of a machine, and of a plant, in sentences."""

import datetime

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life import life_findings
from analysis.studies.policy.sentences import chance_text, days_text
from analysis.studies.repairable.course import machine_trend
from analysis.studies.repairable.doubts import poor_power_law, record_doubts
from analysis.studies.risk.figures import risk_figures
from analysis.studies.risk.outlook import DEFAULT_DAYS, Basis, Outlook, fleet_outlooks
from analysis.studies.trend import credence_text, fleet_trend, trend_belief
from fmdsite.display import day, duration, number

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
    findings = record_doubts(ledger)
    trend, belief, of_law = fleet_trend(ledger), trend_belief(ledger), life_findings(ledger)
    for line, machine in enumerate(ledger.machines.index):
        drifts = belief.direction[line]
        codes = _ABOUT_THE_LIVES if drifts else (*_ABOUT_THE_LIVES, "poor_fit")
        findings[machine] += [one for one in of_law[machine] if one.code in codes]
        if drifts and trend.strays[line]:
            findings[machine].append(poor_power_law())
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
    return Answer(verdict % values, detail, findings, risk_figures(outlook, trend.power_law, days))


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
    if outlook.basis != Basis.LIFE_LAW or not 0 < longest < outlook.models[0].age:
        return []
    message = _("It is older than at any of its past failures (at most %(longest)s).")
    remedy = _("The law is used beyond what was seen: take these figures as rough.")
    return [
        Finding("extrapolation", message % {"longest": duration(longest, machine.unit)}, remedy)
    ]


def _basis_text(outlook: Outlook) -> str:
    if outlook.in_doubt:
        weighed = _("It may have a trend, so this weighs the figures with and without one.")
        return f"{weighed} {credence_text(outlook.credence)}"
    return {
        Basis.POWER_LAW: _("Its failures show a trend, so this comes from the power-law model."),
        Basis.LIFE_LAW: _("This comes from its life law and its present age."),
        Basis.ANY_AGE: _("Its present age is not known, so this is an average over all ages."),
        Basis.MTBF: _("It has no life law, so this supposes a constant rate, from its MTBF."),
    }[outlook.basis]
