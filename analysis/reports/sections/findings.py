"""How far the figures can be trusted."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.reports import freezing
from analysis.reports._doubts import Kind, for_a_reader, kinds
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject

# They say how a machine fails, which is the reliability section's subject, and cast no doubt.
_NO_DOUBT = ("no_wear_out", "unlikely_trend")


def write(subject: Subject) -> Iterator[Block]:
    if subject.ranked.empty:
        return
    if subject.alone:
        found = (one for one in subject.findings[subject.alone.id] if one.code not in _NO_DOUBT)
        blocks: list[Block] = list(freezing.findings(for_a_reader(found)))
    else:
        blocks = [*_by_kind(subject), *_by_machine(subject)]
    yield from blocks or [Sentence(_("The checks on the data and on the fit raised nothing."))]


def _by_kind(subject: Subject) -> Iterator[Block]:
    kind_of = {code: kind for kind in kinds() for code in kind.codes}
    machines: dict[Kind, set[int]] = defaultdict(set)
    for machine in subject.ranked.index:
        for finding in subject.findings[machine]:
            if finding.code in _NO_DOUBT:
                continue
            if finding.code not in kind_of:
                kind_of[finding.code] = Kind((finding.code,), finding.message, "")
            machines[kind_of[finding.code]].add(machine)
    found = [kind for kind in dict.fromkeys(kind_of.values()) if kind in machines]
    return freezing.tables(
        _("Findings"),
        freezing.texts(_("Finding"), (kind.title for kind in found)),
        freezing.numbers(_("Machines"), (len(machines[kind]) for kind in found)),
        freezing.texts(_("What it means"), (kind.meaning for kind in found)),
        printed=len(found),
    )


def _by_machine(subject: Subject) -> Iterator[Block]:
    messages = [" ".join(one.message for one in own) for own in subject.doubts]
    doubted = subject.ranked[[bool(message) for message in messages]]
    if doubted.empty:
        return
    yield from freezing.tables(
        _("Warnings by machine"),
        freezing.texts(_("Equipment"), doubted["code"]),
        freezing.texts(_("Name"), doubted["name"]),
        freezing.texts(_("Warnings"), filter(None, messages)),
        printed=0,
    )
    yield Sentence(_("The Excel form lists the warnings machine by machine."), "note")


SECTION = Section("findings", gettext_lazy("Findings"), 850, write, optional=False)
