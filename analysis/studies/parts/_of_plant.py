"""The worn parts of a stored plant, kept so that a machine's page need not search it again."""

from collections import defaultdict

from analysis.studies.ledger import Ledger, Period, plant_ledger
from analysis.studies.ledger.build import ALL_DATES
from analysis.studies.parts._worn import WornPart, worn_parts
from equipment.columns import label_key
from equipment.models import Plant
from fmdsite.caching import plant_stamp, remembered


def plant_worn_parts(plant: Plant, period: Period = ALL_DATES) -> dict[int, list[WornPart]]:
    """By machine id. It is shared: never change it."""

    def work() -> dict[int, list[WornPart]]:
        found = defaultdict(list)
        for part in worn_parts(plant_ledger(plant, period)):
            found[part.machine].append(part)
        return dict(found)

    return remembered(plant, ("worn parts", period), plant_stamp(plant), work)


def worn_in(ledger: Ledger) -> list[WornPart]:
    """As `worn_parts` gives them with no costs typed, but from what is kept."""
    plant, asked = ledger.history.plant, label_key(ledger.scope.component)
    if plant is None:
        return worn_parts(ledger)
    kept = plant_worn_parts(plant, ledger.period)
    own = (part for machine in ledger.machines.index for part in kept.get(machine, ()))
    return [part for part in own if asked in ("", label_key(part.component))]
