"""What each search saw, and what to do about it. A failure here is a day with one or more."""

from collections.abc import Mapping

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.policy.sentences import days_text
from fmdsite.display import duration, isolated, number, percent

_DAYS_A_MONTH = 30.4


def about(count: float) -> str:
    """An expected count, for a sentence."""
    if count < 0.95:
        return _("less than one")
    return _("about %(count)s") % {"count": number(round(count))}


def span_text(days: float) -> str:
    months = round(days / _DAYS_A_MONTH)
    if months < 3:
        return days_text(days)
    return ngettext("%(count)s month", "%(count)s months", months) % {"count": number(months)}


def came_back(seen: float, failures: float, within: int, expected: float) -> str:
    return _(
        "It failed on %(failures)s different days, and %(seen)s times it failed again within "
        "%(within)s. Chance alone would give %(expected)s."
    ) % {
        "failures": number(failures),
        "seen": number(seen),
        "within": days_text(within),
        "expected": about(expected),
    }


def peculiar(failures: float, days: int, ordinary: float) -> str:
    return _(
        "It failed on %(failures)s different days in %(span)s, mostly within a month of the time "
        "before. For an ordinary fault, we would expect %(expected)s."
    ) % {"failures": number(failures), "span": span_text(days), "expected": about(ordinary)}


def find_the_cause(of_a_fault: bool) -> str:
    if of_a_fault:
        return _("The repairs do not hold: find the cause before repairing it again.")
    return _("Read these jobs together: look for one cause, or for repairs left unfinished.")


def followed_job(task: str, seen: float, jobs: float, within: int, expected: float) -> str:
    return _(
        "A failure followed “%(task)s” within %(within)s, %(seen)s times out of %(jobs)s. Chance "
        "alone would give %(expected)s."
    ) % {
        "task": isolated(task),
        "within": days_text(within),
        "seen": number(seen),
        "jobs": number(jobs),
        "expected": about(expected),
    }


def check_job() -> str:
    return _(
        "Watch how the job is done and how the machine is restarted, unless these are repairs "
        "of what the job found."
    )


def chronic(failures: float, days: int, shares: Mapping[str, float]) -> str:
    """`shares` are of the plant's hours, money and failures, where they are known."""
    values = {"failures": number(failures), "span": span_text(days)}
    steady = _("It fails month after month: on %(failures)s days in the last %(span)s.") % values
    return f"{steady} {_largest_share(shares)}"


def lasting(failures: float, days: int, lately: float, shares: Mapping[str, float]) -> str:
    yearly = _(
        "It fails year after year, far more than other parts: on %(failures)s days in %(span)s, "
        "%(lately)s of them in the last year."
    ) % {"failures": number(failures), "span": span_text(days), "lately": number(lately)}
    return f"{yearly} {_largest_share(shares)}"


def _largest_share(shares: Mapping[str, float]) -> str:
    sentences = {
        "hours": _("That is %(share)s of the hours that the plant lost to failures."),
        "money": _("That is %(share)s of what failures cost the plant."),
        "failures": _("That is %(share)s of the plant's failures."),
    }
    largest = max(shares, key=lambda name: shares[name])
    return sentences[largest] % {"share": percent(shares[largest], 0)}


def remove_the_loss(of_a_part: bool) -> str:
    if of_a_part:
        return _("Repairs will not end it: find the cause, then change the part or its upkeep.")
    return _("Sort its failures by part, and go after the commonest first.")


def worsening(seen: float, months: int, expected: float) -> str:
    return _(
        "It failed on %(failures)s days in the last %(span)s, where its past and the rest of the "
        "plant would give %(expected)s."
    ) % {
        "failures": number(seen),
        "span": span_text(months * _DAYS_A_MONTH),
        "expected": about(expected),
    }


def find_what_changed() -> str:
    return _("Find what changed: its load, its product, its crew, or a part that is wearing.")


def unlike(failures: float, days: int, peers: int, usual: float) -> str:
    return _(
        "It failed on %(failures)s days in %(span)s, against %(usual)s for each of the %(peers)s "
        "similar machines."
    ) % {
        "failures": number(failures),
        "span": span_text(days),
        "usual": about(usual),
        "peers": number(peers),
    }


def compare() -> str:
    return _("Unless it simply works more, compare how it is installed, set and run.")


def waited(long: float, repairs: float, wait: float, repair: float) -> str:
    return _(
        "In %(long)s repairs out of %(repairs)s it waited longer than it was worked on: typically "
        "%(wait)s of waiting for %(repair)s of work."
    ) % {
        "long": number(long),
        "repairs": number(repairs),
        "wait": duration(wait),
        "repair": duration(repair),
    }


def cut_the_wait(everywhere: bool) -> str:
    advice = _("Find what the repairs wait for: a spare, a technician or a permit.")
    if everywhere:
        return " ".join([advice, _("Most repairs in the plant wait too: start here.")])
    return advice
