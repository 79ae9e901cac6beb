"""The plant's fault trees; in a report on some machines, those that are tied to one of them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.fault_tree import Pages
from analysis.models.fault_tree import FaultTree
from analysis.reports import freezing
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Drawing, Heading, Sentence, Table
from analysis.reports.subject import Subject
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.tables import Listing, cut_set_listing, importance_listing
from analysis.studies.fault_trees.tree import Tree
from analysis.studies.fault_trees.wording import answer_of

MOST_PAGES = 8


def write(subject: Subject) -> Iterator[Block]:
    for stored in _trees_of(subject):
        study = Study.of_stored(stored).solved()
        answer = answer_of(study)
        yield Heading(study.title)
        yield Sentence(answer.text, "answer")
        if stored.note:
            yield Sentence(stored.note, "note")
        yield from doubts(answer.findings)
        yield from freezing.figures(answer.figures)
        yield from _drawings(Pages(study))
        yield from _table(cut_set_listing(study))
        yield from _table(importance_listing(study))
        yield from freezing.tables(
            _("Where the probabilities come from"),
            freezing.texts(_("Event"), map(study.tree.title, study.ranked)),
            freezing.texts(_("Source"), (study.chances[name].how for name in study.ranked)),
            caption=_(
                "Events that are tied to a machine read its whole history, whatever the period."
            ),
        )


def _trees_of(subject: Subject) -> Iterator[FaultTree]:
    plant, machines = subject.ledger.history.plant, set(subject.ledger.machines.index)
    if plant is None:
        return
    whole = len(machines) == plant.equipment.count()
    for stored in plant.fault_trees.all():
        if whole or machines & {one.equipment for one in Tree.of_stored(stored).events.values()}:
            yield stored


def _drawings(pages: Pages) -> Iterator[Block]:
    for head in pages.heads[:MOST_PAGES]:
        diagram = pages.diagram(head)
        yield Drawing(diagram.title, str(diagram.svg), diagram.caption * (head == pages.heads[0]))
    if len(pages.heads) > MOST_PAGES:
        text = _("%(shown)s of the tree's %(all)s pages are drawn here. Its SVG file has them all.")
        yield Sentence(text % {"shown": MOST_PAGES, "all": len(pages.heads)}, "note")


def _table(listing: Listing | None) -> Iterator[Table]:
    if listing is None:
        return
    table = listing.text
    (first, *labels), (names, *texts) = table.headings, zip(*table.rows, strict=True)
    figures = zip(labels, zip(*listing.values, strict=True), texts, strict=True)
    columns = [Column(label, "number", list(exact), list(shown)) for label, exact, shown in figures]
    yield from freezing.tables(
        table.title, freezing.texts(first, names), *columns, caption=table.caption
    )


SECTION = Section(
    "fault_trees", gettext_lazy("Fault trees"), 76, write, stored=True, needs_history=False
)
