"""The engineer's own words."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy

from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Comment
from analysis.reports.subject import Subject


def write(subject: Subject) -> Iterator[Block]:
    if subject.comment:
        yield Comment("\n".join(subject.comment.splitlines()), subject.author)


SECTION = Section("comments", gettext_lazy("Engineer's comments"), 800, write, optional=False)
