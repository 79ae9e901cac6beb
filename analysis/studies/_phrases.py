"""Pieces of sentences: a count with its noun, and a machine with its name."""

from django.utils.translation import ngettext

from fmdsite.display import number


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
