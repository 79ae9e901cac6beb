"""Which law and method hold for each machine of a ledger."""

from dataclasses import asdict, dataclass, field, fields

from analysis.models.life import LifeChoice
from analysis.stats.fitting import FitOptions, Method
from analysis.stats.laws import Law
from analysis.stats.ranks import Ranks
from analysis.studies.ledger import Ledger, Machine
from equipment.models import Equipment


@dataclass(frozen=True)
class Choice:
    """With no `repair_law`, the data picks one.

    `typed_law` and `typed_mttr`, in hours, are given in the Calculator in place of any data.
    """

    options: FitOptions = field(default_factory=FitOptions)
    repair_law: str = ""
    typed_law: Law | None = None
    typed_mttr: float | None = None


@dataclass(frozen=True)
class _LedgerWithChoice(Ledger):
    choice: Choice


def with_choice(ledger: Ledger, choice: Choice) -> Ledger:
    """A ledger on which every study follows `choice`, whatever is kept with its equipment."""
    parts = {part.name: getattr(ledger, part.name) for part in fields(Ledger)}
    return _LedgerWithChoice(**parts, choice=choice)


def choices_of(ledger: Ledger) -> dict[int, Choice]:
    """For each machine id, in at most one query."""
    if isinstance(ledger, _LedgerWithChoice):
        return dict.fromkeys(ledger.machines.index, ledger.choice)
    choices = dict.fromkeys(ledger.machines.index, Choice())
    if plant := ledger.history.plant:
        for kept in LifeChoice.objects.filter(equipment__plant=plant):
            if kept.equipment_id in choices:
                choices[kept.equipment_id] = _as_choice(kept)
    return choices


def choice_of(machine: Machine) -> Choice:
    return choices_of(machine.ledger)[machine.id]


def keep_choice(equipment: Equipment, choice: Choice) -> None:
    values = {**asdict(choice.options), "repair_law": choice.repair_law}
    LifeChoice.objects.update_or_create(equipment=equipment, defaults=values)


def _as_choice(kept: LifeChoice) -> Choice:
    method, ranks = Method(kept.method), Ranks(kept.ranks)
    options = FitOptions(kept.law, method, ranks, kept.beta, kept.level, kept.corrected)
    return Choice(options, kept.repair_law)
