"""The risk that a plant's pooled failures give, in sentences and key figures."""

from dataclasses import replace

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._phrases import elapsed_text, failures_text
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.policy.sentences import chance_text, days_text, rough
from analysis.studies.risk.fleet import RECENT_DAYS, FleetRisk
from analysis.studies.risk.outlook import DEFAULT_DAYS
from fmdsite._naming import named
from fmdsite.display import day, duration, is_known, number, percent

NOTABLE_WEAR = 0.25
_THIN = 10  # failures in a whole plant
_LEADING = 10


def count_text(failures: float) -> str:
    """An expected number of failures, with no more digits than it deserves."""
    if failures < 0.01:
        return f"< {number(0.01)}"
    return number(failures, 1 if failures < 0.1 else 2)


def hours_text(hours: float) -> str:
    if hours < 0.1:
        return f"< {duration(0.1)}"
    return duration(float(f"{hours:.2g}"))


def cost_text(amount: float, currency: str) -> str:
    return rough(float(f"{amount:.2g}"), currency)


def ranking_answer(ledger: Ledger, risk: FleetRisk) -> Answer:
    risk = replace(risk, machines=risk.machines[~risk.machines.index.isin(risk.gone)])
    machines = risk.machines.dropna(subset="chance")
    if machines.empty and untimed_machines(ledger.machines["unit"]).any():
        return Answer(
            _("To get its risk over some days, import two dated readings of the machine's meter."),
            _("Import two dated readings of its meter."),
        )
    if machines.empty:
        return Answer(
            _("No machine in service has a failure to base a risk on."),
            _("Import a history of failures, or record them as they happen."),
        )
    first, currency = machines.iloc[0], ledger.history.currency
    values = {
        "code": named(*ledger.machines.loc[machines.index[0], ["code", "name"]]),
        "chance": chance_text(first["chance"]),
        "span": days_text(risk.days),
    }
    verdict = {
        "chance": _("%(code)s is the most likely to fail: %(chance)s within %(span)s."),
        "downtime": _(
            "Watch %(code)s first: %(chance)s chance of failing within %(span)s, and about "
            "%(loss)s of downtime to expect."
        ),
        "cost": _(
            "Watch %(code)s first: %(chance)s chance of failing within %(span)s, and a cost of "
            "about %(loss)s to expect."
        ),
    }[risk.ranked_by]
    if risk.ranked_by == "downtime":
        values["loss"] = hours_text(first["downtime"])
    elif risk.ranked_by == "cost":
        values["loss"] = cost_text(first["cost"], currency)
    detail = f"{_leading_text(machines, risk.ranked_by)} {now_text(ledger, risk.now)}".strip()
    findings = _warning(ledger, risk)
    return Answer(verdict % values, detail, findings, _plant_figures(risk, currency))


def pooled_answer(machine: Machine, pool: FleetRisk, own: pd.Series) -> Answer:
    """`own` is the machine's line of the pool."""
    if machine.id in pool.gone:
        return Answer(
            _("Its records have stopped, so it may be gone, or no longer logged."),
            _("No risk is given for it. If it is still in service, import its recent history."),
        )
    values = {"chance": chance_text(own["chance"]), "span": days_text(pool.days)}
    verdict = _("%(chance)s chance of failing within %(span)s.") % values
    detail = f"{_grounds(pool, own)} {now_text(machine.ledger, pool.now)}"
    findings = _warning(machine.ledger, pool)
    return Answer(verdict, detail, findings, _machine_figures(machine, pool, own))


def now_text(ledger: Ledger, now: pd.Timestamp) -> str:
    """`now` is the first moment that is not in the record."""
    if pd.isna(now):
        return ""
    date = {"date": day(now - pd.Timedelta(seconds=1))}
    if now == ledger.period.end:
        return _("The risk is counted from %(date)s, the end of the period.") % date
    return _("The risk is counted from %(date)s, the end of the recorded history.") % date


def stale(ledger: Ledger, now: pd.Timestamp) -> list[Finding]:
    plant = ledger.history.plant
    if plant is None or ledger.period.end or pd.isna(now):
        return []
    days = (plant.now() - now).days
    if days <= DEFAULT_DAYS:
        return []
    message = _("The history ended %(span)s ago, so this is not today's risk.")
    remedy = _("Import a recent export to bring it up to date.")
    return [Finding("old_history", message % {"span": elapsed_text(days)}, remedy)]


def _warning(ledger: Ledger, risk: FleetRisk) -> list[Finding]:
    """The one that most changes how the figures should be read."""
    return [*_unrecorded(risk), *stale(ledger, risk.now), *_thin(risk)][:1]


def _unrecorded(risk: FleetRisk) -> list[Finding]:
    if risk.silent_since is None:
        return []
    message = _(
        "No failure has been recorded since %(date)s, although other work has. The figures "
        "suppose that there really was none, so they are low."
    )
    remedy = _("If failures are missing, or the later work is only scheduled, correct the history.")
    return [Finding("failures_stop", message % {"date": day(risk.silent_since)}, remedy)]


def _thin(risk: FleetRisk) -> list[Finding]:
    failures = int(risk.machines["failures"].sum())
    if not 0 < failures < _THIN:
        return []
    message = ngettext(
        "This rests on %(count)s dated failure in all, so it is rough.",
        "This rests on %(count)s dated failures in all, so it is rough.",
        failures,
    )
    remedy = _("Import a longer history, or that of more machines.")
    return [Finding("few_failures", message % {"count": failures}, remedy)]


def _leading_text(machines: pd.DataFrame, ranked_by: str) -> str:
    if len(machines) < 2 * _LEADING:
        return ""
    stakes = machines["expected" if ranked_by == "chance" else ranked_by]
    sentence = {
        "downtime": _("The first ten below carry %(share)s of the downtime to expect."),
        "cost": _("The first ten below carry %(share)s of the cost to expect."),
        "chance": _("The first ten below carry %(share)s of the failures to expect."),
    }[ranked_by]
    return sentence % {"share": percent(stakes.iloc[:_LEADING].sum() / stakes.sum(), 0)}


def _plant_figures(risk: FleetRisk, currency: str) -> list[KeyFigure]:
    machines, newcomers = risk.machines, ""
    if risk.unlisted >= max(1, 0.05 * risk.expected):
        newcomers = _("%(count)s of them on machines not yet in the history")
        newcomers %= {"count": count_text(risk.unlisted)}
    figures = [
        KeyFigure(
            _("Failures expected"),
            count_text(risk.expected),
            newcomers,
            _("The plant's recent rate of failures, carried over the days ahead."),
        ),
        KeyFigure(
            _("Machines expected to fail"),
            count_text(machines["chance"].sum()),
            _("out of %(count)s ranked") % {"count": number(machines["chance"].count())},
            _("The sum of their chances of failing at least once."),
        ),
    ]
    how = _("The sum, over the machines ranked, of expected failures × a typical failure.")
    if is_known(downtime := machines["downtime"].sum(min_count=1)):
        figures.append(KeyFigure(_("Downtime to expect"), hours_text(downtime), formula=how))
    if is_known(cost := machines["cost"].sum(min_count=1)):
        figures.append(KeyFigure(_("Cost to expect"), cost_text(cost, currency), formula=how))
    return figures


def _grounds(pool: FleetRisk, own: pd.Series) -> str:
    if not own["failures"]:
        return _("It has no failure on record: this is how such machines have fared in the plant.")
    if own["wear"] >= NOTABLE_WEAR:
        return _("This comes from its recent failures, and from its age, since it seems to wear.")
    if pool.machines["chance"].count() == 1:
        return _("This comes from its failures, of which the recent ones count most.")
    return _("This comes from its failures and the plant's, of which the recent ones count most.")


def _machine_figures(machine: Machine, pool: FleetRisk, own: pd.Series) -> list[KeyFigure]:
    values = {
        "recent": number(own["recent"]),
        "days": days_text(RECENT_DAYS),
        "failures": failures_text(own["failures"]),
        "weight": percent(own["wear"], 0),
    }
    rate = _(
        "It has had %(failures)s in all, and %(recent)s in the last %(days)s. Its recent and "
        "long-term rates are blended with the plant's, in the way that best predicted the plant's "
        "own past."
    )
    chance = _(
        "From the failures expected, allowing for bursts, and corrected by how often such machines "
        "did fail in this plant. Its life law and its age weigh %(weight)s."
    )
    figures = [
        KeyFigure(
            _("Chance of failing within %(span)s") % {"span": days_text(pool.days)},
            chance_text(own["chance"]),
            _("at least once"),
            chance % values,
        ),
        KeyFigure(
            _("Failures expected"),
            count_text(own["expected"]),
            _("it had %(recent)s in the last %(days)s") % values,
            rate % values,
        ),
        *_loss_figures(own, machine.currency),
    ]
    if own["failures"] and not machine.figures.by_month:
        figures.append(KeyFigure(_("Last failure"), day(own["last"])))
    return figures


def _loss_figures(own: pd.Series, currency: str) -> list[KeyFigure]:
    how = _(
        "Expected failures × a typical one: %(count)s × %(each)s. A typical one is its own mean, "
        "drawn toward the plant's; its worst counts for no more than its second worst."
    )
    figures = []
    for name, label, show in (
        ("downtime", _("Downtime to expect"), hours_text),
        ("cost", _("Cost to expect"), lambda amount: cost_text(amount, currency)),
    ):
        if is_known(each := own[f"{name}_each"]):
            formula = how % {"count": count_text(own["expected"]), "each": show(each)}
            figures.append(KeyFigure(label, show(own[name]), formula=formula))
    return figures
