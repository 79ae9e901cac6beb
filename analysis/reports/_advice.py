"""How a machine fails and what is advised, in words that ask the reader to type nothing."""

from django.utils.translation import gettext as _

from analysis.studies.life import Life
from analysis.studies.life.findings import ENOUGH_FAILURES
from analysis.studies.policy import Recommendation, sentences
from analysis.studies.policy._no_job import what_instead, why_no_job
from analysis.studies.policy.recommendation import FAILURES, Hold


def behaviour_code(life: Life, trend: int) -> str:
    """A trend comes first. Saved versions are compared on these codes."""
    if trend:
        return f"trend {trend}"
    if life.capped:
        return "wear None"
    return "bursts" if life.in_bursts else f"wear {life.wear}"


def behaviour_text(life: Life, trend: int) -> str:
    """With no β and no law. Empty where the history cannot tell."""
    code = behaviour_code(life, trend)
    if code == "wear 0" and life.failures < ENOUGH_FAILURES:
        return ""
    return {
        "trend 1": _("Its failures seem to be coming faster."),
        "trend -1": _("Its failures seem to be getting rarer."),
        "wear 1": _("It wears: the longer it has run, the likelier it is to fail."),
        "wear 0": _("Its failures show no clear wear."),
        "wear -1": _("It fails most when it is new."),
        "bursts": _("Its failures come in bursts: one is often followed soon by another."),
    }.get(code, "")


def advice_text(found: Recommendation) -> str:
    if found.advice or sentences._needs_no_costs(found):
        return sentences.headline(found)
    return lack_text(found)


def lack_text(found: Recommendation) -> str:
    if found.error:
        return sentences.lack_text(found)
    if FAILURES in found.lacks:
        return _("The history is too thin to advise an interval.")
    return _("No interval can be worked out while this is unknown: %(terms)s.") % {
        "terms": sentences.term_list(sentences._terms_lacking(found))
    }


def reasons(found: Recommendation) -> list[str]:
    """What follows the advice: how sure it is, or why there is no interval."""
    if found.advice is None and not sentences._needs_no_costs(found):
        return []
    held = found.held
    if found.advice is None and found.case.worsening:
        held = Hold.OVERHAUL_COST
    if why := _holds().get(held):
        return [why, *what_instead(found)]
    if found.advice:
        return sentences.explanation(found)
    return [why_no_job(found)]


def _holds() -> dict[Hold | None, str]:
    return {
        Hold.OVERHAUL_COST: _(
            "An overhaul would help only if the cause is wear, and it has not been priced."
        ),
        Hold.GONE: _("Its records have stopped, so it may have left the plant."),
        Hold.DATED_BY_DAY: _(
            "The interval would be under two days, which dates with no time of day cannot show."
        ),
        Hold.ONE_INVOICE: _("One of its costs rests on a single invoice, which is too little."),
    }
