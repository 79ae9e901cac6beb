"""What the plant's history says of the machines that a system names."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from analysis.stats.laws import Law
from analysis.studies.ledger import Ledger, Period, build_ledger
from analysis.studies.life import fleet_lives
from analysis.studies.repairs import repairs_of
from equipment.columns import label_key
from equipment.history import History
from equipment.models import Plant


@dataclass(frozen=True)
class Source:
    """One machine. `figures` is its line of the ledger."""

    ledger: Ledger
    figures: Any

    @property
    def id(self) -> int:
        return int(self.figures.Index)

    @cached_property
    def laws(self) -> tuple[Law | None, Law | None]:
        """Of its lives and of its repairs, as on its own page; None where none is fitted."""
        machine = self.ledger.machine(self.id)
        repairs = repairs_of(machine).estimate
        return fleet_lives(machine.ledger)[self.id].law, repairs.law if repairs else None


class Sources(dict[str, Source]):
    """By `label_key` of the code."""

    def named(self, code: str) -> Source | None:
        return self.get(label_key(code))


def plant_sources(plant: Plant, codes: set[str]) -> Sources:
    """Over the whole history, whatever period a page or a report is about."""
    keys = set(map(label_key, codes))
    listed = plant.equipment.values_list("pk", "code") if keys else ()
    ids = [pk for pk, code in listed if label_key(code) in keys]
    if not ids:
        return Sources()
    ledger = build_ledger(History.of_plant(plant, ids), Period())
    lines = ledger.machines.itertuples()
    return Sources({label_key(line.code): Source(ledger, line) for line in lines})
