"""The risk of a machine, and of a plant, in sentences."""

from dataclasses import replace

import pandas as pd
from django.utils.translation import gettext as _

from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life import life_findings
from analysis.studies.policy.sentences import chance_text, days_text
from analysis.studies.repairable.course import machine_trend
from analysis.studies.repairable.doubts import poor_power_law, record_doubts
from analysis.studies.risk._pooled_words import now_text, pooled_answer, ranking_answer, stale
from analysis.studies.risk.figures import risk_figures
from analysis.studies.risk.fleet import fleet_risk, own_risk
from analysis.studies.risk.outlook import DEFAULT_DAYS, Basis, Outlook, fleet_outlooks
from analysis.studies.trend import credence_text, fleet_trend, trend_belief
from fmdsite.display import duration, is_known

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
    """As in its plant's ranking, unless an `age` is given, in hours: only its law can use one."""
    if age is None or is_known(machine.figures.age):
        pool, own = own_risk(machine, days)
        if own is not None:
            return pooled_answer(machine, pool, own)
    return law_risk(machine, days, age)


def law_risk(machine: Machine, days: int = DEFAULT_DAYS, age: float | None = None) -> Answer:
    """By its own laws alone. `age` stands in where the record does not give the present one."""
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
    detail = f"{_basis_text(outlook)} {now_text(machine.ledger, _now(machine.ledger))}"
    findings = risk_findings(machine.ledger)[machine.id]
    findings += [
        *_beyond_experience(outlook, machine),
        *stale(machine.ledger, _now(machine.ledger)),
    ]
    return Answer(verdict % values, detail, findings, risk_figures(outlook, trend.power_law, days))


def plant_risk(ledger: Ledger, outlooks: list[Outlook], days: int) -> Answer:
    """The answer of the plant's ranking, over the machines of these `outlooks`."""
    risk = fleet_risk(ledger, days)
    wanted = risk.machines.index.isin([one.machine.Index for one in outlooks])
    return ranking_answer(ledger, replace(risk, machines=risk.machines[wanted]))


def _now(ledger: Ledger) -> pd.Timestamp:
    return pd.Timestamp(ledger.period.end or ledger.history.last + pd.Timedelta(seconds=1))


def _beyond_experience(outlook: Outlook, machine: Machine) -> list[Finding]:
    longest = machine.lives.time[machine.lives.failed].max(initial=0)
    if outlook.basis != Basis.LIFE_LAW or not 0 < longest < outlook.models[0].age:
        return []
    message = _("It has now run longer than before any of its past failures (at most %(longest)s).")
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
