"""The sections of a report. Each module declares one as `SECTION`.

To add one, write a module here whose `SECTION` yields the blocks of `snapshot`, which `freezing`
makes from results. It then appears in the form, the command and all four forms of file.

- `methods=` adds its part of the appendix; `stored=True` leaves it out of reports on a bare file.
- Pass findings through `_doubts.doubts`, which puts what they mean in place of what to type.
- Give a table's column a `key` if Refresh should compare it.
- On paper, a chart may hold scatter and bar traces, shapes, annotations and a second axis.
- A saved version is the blocks as JSON. Never rename or remove a block or a field, and give a new
  field a default: `tests/data/report-format-1.json` must always open.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from analysis.reports.snapshot import Block
from analysis.reports.subject import Subject
from fmdsite.discovery import declared_in

Writer = Callable[[Subject], Iterable[Block]]


@dataclass(frozen=True)
class Section:
    """A section that writes nothing is left out. What `methods` writes goes to the appendix.

    The user chooses among the `optional` ones. A `stored` one is not written for a bare file.
    """

    slug: str
    title: Any
    order: int
    write: Writer
    methods: Writer = lambda subject: ()
    optional: bool = True
    stored: bool = False
    needs_history: bool = True


def all_sections() -> list[Section]:
    return sorted(declared_in(__name__, "SECTION"), key=lambda section: section.order)


def section_choices() -> list[tuple[str, Any]]:
    return [(section.slug, section.title) for section in all_sections() if section.optional]


def sections_of(subject: Subject) -> list[Section]:
    def wanted(section: Section) -> bool:
        chosen = subject.sections is None or section.slug in subject.sections
        possible = subject.ledger.history.plant or not section.stored
        fed = len(subject.ranked) or not section.needs_history
        return bool(not section.optional or (chosen and possible and fed))

    return list(filter(wanted, all_sections()))
