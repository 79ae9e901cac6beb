"""A report on a file, storing nothing."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.management._reporting import (
    add_report_options,
    check_output,
    write_report,
    written_text,
)
from analysis.management.files import FileCommand, FileStudy
from analysis.models.report import MOST_DETAILED
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.sections import section_choices
from analysis.reports.snapshot import Snapshot
from analysis.reports.subject import Subject, joined
from equipment.importing.reading import Problem
from equipment.management._questions import answers_taken
from fmdsite.display import number

PROBLEMS_SHOWN = 20


class Command(FileCommand):
    help = gettext_lazy("Write the analysis of a history as an HTML, PDF, Word or Excel report.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument_group("the report").add_argument
        add_report_options(add, required=True)
        add("--title", default="")
        add("--comment", default="", help="your own words, printed after the analyses")
        sections = dict(section_choices())
        add("--section", action="append", choices=sections, help="may be repeated; default: all")
        add(
            "--detailed",
            type=int,
            choices=range(MOST_DETAILED + 1),
            metavar="N",
            help="how many of the worst machines get their own charts (default: those that wear "
            "or are getting worse)",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        output: Path = options["output"]
        check_output(output, options["file"])
        study, snapshot = self.in_file_language(lambda: self._report(options))
        write_report(snapshot, output)
        if rejected := study.reading.counts.rejected:
            text = ngettext(
                "%(count)s row was rejected. The report's appendix says why.",
                "%(count)s rows were rejected. The report's appendix says why.",
                rejected,
            )
            self.stderr.write(text % {"count": number(rejected)})
        self.stdout.write(written_text(snapshot, output))

    def _report(self, options: dict[str, Any]) -> tuple[FileStudy, Snapshot]:
        study = self.study(options)
        cover = Cover(options["title"], options["company"], options["logo"])
        return study, build_snapshot(_subject(study, options), cover)


def _subject(study: FileStudy, options: dict[str, Any]) -> Subject:
    reading, counts = study.reading, study.reading.counts
    tally = _("Rows read: %(read)s. Accepted: %(accepted)s. Rejected: %(rejected)s.")
    tally %= {"read": counts.read, "accepted": counts.accepted, "rejected": counts.rejected}
    problems = sorted(reading.problems, key=lambda problem: not problem.rejects)
    notes = [
        tally,
        *answers_taken(reading.answered),
        *reading.assumptions,
        *map(_problem, problems[:PROBLEMS_SHOWN]),
    ]
    if (more := len(problems) - PROBLEMS_SHOWN) > 0:
        notes.append(
            ngettext(
                "%(count)s other problem is not listed.",
                "%(count)s other problems are not listed.",
                more,
            )
            % {"count": number(more)}
        )
    return Subject(
        study.ledger,
        study.overrides,
        sections=options["section"],
        detailed=options["detailed"],
        comment=options["comment"],
        author=options["author"],
        file=study.name,
        notes=tuple(notes),
        pareto=study.pareto,
    )


def _problem(problem: Problem) -> str:
    row = _("Row %(row)s, rejected") if problem.rejects else _("Row %(row)s")
    value = problem.value and f"“{problem.value[:80]}”"
    return joined(problem.sheet, row % {"row": problem.row}, problem.column, value, problem.message)
