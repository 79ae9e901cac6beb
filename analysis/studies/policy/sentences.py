"""A recommendation in words: what to do, what it saves, and how sure that is."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.advice import LEAST_GAIN, RANGE_LEVEL
from analysis.stats.no_fit import NoFit
from analysis.stats.policies import POLICIES
from analysis.stats.policies.base import DURATIONS
from analysis.studies.life.words import REFUSALS
from analysis.studies.policy._grounds import basis_text as basis_text
from analysis.studies.policy._grounds import source_text as source_text
from analysis.studies.policy._grounds import why_this_policy as why_this_policy
from analysis.studies.policy._no_job import no_job_headline, what_instead, why_no_job
from analysis.studies.policy._planner import order_text, rounded
from analysis.studies.policy.case import Case
from analysis.studies.policy.names import FAULTS, TERM_NAMES
from analysis.studies.policy.recommendation import FAILURES, Recommendation
from analysis.studies.policy.yearly import Yearly
from equipment._usage import is_untimed
from fmdsite.display import duration, money, number, percent


def days_text(days: float) -> str:
    shown = number(days, 2)
    return ngettext("%(days)s day", "%(days)s days", 1 if shown == "1" else 2) % {"days": shown}


def in_days(hours: float, case: Case) -> str:
    return days_text(hours / case.hours_a_day)


def interval_text(hours: float, case: Case) -> str:
    """On the machine's clock, and in calendar days where that says something more."""
    if case.unit == "d" and case.hours_a_day == 24:
        return in_days(hours, case)
    own = duration(hours, case.unit)
    return f"{own} ({in_days(hours, case)})" if hours >= 2 * case.hours_a_day else own


def term_text(name: str, value: float, case: Case) -> str:
    measure = TERM_NAMES[name].measure
    if measure == "money":
        return money(value, case.currency)
    return duration(value) if measure == "hours" else number(value, 4)


def lack_text(found: Recommendation) -> str:
    """What stands between this machine and an advice."""
    if found.error:
        return f"{TERM_NAMES[found.error.term].label}. {FAULTS[found.error.fault]}"
    if is_untimed(found.case.unit) and set(found.lacks) & set(DURATIONS):
        return _("This policy weighs hours of downtime: import two dated readings of its meter.")
    if FAILURES in found.lacks and found.case.record and found.case.record.by_month:
        return _("No interval can be advised from failures dated by month.")
    if FAILURES in found.lacks and found.case.refusal:
        return _no_law_text(found.case.refusal)
    if FAILURES in found.lacks:
        return _(
            "There are too few failures to advise an interval. It takes three complete times "
            "between failures, or a family of similar machines with failures of their own."
        )
    if found.case.overhauls:
        return _ask_for(_terms_lacking(found))
    if found.lacks == ("preventive_cost",) and found.case.other_work:
        return _("To get an interval, enter what it costs to make it as good as new.")
    return _ask_for(found.lacks)


def _terms_lacking(found: Recommendation) -> tuple[str, ...]:
    """The planned job of a machine that is overhauled has a cost of its own."""
    if not found.case.overhauls:
        return found.lacks
    return tuple("overhaul_cost" if name == "preventive_cost" else name for name in found.lacks)


def _no_law_text(refusal: NoFit) -> str:
    remedy = _("Choose the two-parameter Weibull law.")
    if refusal == NoFit.NO_RANKS:
        remedy = _("Choose maximum likelihood.")
    if refusal == NoFit.NO_MAXIMUM:
        remedy = _("Check that they are failures, and not stops on a schedule.")
    return " ".join(
        [_("No interval can be advised without a life law."), str(REFUSALS[refusal]), remedy]
    )


def _ask_for(names: tuple[str, ...]) -> str:
    usual: dict[tuple[str, ...], str] = {
        ("corrective_cost",): _("To get an interval, enter the cost of a failure."),
        ("preventive_cost",): _("To get an interval, enter the cost of the planned job."),
        ("overhaul_cost",): _("To get an interval, enter the cost of a full overhaul."),
        ("corrective_cost", "preventive_cost"): _(
            "Enter the cost of a failure and the cost of the planned job to get an interval."
        ),
        ("corrective_cost", "overhaul_cost"): _(
            "To get an interval, enter the cost of a failure and that of a full overhaul."
        ),
    }
    if names in usual:
        return usual[names]
    return _("To get an interval, fill in these values: %(terms)s.") % {"terms": term_list(names)}


def _needs_no_costs(found: Recommendation) -> bool:
    """Whether there is something to tell a machine that lacks its costs."""
    case = found.case
    if found.error or FAILURES in found.lacks or case.chosen is not None:
        return False
    return case.worsening or case.shows_no_wear


def term_list(names: tuple[str, ...]) -> str:
    labels = (str(TERM_NAMES[name].label) for name in names)
    return ", ".join(label[0].lower() + label[1:] for label in labels)


def headline(found: Recommendation) -> str:
    """The sentence that the engineer says at the meeting."""
    advice, case = found.advice, found.case
    if advice is None and not _needs_no_costs(found):
        return lack_text(found)
    if advice is None or advice.period is None:
        return no_job_headline(found)
    order = order_text(case.policy, rounded(advice.period, case))
    if advice.gain is None:
        return f"{order}."
    return _gain_sentence(advice.gain, case) % {"order": order, "share": _share(abs(advice.gain))}


def _share(share: float) -> str:
    return percent(0.99 if 0.99 < share <= 1 else share, 0 if share >= 0.01 else 1)


def _gain_sentence(gain: float, case: Case) -> str:
    if gain < 0:
        return _("%(order)s: that keeps the limit, at %(share)s more than running to failure.")
    if case.policy == "availability":
        return _("%(order)s: about %(share)s less downtime than running to failure.")
    if case.ageing and case.ageing.repaired:
        return _(
            "%(order)s: about %(share)s cheaper than repairing it at its present rate of failures."
        )
    return _("%(order)s: about %(share)s cheaper than running to failure.")


def explanation(found: Recommendation) -> list[str]:
    """What follows the headline: how sure it is, or why there is no job and what to do instead."""
    advice, case = found.advice, found.case
    if advice is None:
        if not _needs_no_costs(found):
            return []
        return [why_no_job(found), lack_text(found)]
    if advice.period is None:
        return [why_no_job(found), *_keep_today(case), *what_instead(found)]
    sentences = [*_second_decision(found), *_how_sure(advice, case), *_against_today(found)]
    if case.worsening:
        sentences.append(_("First find out why its failures are coming faster."))
    return sentences


def chance_text(chance: float) -> str:
    """The draws cannot tell 99% from certainty."""
    if 0.01 <= chance <= 0.99:
        return percent(chance, 0)
    return f"> {percent(0.99, 0)}" if chance > 0.5 else f"< {percent(0.01, 0)}"


def rough(amount: float | None, currency: str = "") -> str:
    """An estimate does not deserve more than three digits."""
    return money(amount and float(f"{amount:.3g}"), currency)


def rough_money(amount: float | None, case: Case) -> str:
    return rough(amount, case.currency)


def range_text(advice: Yearly, case: Case) -> str:
    if advice.saving_low is None:
        return ""
    return _("%(level)s range: %(low)s to %(high)s") % {
        "level": percent(RANGE_LEVEL, 0),
        "low": rough_money(advice.saving_low, case),
        "high": rough_money(advice.saving_high, case),
    }


def _second_decision(found: Recommendation) -> list[str]:
    name = POLICIES[found.case.policy].chooses
    if name is None:
        return []
    value = term_text(name, getattr(found.solution.policy.terms, name), found.case)
    return [_("%(term)s: %(value)s.") % {"term": TERM_NAMES[name].label, "value": value}]


def _how_sure(advice: Yearly, case: Case) -> list[str]:
    if case.record and not case.record.failures:
        return [_("It has not failed yet, so no saving is counted.")]
    if advice.saving is None or advice.saving <= 0:
        return []
    values = {"saving": rough_money(advice.saving, case), "range": range_text(advice, case)}
    if advice.chance is None:
        return [_("That saves about %(saving)s a year.") % values]
    saves = _("That saves about %(saving)s a year (%(range)s).")
    if case.record and case.share_of_year < 1:
        saves = _(
            "Over the %(days)s on record, that would have saved about %(saving)s (%(range)s)."
        )
        values["days"] = days_text(round(case.record.days))
    return [
        saves % values,
        _("The chance that it beats running to failure is %(chance)s.")
        % {"chance": chance_text(advice.chance)},
    ]


def _against_today(found: Recommendation) -> list[str]:
    case, advice = found.case, found.advice
    today = found.yearly_at(case.today) if case.today else None
    if not (case.today and today and today.cost and advice and advice.cost):
        return []
    extra = min(today.cost - advice.cost, case.failures_cost)
    values = {"interval": interval_text(case.today, case), "extra": rough_money(abs(extra), case)}
    if abs(today.cost - advice.cost) < LEAST_GAIN * today.cost:
        return [_("Today's interval, %(interval)s, costs nearly the same.") % values]
    if extra < 0:
        return [_("Today's interval, %(interval)s, costs %(extra)s less a year.") % values]
    if extra == 0:
        return []
    return [_("Today's interval, %(interval)s, costs %(extra)s more a year.") % values]


def _keep_today(case: Case) -> list[str]:
    if not case.today:
        return []
    message = _(
        "Today's interval is %(interval)s. The record cannot show what that job prevents, so it "
        "is no reason to drop it."
    )
    return [message % {"interval": interval_text(case.today, case)}]
