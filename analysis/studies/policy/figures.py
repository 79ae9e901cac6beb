"""The key figures of a recommendation, and the lines of the comparison, ready to show."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.stats.laws import Weibull
from analysis.stats.policies import Policy, Rates, Sequential
from analysis.studies.figures import KeyFigure
from analysis.studies.policy._planner import rounded
from analysis.studies.policy.case import Case
from analysis.studies.policy.detail import Alternative, Optimum, alternatives
from analysis.studies.policy.names import FAULTS, POLICY_NAMES, TERM_NAMES, TODAY, VERDICTS
from analysis.studies.policy.recommendation import Recommendation
from analysis.studies.policy.sentences import (
    chance_text,
    in_days,
    interval_text,
    range_text,
    rough_money,
    term_list,
    term_text,
)
from analysis.studies.policy.yearly import Yearly
from equipment._usage import Usage, is_untimed
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import UNKNOWN, duration, known, money, number, percent, unit_symbol

_MOST_INTERVALS_LISTED = 10

_PRICED_USE = 1000  # kilometres, miles or cycles, which stand for the year where that is unknown


def advice_figures(found: Recommendation) -> list[KeyFigure]:
    """Empty if no job is advised, or if the law was typed and so has no uncertainty."""
    advice, case = found.advice, found.case
    if advice is None or advice.period is None or advice.chance is None:
        return []
    interval, saving, chance = [
        KeyFigure(
            _("Advised interval"),
            str(rounded(advice.period, case)),
            _("Before rounding: %(interval)s") % {"interval": interval_text(advice.period, case)},
            _(
                "The failures do not fix the law exactly. The advised interval does best on "
                "average over all the laws that fit them, whereas the textbook T* trusts the "
                "likeliest law alone."
            ),
        ),
        KeyFigure(
            _("Saving a year") if case.share_of_year == 1 else _("Saving over its record"),
            rough_money(advice.saving, case),
            range_text(advice, case),
            _saving_formula(found, advice),
        ),
        KeyFigure(
            _("Chance that it pays"),
            chance_text(advice.chance),
            _("against running to failure"),
            _(
                "The share of the plausible laws under which this interval beats running to "
                "failure."
            ),
        ),
    ]
    if is_untimed(case.unit):
        return [interval, chance]
    return [interval, saving, chance]


def _saving_formula(found: Recommendation, advice: Yearly) -> str:
    case, failing = found.case, found.run_to_failure
    before = failing.cost if failing else None
    costs = {"before": rough_money(before, case), "after": rough_money(advice.cost, case)}
    formula = _(
        "On average over the plausible laws, it costs %(before)s with no planned job, %(after)s "
        "with it."
    )
    if before and case.failures_cost < before:
        held = _("Its recorded failures cost only %(cost)s, so the saving is scaled down to match.")
        return f"{formula % costs} {held % {'cost': rough_money(case.failures_cost, case)}}"
    return formula % costs


def optimum_figures(optimum: Optimum) -> list[KeyFigure]:
    case, rates, failing = optimum.case, optimum.rates, optimum.run_to_failure
    year, before = case.hours_a_year, _("%(value)s when run to failure")
    unpriced = known(float(rates.downtime)) is None
    if optimum.solution.period and case.ageing and not case.ageing.typed:
        # These differ from the advice's own figures, which stand beside them.
        before = _("At T*, if the fitted law is exact. Run to failure: %(value)s")
    intervals = [_t_star(optimum), *_second_decision(optimum), *_flat_range(optimum)]
    if is_untimed(case.unit):
        cost, uncut = (rough_money(float(own.cost) * _PRICED_USE, case) for own in (rates, failing))
        return [*intervals, KeyFigure(_cost_by_use(case), cost, before % {"value": uncut})]
    return [
        *intervals,
        KeyFigure(
            _("Cost a year"),
            rough_money(float(rates.cost) * year, case),
            before % {"value": rough_money(float(failing.cost) * year, case)},
            _over_a_year(float(rates.cost), case, 4),
        ),
        *_profit(optimum),
        KeyFigure(
            _("Failures a year"),
            number(float(rates.failures) * year, 2),
            before % {"value": number(float(failing.failures) * year, 2)},
            _over_a_year(float(rates.failures), case, 3),
        ),
        KeyFigure(
            _("Availability"),
            _availability(rates),
            _("Enter the two downtimes to get it.")
            if unpriced
            else before % {"value": _availability(failing)},
            "" if unpriced else f"1 / (1 + {number(float(rates.downtime))})\n{_downtime_formula()}",
        ),
    ]


def _cost_by_use(case: Case) -> str:
    return _("Cost for %(use)s") % {"use": duration(_PRICED_USE, case.unit)}


def _over_a_year(hourly: float, case: Case, digits: int) -> str:
    if not isinstance(case.unit, Usage):
        formula = _("%(rate)s for each running hour × %(hours)s running hours a year")
        return formula % {"rate": number(hourly, digits), "hours": number(case.hours_a_year)}
    return _("%(rate)s/%(unit)s × %(use)s a year") % {
        "rate": number(hourly * case.unit.hours, digits),
        "unit": unit_symbol(case.unit),
        "use": duration(case.hours_a_year, case.unit),
    }


def _downtime_formula() -> str:
    return _("The second term is the downtime, planned or not, for each running hour.")


def _availability(rates: Rates) -> str:
    share = float(rates.availability)
    return percent(share, 2 if share < 0.9999 else None)


def _calendar_note(hours: float, case: Case) -> str:
    if is_untimed(case.unit):
        return ""
    return _("%(days)s on the calendar") % {"days": in_days(hours, case)}


def _t_star(optimum: Optimum) -> KeyFigure:
    case, period, terms = optimum.case, optimum.solution.period, optimum.policy.terms
    policy = optimum.policy
    used = [*policy.needs, *policy.optional, *filter(None, [policy.chooses])]
    values = [
        f"{TERM_NAMES[name].symbol} = {term_text(name, getattr(terms, name), case)}"
        for name in used
        if terms.knows(name)
    ]
    rule = case.policy
    if rule == "patch_then_wait" and not terms.knows("downtime_cost"):
        rule = "repair_then_replace"
    formula = "\n".join([POLICY_NAMES[rule].formula, *values, _law_text(optimum)])
    if period is None:
        return KeyFigure("T*", _("No optimum"), _("No interval is best."), formula)
    value = f"{number(period / HOURS_PER_UNIT[case.unit], 4)} {unit_symbol(case.unit)}"
    return KeyFigure("T*", value, _calendar_note(period, case), formula)


def _law_text(optimum: Optimum) -> str:
    law, unit = optimum.law, optimum.case.unit
    if isinstance(law, Weibull) and not law.gamma:
        return f"β = {number(law.beta, 4)}\nη = {duration(law.eta, unit)}"
    return _("Mean time to failure: %(mean)s") % {"mean": duration(law.mean, unit)}


def _second_decision(optimum: Optimum) -> list[KeyFigure]:
    policy, period, case = optimum.policy, optimum.solution.period, optimum.case
    name = policy.chooses
    if name is None or not optimum.settled or not (period or policy.renews):
        return []
    value, note = (
        getattr(policy.terms, name),
        _("as given") if case.terms.knows(name) else _("the best"),
    )
    if name == "repair_until" and period and value >= period:
        value, note = period, _("Patch every failure until T*.")
    if name == "keep_until" and period and value >= period:
        value, note = period, _("Replace only a part that has run a whole period.")
    if name == "used_from" and period and value >= period:
        value, note = period, _("Never fit a used part.")
    if isinstance(policy, Sequential) and period:
        intervals = [duration(hours, case.unit) for hours in policy.intervals(optimum.law, period)]
        more = ["…"] * (len(intervals) > _MOST_INTERVALS_LISTED)
        note = " → ".join(intervals[:_MOST_INTERVALS_LISTED] + more)
    label = f"{TERM_NAMES[name].label} ({TERM_NAMES[name].symbol})"
    return [KeyFigure(label, term_text(name, value, case), note)]


def _flat_range(optimum: Optimum) -> list[KeyFigure]:
    if optimum.flat_range is None:
        return []
    low, high = (hours and duration(hours, optimum.case.unit) for hours in optimum.flat_range)
    value = f"{low} – {high}" if high else _("%(low)s or more") % {"low": low}
    note = _("Any interval in here costs at most %(share)s more than the best.")
    return [KeyFigure(_("Nearly as good"), value, note % {"share": percent(0.05, 0)})]


def _profit(optimum: Optimum) -> list[KeyFigure]:
    if optimum.case.policy != "profit":
        return []
    profit = optimum.policy.terms.revenue - optimum.solution.loss
    return [
        KeyFigure(_("Profit an hour"), money(profit, optimum.case.currency), _("stops included"))
    ]


@dataclass(frozen=True)
class Line:
    """A line of the comparison: its figures, or a `note` that says why it has none."""

    label: str
    policy: str = ""
    note: str = ""
    interval: str = ""
    cost: str = ""
    saving: str = ""
    failures: str = ""
    availability: str = ""


def reference_lines(optimum: Optimum) -> list[Line]:
    """Running to failure, and today's interval under the policy that is shown."""
    case, today = optimum.case, str(TERM_NAMES[TODAY].label)
    failing = _line(_("Run to failure"), "", None, optimum.run_to_failure, optimum)
    if not case.today:
        return [failing, Line(today, note=_("Unknown. Enter it above to compare."))]
    if not optimum.settled:
        return [failing]
    rates = optimum.policy.rates(optimum.law, case.today)
    return [failing, _line(today, "", case.today, rates, optimum)]


def policy_lines(case: Case, policies: Iterable[type[Policy]]) -> list[Line]:
    return [_policy_line(other) for other in alternatives(case, policies)]


def _policy_line(other: Alternative) -> Line:
    name, optimum = other.case.policy, other.optimum
    label = str(POLICY_NAMES[name].label)
    if optimum is None:
        return Line(label, name, _why_no_figures(other))
    period = optimum.solution.period
    if period is None and float(optimum.rates.cost) == float(optimum.run_to_failure.cost):
        return Line(label, name, str(VERDICTS[optimum.solution.verdict]))
    chooses, terms = optimum.policy.chooses, optimum.policy.terms
    if chooses and optimum.settled:
        value = term_text(chooses, getattr(terms, chooses), other.case)
        label += f", {TERM_NAMES[chooses].symbol} = {value}"
    elif name == "reliability":
        label += f" ({percent(terms.target)})"
    return _line(label, name, period, optimum.rates, optimum)


def _why_no_figures(other: Alternative) -> str:
    if other.unsuited:
        return _("Not comparable: it does not assume the same effect of a repair.")
    if other.error:
        return f"{TERM_NAMES[other.error.term].label}. {FAULTS[other.error.fault]}"
    return _("Needs: %(terms)s.") % {"terms": term_list(other.case.missing)}


def _line(label: str, name: str, period: float | None, rates: Rates, optimum: Optimum) -> Line:
    case, cost, before = optimum.case, float(rates.cost), float(optimum.run_to_failure.cost)
    return Line(
        label,
        name,
        interval=interval_text(period, case) if period else UNKNOWN,
        cost=rough_money(cost * case.hours_a_year, case),
        saving=percent(1 - cost / before, 0) if before else UNKNOWN,
        failures=number(float(rates.failures) * case.hours_a_year, 2),
        availability=_availability(rates),
    )
