"""Runs the sections, and freezes what they write."""

import base64
import datetime
from dataclasses import dataclass

from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.reports.sections import sections_of
from analysis.reports.snapshot import Chapter, Snapshot
from analysis.reports.subject import Subject, joined, name_of
from analysis.studies._phrases import machines_text
from fmdsite.display import day
from fmdsite.jobs import report_progress
from fmdsite.version import VERSION

NAMED = 4


@dataclass(frozen=True)
class Cover:
    """What heads the first page. With no `title`, the report is named after its subject."""

    title: str = ""
    company: str = ""
    logo: bytes = b""
    version: int | None = None


def build_snapshot(subject: Subject, cover: Cover) -> Snapshot:
    """In the language that is active."""
    sections, chapters = sections_of(subject), []
    for section in sections:
        chapters.append(Chapter(section.slug, str(section.title), list(section.write(subject))))
        # The first section runs the studies that all share, and a file is still to be made.
        report_progress(0.4 + 0.5 * len(chapters) / len(sections))
    title = cover.title or _("Maintenance report: %(name)s") % {"name": _name(subject)}
    return Snapshot(
        language=get_language() or settings.LANGUAGE_CODE,
        title=title,
        subtitle=_subtitle(subject, title),
        details=_details(subject, cover),
        chapters=[chapter for chapter in chapters if chapter.blocks],
        company=cover.company,
        logo=base64.b64encode(cover.logo).decode(),
    )


def _name(subject: Subject) -> str:
    """The machine, the selection, or else the plant or the file."""
    machines, selection = subject.ledger.machines, subject.selection
    if len(machines) == 1:
        return name_of(next(machines.itertuples()))
    return joined(*selection[:NAMED], "…" * (len(selection) > NAMED)) or subject.source


def _subtitle(subject: Subject, title: str) -> str:
    """What the title does not say."""
    scope, names = subject.ledger.scope, dict.fromkeys([subject.source, _name(subject)])
    return joined(
        *(name for name in names if name not in title),
        machines_text(len(subject.ranked)) if len(subject.ledger.machines) > 1 else "",
        scope.component and _("Component: %(name)s") % {"name": scope.component},
        scope.mode and _("Failure mode: %(name)s") % {"name": scope.mode},
        subject.overview.dates,
    )


def _details(subject: Subject, cover: Cover) -> str:
    plant = subject.ledger.history.plant
    today = plant.now() if plant else datetime.date.today()
    return joined(
        _("Version %(number)s") % {"number": cover.version} if cover.version else "",
        _("Written on %(day)s") % {"day": day(today)},
        subject.author,
        f"FMD Workbench {VERSION}",
    )
