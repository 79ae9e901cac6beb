"""Methods, assumptions and data: what a reader needs to check the report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.reports import freezing
from analysis.reports.sections import Section, sections_of
from analysis.reports.snapshot import Block, Heading, Sentence
from analysis.reports.subject import Subject, joined, name_of
from analysis.studies._phrases import machines_text
from analysis.studies.ledger import Machine
from analysis.studies.ledger.clocks import WORKING
from analysis.studies.lives_used import lives_used, measurement
from analysis.studies.policy.sentences import days_text
from equipment.kinds import Kind
from equipment.models import Clock, Intervention
from fmdsite.display import duration, money, number

LIVES_PRINTED = 60


def write(subject: Subject) -> Iterator[Block]:
    if subject.ranked.empty:
        return
    yield Heading(_("Methods"))
    yield Sentence(
        _(
            "Only corrective work is a failure. Jobs whose times overlap are one stop, and an "
            "order that stayed open while other failures came and went is not downtime. A life "
            "runs from a restart to the next failure. One that is ended by a renewal, or by the "
            "end of the period, is a suspension: it counts in the fit as “at least this long”. The "
            "MTBF is the up time divided by the failures that ended some of it."
        )
    )
    for section in sections_of(subject):
        yield from section.methods(subject)
    yield Heading(_("Assumptions"))
    yield from map(Sentence, _assumptions(subject))
    yield Heading(_("Data"))
    yield from map(Sentence, _data(subject))
    for machine in subject.worst:
        yield from _lives(subject, machine)


def _assumptions(subject: Subject) -> Iterator[str]:
    history, clocks = subject.ledger.history, subject.ranked["clock"].value_counts()
    if subject.alone:
        yield measurement(subject.alone)
    else:
        used = ", ".join(
            f"{Clock(clock).label.lower()} ({machines_text(count)})"
            for clock, count in clocks.items()
        )
        yield _("Times between failures are measured by: %(clocks)s.") % {"clocks": used}
    if WORKING in clocks:
        calendar = history.calendar
        hours, days = duration(calendar.hours_per_day), days_text(calendar.weekdays.count("1"))
        yield _("The plant works %(hours)s a day, %(days)s a week.") % {
            "hours": hours,
            "days": days,
        }
    if kinds := ", ".join(str(Kind(k).label) for k in history.renewing_kinds if k in Kind.values):
        yield _("Planned work that leaves a machine as good as new: %(kinds)s.") % {"kinds": kinds}
    if history.plant and history.plant.production_loss_rate:
        rate = {"rate": money(history.plant.production_loss_rate, history.currency)}
        yield _("Where none is recorded, lost production is priced at %(rate)s an hour.") % rate


def _data(subject: Subject) -> Iterator[str]:
    ledger = subject.ledger
    yield ngettext(
        "%(count)s row of %(source)s is used.",
        "%(count)s rows of %(source)s are used.",
        len(ledger.rows),
    ) % {"source": subject.source, "count": number(len(ledger.rows))}
    if plant := ledger.history.plant:
        left_out = Intervention.objects.filter(plant=plant).exclude(excluded_reason="")
        machines = left_out.values_list("equipment", flat=True)
        if count := sum(machine in ledger.machines.index for machine in machines):
            yield ngettext(
                "%(count)s row was left out by hand, over all dates.",
                "%(count)s rows were left out by hand, over all dates.",
                count,
            ) % {"count": number(count)}
    yield from subject.notes


def _lives(subject: Subject, machine: Machine) -> Iterator[Block]:
    lives = lives_used(machine)
    units = [machine.unit] * len(lives)
    if not lives.empty:
        yield from freezing.tables(
            joined(_("Times between failures"), name_of(machine.figures)),
            freezing.numbers(_("Rank"), lives["rank"]),
            freezing.dates(_("From"), lives["start"]),
            freezing.dates(_("To"), lives["end"]),
            subject.ages_of_each(_("Longer than"), lives["lower"], units=units),
            subject.ages_of_each(_("Running time"), lives["time"], units=units),
            *[freezing.numbers(_("Number"), lives["count"])] * bool((lives["count"] > 1).any()),
            freezing.texts(_("Ended by"), lives["ending"]),
            freezing.texts(_("Used in"), lives["use"]),
            printed=LIVES_PRINTED if subject.alone else 0,
        )


SECTION = Section(
    "appendix", gettext_lazy("Appendix: methods, assumptions and data"), 900, write, optional=False
)
