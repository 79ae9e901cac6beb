"""What the plant's history says of the machines that a system names."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from analysis.stats.laws import Law
from analysis.studies.ledger import Ledger, plant_ledger
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.life import fleet_lives
from analysis.studies.repairs import repairs_of
from equipment.columns import label_key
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


def machine_ids(plant: Plant, codes: set[str]) -> dict[str, int]:
    """By `label_key`, for the codes that a machine has, or had until it was renamed or merged."""
    keys = set(map(label_key, codes))
    aliases = plant.aliases.filter(field="equipment").values_list("spelling", "label")
    renamed = {label_key(old): label_key(new) for old, new in aliases if label_key(old) in keys}
    ids = dict(plant.equipment.filter(key__in={*keys, *renamed.values()}).values_list("key", "pk"))
    return {key: pk for key in keys if (pk := ids.get(key) or ids.get(renamed.get(key, "")))}


def plant_sources(plant: Plant, codes: set[str]) -> Sources:
    """Over the whole history, whatever period a page or a report is about."""
    ids = machine_ids(plant, codes) if codes else {}
    if not ids:
        return Sources()
    ledger = plant_ledger(plant, machines=set(ids.values()))
    machines = ledger.machines
    machines = machines.assign(mtbf=machines["mtbf"].mask(untimed_machines(machines["unit"])))
    sources = {line.Index: Source(ledger, line) for line in machines.itertuples()}
    return Sources({key: sources[pk] for key, pk in ids.items()})
