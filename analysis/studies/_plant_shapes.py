"""What a plant's dated machines say of wear, whatever part of the plant a study has loaded."""

import numpy as np

from analysis.stats._plant_prior import LEAST_FAILURES, PlantShapes
from analysis.stats.evidence import Evidence
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags
from analysis.studies.ledger import Ledger, Period, Scope, build_ledger, plant_ledger, record_stamp
from equipment.history import History
from equipment.models import Plant
from fmdsite.caching import remembered

# More lives than this settle nothing more, so a larger plant is sampled evenly.
_MOST_LIVES = 100_000


def shapes_around(ledger: Ledger) -> PlantShapes:
    """Over the same dates. A component is judged by that component on all the plant's machines."""
    whole, plant = ledger.whole or ledger, ledger.history.plant
    if plant and (whole.scope != ledger.scope or plant.equipment.count() != len(whole.machines)):
        return plant_shapes(plant, ledger.period, ledger.scope)
    if whole.scope != ledger.scope:
        whole = build_ledger(whole.history, ledger.period, ledger.scope)
    return shapes_of(whole)


def shapes_of(whole: Ledger) -> PlantShapes:
    if PlantShapes not in whole.memo:
        failures = whole.lives.failures
        telling = dated_machines(whole) & (failures >= LEAST_FAILURES)
        step = 1 + int(failures[telling].sum() // _MOST_LIVES)
        telling &= (np.cumsum(telling) - 1) % step == 0
        evidence = Evidence.of_lives(only_groups(whole.lives, telling))
        ids = whole.machines.index[telling].to_numpy()
        whole.memo[PlantShapes] = PlantShapes.learnt(evidence, ids)
    return whole.memo[PlantShapes]


def plant_shapes(plant: Plant, period: Period, scope: Scope) -> PlantShapes:
    """Kept, so that a machine's page need not load its plant."""

    def work() -> PlantShapes:
        if scope == Scope():
            return shapes_of(plant_ledger(plant, period))
        return shapes_of(build_ledger(History.of_plant(plant), period, scope))

    return remembered(plant, ("plant shapes", period, scope), record_stamp(plant), work)


def dated_machines(ledger: Ledger) -> Flags:
    """Those whose lives come from a history. The others have a bare list of lives, or nothing."""
    stops = ledger.stops
    listed = stops.loc[stops["start"].isna(), "machine"].unique()
    return ledger.machines["start"].notna().to_numpy() & ~ledger.machines.index.isin(listed)
