"""How far the figures can be trusted."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import compress

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject, joined
from analysis.studies.findings import Finding
from fmdsite.display import number


def write(subject: Subject) -> Iterator[Block]:
    if subject.ranked.empty:
        return
    found = [subject.findings[machine] for machine in subject.ranked.index]
    shown = found[0] if subject.alone else list(_each_kind_once(subject.ranked["code"], found))
    if not shown:
        yield Sentence(_("The checks on the data and on the fit raised nothing."))
    yield from freezing.findings(sorted(shown, key=lambda finding: not finding.warning))
    messages = [" ".join(finding.message for finding in own if finding.warning) for own in found]
    if not subject.alone:
        yield from freezing.tables(
            _("Warnings by machine"),
            freezing.texts(_("Equipment"), compress(subject.ranked["code"], messages)),
            freezing.texts(_("Warnings"), filter(None, messages)),
        )


def _each_kind_once(codes: Iterable[str], found: list[list[Finding]]) -> Iterator[Finding]:
    """In the words of the worst machine that has it."""
    kinds = defaultdict(list)
    for code, own in zip(codes, found, strict=True):
        for finding in own:
            kinds[finding.code, finding.remedy, finding.warning].append((code, finding))
    for (code, first), *others in kinds.values():
        likewise = _("Other machines with this finding: %(count)s.") % {
            "count": number(len(others))
        }
        remedy = f"{first.remedy} {likewise}" if others else first.remedy
        yield replace(first, message=joined(code, first.message), remedy=remedy)


SECTION = Section("findings", gettext_lazy("Findings"), 850, write, optional=False)
