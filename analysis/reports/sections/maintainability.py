"""How long repairs take."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.repairs import maintainability_chart
from analysis.reports import freezing
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Formula, Sentence
from analysis.reports.subject import Subject
from analysis.studies.ledger.indicators import DOWNTIME, TTR
from analysis.studies.life.doubts import doubts_on_repairs
from analysis.studies.record import no_downtime
from analysis.studies.repairs import repairs_of
from fmdsite.display import duration


def write(subject: Subject) -> Iterator[Block]:
    ranked = subject.ranked
    if not ranked["repairs"].any():
        if ranked["failures"].any() and not subject.selective:
            yield from doubts([no_downtime()])
        return
    if not subject.alone:
        mttr = {"mttr": duration(subject.overview.totals.mttr)}
        yield Sentence(_("A repair takes %(mttr)s on average.") % mttr, "answer")
    sources = {TTR: "TTR", DOWNTIME: _("Downtime"), "": ""}
    based_on = freezing.texts(_("MTTR based on"), ranked["repair_source"].map(sources))
    yield from subject.table(
        _("Repair times"),
        freezing.numbers(_("Repairs timed"), ranked["repairs"]),
        freezing.numbers(_("Total repair time (h)"), ranked["repair_time"]),
        freezing.numbers(_("MTTR (h)"), ranked["mttr"], "mttr"),
        freezing.numbers(_("Mean stop for a failure (h)"), ranked["mdt"]),
        freezing._off_paper(based_on),
        telling=(ranked["repairs"] > 0).tolist(),
    )
    for machine in subject.in_detail():
        repairs = repairs_of(machine)
        yield from subject.heading(machine)
        yield Sentence(repairs.answer, "answer")
        yield from doubts([*doubts_on_repairs(machine), *repairs.findings])
        yield from freezing._known_figures(repairs.figures)
        yield from freezing.charts(maintainability_chart(repairs))


def methods(subject: Subject) -> Iterator[Block]:
    if not subject.ranked["repairs"].any():
        return
    yield Sentence(
        _(
            "The MTTR is the mean time to repair: the TTR where a machine records it, else its "
            "downtime. M(t) is the chance that a repair is done within the time t. It follows the "
            "law below, unless the repair times plainly follow another."
        )
    )
    yield Formula('M(t) = 1 - e^(-μ t) wide μ = 1 / "MTTR"', "M(t) = 1 − e^(−μt)    μ = 1/MTTR")


SECTION = Section("maintainability", gettext_lazy("Maintainability"), 30, write, methods)
