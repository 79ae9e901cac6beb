"""Pieces of sentences: a count with its noun, a time elapsed, the failures' share of a total."""

from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmdsite.display import is_known, number

_DAYS_A_MONTH = 30.4


def failures_text(count: float) -> str:
    text = ngettext("%(count)s failure", "%(count)s failures", round(count))
    return text % {"count": number(count)}


def suspensions_text(count: float) -> str:
    text = ngettext("%(count)s suspension", "%(count)s suspensions", round(count))
    return text % {"count": number(count)}


def machines_text(count: int) -> str:
    return ngettext("%(count)s machine", "%(count)s machines", count) % {"count": number(count)}


def jobs_text(count: int) -> str:
    return ngettext("%(count)s job", "%(count)s jobs", count) % {"count": number(count)}


def elapsed_text(days: int) -> str:
    """In whole years or months once days no longer speak: "15 years", not "5,498 days"."""
    months = int(days / _DAYS_A_MONTH)
    if months >= 36:
        years = months // 12
        return ngettext("%(years)s year", "%(years)s years", years) % {"years": years}
    if months >= 3:
        return ngettext("%(months)s month", "%(months)s months", months) % {"months": months}
    return ngettext("%(days)s day", "%(days)s days", days) % {"days": days}


def after_a_colon(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def among_interventions(failures: float, interventions: float) -> str:
    if failures == interventions > 0:
        return _("no other intervention is recorded")
    text = ngettext(
        "out of %(count)s intervention",
        "out of %(count)s interventions",
        int(interventions) if is_known(interventions) else 0,
    )
    return text % {"count": number(interventions)}


def due_to_failures(part: float, total: float, show: Callable[[float], str]) -> str:
    """The note under a `total`."""
    if not (total > 0 and is_known(part)):
        return ""
    if show(part) == show(total):
        return _("all of it for failures")
    return _("of which %(part)s for failures") % {"part": show(part)}
