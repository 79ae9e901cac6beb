"""One page for the director: what the failures cost, what fails, what to do, and what that saves.

It names no law and no parameter, and shows no figure that the history cannot give.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.charts._ranking import ranking_chart
from analysis.charts.timeline import timeline_chart
from analysis.reports import _losses, freezing
from analysis.reports._actions import basis_for, problem_text, what_to_do
from analysis.reports._advice import advice_text, behaviour_text
from analysis.reports._doubts import for_a_reader
from analysis.reports._gains import gain_figure, gain_of, gain_sentence
from analysis.reports.sections import Section
from analysis.reports.sections.equipment import indicators
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject
from analysis.studies._logging_change import logging_change
from analysis.studies.actions._overview import stakes_text
from analysis.studies.availability import availability_of
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine, Scope
from analysis.studies.ledger._around import around
from analysis.studies.plan import wording
from equipment.models import Plant
from fmdsite._naming import cut, named
from fmdsite.display import number

BARS, ADVISED, WARNINGS = 10, 5, 1
_ADVISED_ON_ONE, _BESIDE_A_CHART = 3, 1  # actions for which the page has room
# The doubts that change what this page says. Those on a law do not.
_ON_THE_FIGURES = ("lives_exceed_window", "period_beyond_history", "long_order", "counted_twice")


def write(subject: Subject) -> Iterator[Block]:
    plant = subject.ledger.history.plant
    if subject.ranked.empty:
        yield Sentence(_nothing(plant), "answer")
    else:
        yield from _machine(subject, subject.alone) if subject.alone else _fleet(subject)
        if differences := subject.overview.counts.differences:
            yield Sentence(differences, "note")
    if plant and plant.note:
        yield Sentence(plant.note, "note")


def _nothing(plant: Plant | None) -> str:
    if plant is None or plant.interventions.exists():
        return _("Nothing is recorded for this equipment in this period.")
    return _(
        "This plant has no history of interventions. The report holds only what needs none, such "
        "as its systems and the series that were uploaded."
    )


def _fleet(subject: Subject) -> Iterator[Block]:
    overview = subject.overview
    said = (_losses.loss_sentence(subject), _losses.zone_sentence(subject), _first_step(subject))
    yield Sentence(" ".join(filter(None, said)), "answer")
    yield from _warning(subject)
    yield from _figures(subject, overview.figures)
    yield from _losses.worst_machines(subject)
    yield from _first_actions(subject, ADVISED)
    yield Sentence(_saving(subject) or _no_saving(subject))
    if len(subject.to_do) <= _BESIDE_A_CHART and len(overview.worst.items) > 1:
        yield from freezing.charts(ranking_chart(overview.worst, _("The largest losses"), BARS))
    everything = freezing.texts(_("Equipment"), [_("All machines")], codes=[""])
    totals = indicators(subject, vars(overview.totals))
    yield from freezing.tables(_("Totals"), everything, *totals, printed=0)


def _machine(subject: Subject, machine: Machine) -> Iterator[Block]:
    life = subject.lives[machine.id]
    said = (
        _losses.loss_sentence(subject),
        behaviour_text(life, subject.trends[machine.id]),
        _order(subject, machine),
    )
    yield Sentence(" ".join(filter(None, said)), "answer")
    yield from _warning(subject)
    found = availability_of(machine, life)
    means = (replace(one, note="") for one in (found.mtbf, found.mttr, found.figures[0]))
    yield from _figures(subject, [*subject.overview.figures[:3], *means])
    yield from _losses.what_fails_on(machine)
    yield from _first_actions(subject, _ADVISED_ON_ONE)
    if saving := _saving(subject):
        yield Sentence(saving)
    yield from freezing.charts(timeline_chart(machine, linked=False))


def _order(subject: Subject, machine: Machine) -> str:
    """The advice and what was decided instead. With no interval, an action says more."""
    found = subject.recommendations[machine.id]
    order = advice_text(found)
    for line in subject.plan.everything if subject.ledger.scope == Scope() else ():
        decided = line.id == machine.id and line.period != line.found.period
        if decided and not order.startswith(wording.action(line)):
            return f"{order} " + _("Decided instead: %(job)s.") % {"job": wording.action(line)}
    if found.period or not subject.to_do:
        return order
    first = subject.to_do[0]
    if not first.action.subject:
        return what_to_do(first)
    return _("Start with “%(subject)s”.") % {"subject": first.action.subject}


def _first_step(subject: Subject) -> str:
    if not subject.to_do:
        return ""
    first = subject.to_do[0].action
    what = named(first.code, first.name)
    if first.subject:
        names = {"subject": cut(first.subject, _losses.LONGEST_NAME), "machine": what}
        what = _("“%(subject)s” on %(machine)s") % names
    return ngettext(
        "There is %(count)s action to take: %(first)s.",
        "There are %(count)s actions to take, starting with %(first)s.",
        len(subject.to_do),
    ) % {"count": number(len(subject.to_do)), "first": what}


def _warning(subject: Subject) -> Iterator[Block]:
    found: list[Finding] = []
    if change := around(subject.ledger, logging_change):
        found.append(change.finding)
    for machine in subject.ranked.head(ADVISED).itertuples():
        for finding in subject.findings[machine.Index]:
            if finding.warning and finding.code in _ON_THE_FIGURES:
                found.append(finding if subject.alone else subject.naming(machine.Index, finding))
    return freezing.findings(for_a_reader(found)[:WARNINGS])


def _figures(subject: Subject, figures: Iterable[KeyFigure]) -> Iterator[Block]:
    shown = list(figures)
    if (gain := gain_of(subject)) and gain.saving > 0:
        shown.append(gain_figure(gain, subject.ledger.history.currency))
    return freezing._known_figures(shown)


def _first_actions(subject: Subject, most: int) -> Iterator[Block]:
    items, currency = subject.to_do[:most], subject.ledger.history.currency
    if not items:
        return
    basis, orders = basis_for(subject.ledger), [what_to_do(item) for item in items]
    repeats = zip(orders, ["", *orders], strict=False)
    columns = [
        freezing.texts(_("Problem"), (cut(problem_text(item.action), 80) for item in items)),
        freezing.texts(
            _("What to do"),
            (_("Likewise.") if now == then else cut(now, 160) for now, then in repeats),
        ),
        freezing.texts(
            capfirst(basis.label) if basis else _("At stake"),
            (" · ".join(stakes_text(item.action, currency)) for item in items),
        ),
    ]
    if not subject.alone:
        names = (item.action.equipment for item in items)
        columns.insert(0, freezing.texts(_("Equipment"), names))
    yield from freezing.tables(_("First actions"), *columns, caption=basis.text if basis else "")


def _saving(subject: Subject) -> str:
    gain = gain_of(subject)
    if not gain:
        return ""
    return gain_sentence(gain, subject.ledger.history.currency)


def _no_saving(subject: Subject) -> str:
    """Why none is given, and what is left to do where there is no action either."""
    plan = subject.plan
    if plan.jobs or any(part.interval for part in subject.worn_parts):
        return _("Some jobs have an interval but no costs, so their saving is unknown.")
    unpriced = any(part.missing for part in subject.worn_parts)
    if unpriced or any(line.case.shows_wear for line in plan.lacking):
        return _("Some wear shows, but what a replacement costs is unknown: no saving is counted.")
    if not plan.lines and not any(line.case.shows_no_wear for line in plan.lacking):
        return _("The history is too thin to advise an interval.")
    text = _(
        "No replacement at a fixed interval is shown to pay, so no saving is counted. Keep "
        "lubrication, the makers' jobs and statutory checks."
    )
    if not subject.actions and subject.overview.totals.failures > 0:
        text += " " + _("No one fault stands out: begin with the causes on the worst machines.")
    return text


SECTION = Section("summary", gettext_lazy("Summary"), 0, write, optional=False)
