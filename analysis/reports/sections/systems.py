"""The plant's systems: how available each is, and where one more unit would help."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.block_diagram import block_diagram
from analysis.models.system import System
from analysis.reports import freezing
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Drawing, Formula, Heading, Sentence
from analysis.reports.subject import Subject
from analysis.studies.ledger import Scope
from analysis.studies.systems import simulating, tables
from analysis.studies.systems.comparison import simulation_answer
from analysis.studies.systems.document import UnusableSystemError, codes_in
from analysis.studies.systems.sources import machine_ids
from analysis.studies.systems.study import SystemStudy, study_of
from analysis.studies.systems.wording import CHANGE_NAMES, answer_of, path_text


def _systems(subject: Subject) -> list[System]:
    """All of them for the whole plant; for a selection, those whose machines are all in it."""
    plant = subject.ledger.history.plant
    if plant is None or subject.ledger.scope != Scope():
        return []
    if len(subject.ledger.machines) == plant.equipment.count():
        return list(plant.systems.all())
    present = set(subject.ledger.machines.index)
    return [
        system
        for system in plant.systems.all()
        if (ids := set(machine_ids(plant, codes_in(system.series)).values())) and ids <= present
    ]


def write(subject: Subject) -> Iterator[Block]:
    for system in _systems(subject):
        yield Heading(system.name)
        try:
            yield from _system(system, study_of(system))
        except UnusableSystemError as error:
            yield Sentence(f"{_('This system cannot be solved as it stands.')} {error}")


def _system(system: System, study: SystemStudy) -> Iterator[Block]:
    answer = answer_of(study)
    yield Sentence(answer.text, "answer")
    yield from doubts(answer.findings)
    yield from freezing.figures(answer.figures)
    if diagram := block_diagram(study.solution.series):
        yield Drawing(diagram.title, diagram.svg, diagram.caption)
    yield from _groups(study)
    for table in filter(
        None, [tables.regimes_table(study), tables.units_table(study.reading.origins)]
    ):
        columns = map(freezing.texts, table.headings, zip(*table.rows, strict=True))
        yield from freezing.tables(table.title, *columns, printed=len(table.rows))
    if found := simulating.result_of(system.simulations.filter(regime=study.regime).first(), study):
        simulated = simulation_answer(study, found)
        yield Sentence(simulated.text)
        yield from doubts(simulated.findings)


def _groups(study: SystemStudy) -> Iterator[Block]:
    ranking, what_ifs = study.ranking, tables.what_if_table(study)
    yield from freezing.tables(
        _("Where the downtime comes from"),
        freezing.texts(_("Group"), (line.name for line in ranking)),
        freezing.percents(_("Share of the downtime"), (line.share for line in ranking)),
        freezing.numbers(_("Hours lost a year"), (line.hours_lost for line in ranking)),
    )
    yield from freezing.tables(
        what_ifs.title,
        freezing.texts(_("Group"), (path_text(one.path) for one in study.what_ifs)),
        *(
            freezing.numbers(str(label), (study.hours_won(one, change) for one in study.what_ifs))
            for change, label in CHANGE_NAMES.items()
        ),
        caption=what_ifs.caption,
    )


def methods(subject: Subject) -> Iterator[Block]:
    if not _systems(subject):
        return
    yield Sentence(
        _(
            "Each group of a system is solved as a Markov chain, with rates taken from the whole "
            "history, whatever the report's period. Groups in series give the first formula if "
            "the rest runs on during a stop, and the second if it stops too."
        )
    )
    yield Formula(
        "D = product D_i wide D = 1 / (sum 1 \\/ D_i - (m - 1))",
        "D = ΠDi    D = 1/(Σ1/Di − (m − 1))",
    )
    yield Sentence(
        _(
            "Rates are taken as constant and exact, each group has its own crews, and no common "
            "cause strikes several units at once. Planned stops are not counted."
        )
    )


SECTION = Section(
    "systems", gettext_lazy("Systems"), 70, write, methods, stored=True, needs_history=False
)
