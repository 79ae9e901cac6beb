"""The fishbones of each worksheet: that of its most critical mode, and those worked on."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy

from analysis.charts.fishbone import fishbone_diagram
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Drawing, Heading, Sentence
from analysis.reports.subject import Subject
from analysis.studies.fmeca.fishbone import fishbone_of, modes_of
from analysis.studies.fmeca.wording import fishbone_answer
from analysis.studies.fmeca.worksheet import ranked

MOST_A_MACHINE = 5


def write(subject: Subject) -> Iterator[Block]:
    for sheet in subject.worksheets[: max(subject.most_detailed, 1)]:
        lines = ranked(ranked(own)[0] for own in modes_of(sheet))
        found = [bone for line in lines if (bone := fishbone_of(sheet, line)).causes]
        shown = found[:1] + [bone for bone in found[1:] if any(one.placed for one in bone.causes)]
        for fishbone in shown[:MOST_A_MACHINE]:
            answer, drawn = fishbone_answer(fishbone), fishbone_diagram(fishbone)
            yield Heading(str(fishbone.line.row))
            yield Sentence(answer.text)
            yield Drawing(drawn.title, drawn.svg, drawn.caption)
        if shown and sheet.note:
            yield Sentence(sheet.note, "note")


SECTION = Section(
    "ishikawa", gettext_lazy("Causes (Ishikawa)"), 75, write, stored=True, needs_history=False
)
