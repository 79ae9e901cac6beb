"""One page for the manager: where it hurts, what to do, and how far to trust it."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.pareto import bar_chart
from analysis.charts.timeline import timeline_chart
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.sections.equipment import indicators
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject
from analysis.studies.availability import availability_of
from analysis.studies.ledger import Machine, Scope
from analysis.studies.plan import wording
from analysis.studies.policy.sentences import explanation, headline
from equipment.models import Plant
from fmdsite.display import number

BARS, ADVISED, WARNINGS = 10, 5, 3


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


def _verdict(subject: Subject, machine: Machine) -> str:
    """How it fails, the advice, and what was decided instead, if anything."""
    sentences = [subject.verdicts[machine.id], headline(subject.recommendations[machine.id])]
    for line in subject.plan.everything if subject.ledger.scope == Scope() else ():
        if line.id != machine.id or line.period == line.found.period:
            continue
        if not sentences[1].startswith(wording.action(line)):
            sentences.append(_("Decided instead: %(job)s.") % {"job": wording.action(line)})
    return " ".join(sentences)


def _machine(subject: Subject, machine: Machine) -> Iterator[Block]:
    life, advice = subject.lives[machine.id], subject.recommendations[machine.id]
    yield Sentence(_verdict(subject, machine), "answer")
    if reasons := explanation(advice):
        yield Sentence(" ".join(reasons))
    availability = availability_of(machine, life)
    losses = subject.overview.figures[:3]
    yield from freezing.figures(
        [*losses, availability.mtbf, availability.mttr, availability.figures[0]]
    )
    yield from freezing.charts(timeline_chart(machine, linked=False))
    warnings = [finding for finding in subject.findings[machine.id] if finding.warning]
    yield from freezing.findings(warnings[:WARNINGS])
    if len(warnings) > WARNINGS:
        yield Sentence(_("There are more warnings under “Findings”."), "note")


def _fleet(subject: Subject) -> Iterator[Block]:
    overview = subject.overview
    plan = subject.plan
    judged = plan.lines or any(line.case.shows_no_wear for line in plan.lacking)
    saving = wording.headline(plan) if judged else ""
    yield Sentence(f"{overview.sentence} {saving}".strip(), "answer")
    yield from freezing.figures(overview.figures)
    if bars := bar_chart(overview.worst, most=BARS):
        bars.figure.update_layout(height=270)
        yield from freezing.charts(replace(bars, title=_("Worst machines"), caption=""))
    yield from _advice(subject)
    yield Sentence(_extent(subject), "note")
    everything = freezing.texts(_("Equipment"), [_("All machines")], codes=[""])
    totals = indicators(subject, vars(overview.totals))
    yield from freezing.tables(_("Totals"), everything, *totals, printed=0)


def _advice(subject: Subject) -> Iterator[Block]:
    worst = subject.ranked.head(ADVISED)
    sentences = (_verdict(subject, subject.ledger.machine(machine)) for machine in worst.index)
    yield from freezing.tables(
        _("What to do on the worst machines"),
        freezing.texts(_("Equipment"), worst["code"]),
        freezing.texts(_("Name"), worst["name"]),
        freezing.texts(_("Advice"), sentences),
        freezing.numbers(_("Warnings"), subject.warnings.values[:ADVISED]),
    )


def _extent(subject: Subject) -> str:
    counts = {
        "all": number(len(subject.ranked)),
        "doubted": number(sum(map(bool, subject.warnings.values))),
        "detailed": number(len(subject.worst)),
    }
    text = _("Machines whose figures carry a warning: %(doubted)s of %(all)s (see “Findings”).")
    if len(subject.worst) < len(subject.ranked):
        text += " " + _("Shown in detail: the worst %(detailed)s. Tables list the others.")
    return text % counts


SECTION = Section("summary", gettext_lazy("Summary"), 0, write, optional=False)
