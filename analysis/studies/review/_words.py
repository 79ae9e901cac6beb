"""A period's figures in sentences that a director can read."""

import datetime
from collections.abc import Iterable, Iterator

from django.utils.text import capfirst, get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._book.book import Book
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.review._changes import Change
from analysis.studies.review._comparison import Comparison
from analysis.studies.review._indicators import INDICATORS
from analysis.studies.review._machines import Outsize, ZoneMoves
from analysis.studies.review._spans import MONTH, QUARTER, WEEK, YEAR
from fmdsite._naming import named
from fmdsite.display import day, duration, money, number, percent

NAMED = 3
_OVERHANG = 0.2
_A_SECOND = datetime.timedelta(seconds=1)
# Each of these says again what the other indicator has said.
_ECHOES = {"mtbf": "failures", "failure_cost": "cost", "maintenance_ratio": "availability"}


def machine_name(book: Book | Ledger, machine: int) -> str:
    return named(book.machines.at[machine, "code"], book.machines.at[machine, "name"])


def _names(book: Book, machines: Iterable[int]) -> str:
    ids = list(machines)
    names = [machine_name(book, machine) for machine in ids[:NAMED]]
    if (others := len(ids) - NAMED) > 0:
        names.append(ngettext("%(n)s other", "%(n)s others", others) % {"n": number(others)})
    return str(get_text_list(names, _("and")))


def dates(comparison: Comparison) -> str:
    start, end = comparison.sums.grid.edges[-2:]
    last = end - _A_SECOND
    return _("From %(first)s to %(last)s") % {"first": day(start), "last": day(last)}


def headline(comparison: Comparison) -> str:
    failures, shown = comparison.value("failures"), [one.key for one in comparison.indicators]
    parts = [ngettext("%(n)s failure", "%(n)s failures", int(failures)) % {"n": number(failures)}]
    if not failures:
        parts = [_("no failure recorded")]
    if "downtime" in shown and comparison.value("downtime"):
        parts.append(_("%(hours)s of downtime") % {"hours": duration(comparison.value("downtime"))})
    if "cost" in shown and comparison.value("cost"):
        amount = money(comparison.value("cost"), comparison.book.history.currency)
        parts.append(_("a maintenance cost of %(amount)s") % {"amount": amount})
    period = capfirst(comparison.span.label) if comparison.is_complete() else dates(comparison)
    figures = get_text_list(parts, _("and"))
    return _("%(period)s: %(figures)s.") % {"period": period, "figures": figures}


def verdict(comparison: Comparison) -> list[str]:
    """What is more than chance. Nothing, where a finding says why that cannot be told."""
    if not comparison.is_comparable(0):
        return []
    if not comparison.is_judged:
        if comparison.after_logging_change:
            return [_("It is too soon after the change of logging to tell a change from chance.")]
        return [_("The history is too short to tell a real change from chance.")]
    changes = comparison.changes
    told = [key for key in changes if _ECHOES.get(key) not in changes]
    if told:
        return [_change(comparison, key, changes[key]) for key in told]
    before = {
        WEEK: _("No figure differs from the %(n)s weeks before by more than chance."),
        MONTH: _("No figure differs from the %(n)s months before by more than chance."),
        QUARTER: _("No figure differs from the %(n)s quarters before by more than chance."),
        YEAR: _("No figure differs from the %(n)s years before by more than chance."),
    }[comparison.span.kind]
    return [before % {"n": comparison.earlier.size}]


def _change(comparison: Comparison, key: str, change: Change) -> str:
    indicator, book = INDICATORS[key], comparison.book
    if change.higher:
        text = _(
            "%(label)s: %(now)s, against about %(usual)s as a rule. That rise is beyond the usual "
            "swings."
        )
    else:
        text = _(
            "%(label)s: %(now)s, against about %(usual)s as a rule. That fall is beyond the usual "
            "swings."
        )
    usual = change.usual if key == "availability" else float(f"{change.usual:.2g}")
    text %= {
        "label": indicator.label,
        "now": indicator.shown(comparison.value(key), book.history.currency),
        "usual": indicator.shown(usual, book.history.currency),
    }
    if change.share == 0:
        return text + " " + _("It is spread over many machines.")
    if not change.machines or comparison.chosen.sum() == 1:
        return text
    if change.share > 0.95:
        cause = _("It all comes from %(names)s.")
    else:
        cause = _("%(share)s of it comes from %(names)s.")
    values = {"names": _names(book, change.machines), "share": percent(change.share, 0)}
    return f"{text} {cause % values}"


def outsize(book: Book, job: Outsize) -> str:
    if job.indicator == "cost":
        text = _("A single job on %(name)s makes %(share)s of the cost.")
    else:
        text = _("A single stop of %(name)s makes %(share)s of the downtime.")
    return text % {"name": machine_name(book, job.machine), "share": percent(job.share, 0)}


def overhang(comparison: Comparison) -> list[str]:
    """Why the downtime can rise while the MTTR and the availability improve, or the reverse."""
    inside = comparison.value("lost_to_failures")
    begun = comparison.sums.total("failure_downtime")[-1]
    if not abs(inside - begun) > _OVERHANG * max(inside, begun):
        return []
    if inside > begun:
        text = _(
            "At least %(hours)s of the downtime come from failures of an earlier period: they do "
            "not weigh on this one's MTTR and availability."
        )
    else:
        text = _(
            "Some failures run on for at least %(hours)s after the period: those hours weigh on "
            "its MTTR and availability, but are not in its downtime."
        )
    return [text % {"hours": duration(abs(inside - begun))}]


def zone(book: Book, moves: ZoneMoves) -> list[str]:
    loss = {
        "downtime": _("of the downtime due to failures"),
        "cost": _("of the cost of failures"),
        "count": _("of the failures"),
    }[moves.measure]
    sentences = [
        ngettext(
            "Since %(day)s, %(n)s machine makes 80%% %(loss)s: it is zone A.",
            "Since %(day)s, %(n)s machines make 80%% %(loss)s: they are zone A.",
            moves.size,
        )
        % {"n": number(moves.size), "loss": loss, "day": day(moves.since)}
    ]
    if moves.entered:
        text = ngettext(
            "%(names)s has entered it.", "%(names)s have entered it.", len(moves.entered)
        )
        sentences.append(text % {"names": _names(book, moves.entered)})
    if moves.left:
        text = ngettext("%(names)s has left it.", "%(names)s have left it.", len(moves.left))
        sentences.append(text % {"names": _names(book, moves.left)})
    if not (moves.entered or moves.left):
        sentences.append(_("No machine has entered or left it."))
    return sentences


def findings(comparison: Comparison) -> Iterator[Finding]:
    """Why the period, or one that it would be held against, cannot be compared."""
    span, logging = comparison.span, comparison.logging
    if not comparison.is_complete():
        start, end = comparison.sums.grid.edges[-2:]
        message = _("The history covers only %(days)s of the %(all)s days of this period.")
        yield Finding(
            "partial_period",
            message % {"days": (end - start).days, "all": span.days},
            _("Its figures are compared neither with other periods nor with the targets."),
        )
    elif comparison.silent[-1]:
        yield Finding(
            "nothing_logged",
            _("The log seems not to have been kept throughout this period."),
            _("Its figures are compared neither with other periods nor with the targets."),
        )
    if logging and comparison.in_logging_change:
        message = _(
            "The number of failures recorded jumps across the whole plant around %(date)s. That "
            "looks like a change of logging, not of the machines."
        )
        remedy = _("This period therefore cannot be compared with the others.")
        yield Finding("recording_changed", message % {"date": day(logging.when)}, remedy)
    elif logging and comparison.is_comparable(0) and comparison.after_logging_change:
        message = _("The way of logging failures seems to have changed around %(date)s.")
        remedy = _("This period is compared only with those that were logged alike.")
        yield Finding("recording_changed", message % {"date": day(logging.when)}, remedy, False)
    for back in comparison.compared:
        other = span.shifted(-back)
        if comparison.coverage.holds(other) and back not in comparison.compared_whole:
            message = _("The history does not cover all of %(period)s.") % {"period": other.label}
            yield Finding("partial_comparison", message, _("It is left out."), warning=False)
