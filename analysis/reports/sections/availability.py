"""How much of the time each machine can run."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.availability import availability_chart
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Formula, Sentence
from analysis.reports.subject import Subject
from analysis.studies.availability import availability_of
from analysis.studies.ledger._usage import untimed_machines
from fmdsite.display import is_known, percent


def write(subject: Subject) -> Iterator[Block]:
    ranked = subject.ranked
    kinds = {
        "availability": _("Intrinsic availability"),
        "mean_availability": _("Mean availability"),
        "operational_availability": _("Operational availability"),
    }
    if not _is_known(subject):
        if not subject.selective:
            yield Sentence(_("The availability is unknown: it needs both the MTBF and the MTTR."))
        return
    if not subject.alone and is_known(share := subject.overview.totals.availability):
        text = _("The machines are available %(share)s of the time, counting repairs only.")
        yield Sentence(text % {"share": percent(share)}, "answer")
    yield from subject.table(
        _("Availability"),
        freezing.numbers(_("Up time (h)"), ranked["up"].mask(untimed_machines(ranked["unit"]))),
        freezing.numbers(_("Time stopped (h)"), ranked["down"]),
        *(freezing.percents(label, ranked[key], key, places=2) for key, label in kinds.items()),
        telling=ranked[list(kinds)].notna().any(axis=1).tolist(),
    )
    for machine in subject.in_detail():
        availability = availability_of(machine, subject.lives[machine.id])
        yield from subject.heading(machine)
        yield Sentence(availability.answer, "answer")
        yield from freezing._known_figures(availability.figures)
        if subject.alone:
            yield from freezing.charts(availability_chart(availability))


def _is_known(subject: Subject) -> bool:
    kinds = ["availability", "mean_availability", "operational_availability"]
    return bool(subject.ranked[kinds].notna().any(axis=None))


def methods(subject: Subject) -> Iterator[Block]:
    if not _is_known(subject):
        return
    yield Sentence(
        _(
            "Intrinsic availability (Di) counts repair time only. Mean availability (Dm) counts "
            "the whole stop for a failure, waiting included. Operational availability is the up "
            "time divided by the required time, so it counts planned stops too. D(t) is the "
            "chance of running at the time t after a start, with λ = 1/MTBF and μ = 1/MTTR."
        )
    )
    yield Formula(
        'D_i = "MTBF" / ("MTBF" + "MTTR") wide D_m = "MUT" / ("MUT" + "MDT")',
        "Di = MTBF/(MTBF + MTTR)    Dm = MUT/(MUT + MDT)",
    )
    yield Formula(
        "D(t) = μ / (λ + μ) + λ / (λ + μ) e^(-(λ + μ) t)",
        "D(t) = μ/(λ + μ) + λ/(λ + μ)·e^(−(λ + μ)t)",
    )


SECTION = Section("availability", gettext_lazy("Availability"), 40, write, methods)
