"""What a study finds over a whole plant or file, whatever part of it a ledger holds."""

from collections.abc import Callable
from typing import TypeVar

from analysis.studies.ledger.build import build_ledger
from analysis.studies.ledger.of_plant import plant_ledger, record_stamp
from analysis.studies.ledger.results import Ledger
from analysis.studies.ledger.selection import Period, Scope
from equipment.models import Plant
from fmdsite.caching import remembered

T = TypeVar("T")


def around(ledger: Ledger, study: Callable[[Ledger], T]) -> T:
    """Over the same dates, and all kinds of failure."""
    whole = ledger.whole or ledger
    plant, scoped = whole.history.plant, whole.scope != Scope()
    if plant and (scoped or plant.equipment.count() != len(whole.machines)):
        return over_plant(plant, whole.period, study)
    if study not in whole.memo:
        whole.memo[study] = study(build_ledger(whole.history, whole.period) if scoped else whole)
    return whole.memo[study]


def over_plant(plant: Plant, period: Period, study: Callable[[Ledger], T]) -> T:
    """Kept, so that a machine's page need not load its plant."""
    name, stamp = (study.__name__, period), record_stamp(plant)
    return remembered(plant, name, stamp, lambda: study(plant_ledger(plant, period)))
