"""Wear that may be luck: of a hundred machines that do not wear, five have bounds that show it."""

from analysis.stats._plant_prior import mixed, scaled_likelihood
from analysis.stats.evidence import SHAPES, Evidence
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags
from analysis.studies._plant_shapes import dated_machines, shapes_around
from analysis.studies.ledger import Ledger

# Between these shapes the failure rate moves too little with age to act on, however sure that is.
NEARLY_CONSTANT = 0.85, 1.15
_CONVINCING = 0.8


def worn_by_chance(ledger: Ledger, seeming: Flags) -> list[int]:
    """The ids of those `seeming` to wear whose wear is in doubt once their plant is weighed.

    The prior on β is the one that the advice uses. A bare list of lives is judged on its own.
    """
    seeming = seeming & dated_machines(ledger)
    if not seeming.any():
        return []
    machines = ledger.machines.index[seeming].to_numpy()
    plant = shapes_around(ledger).prior_for(machines)
    weights = mixed(plant.log_weights - plant.own, plant.laws)
    weights *= scaled_likelihood(Evidence.of_lives(only_groups(ledger.lives, seeming)))
    wearing = weights[:, NEARLY_CONSTANT[1] < SHAPES].sum(axis=1)
    return machines[wearing < _CONVINCING * weights.sum(axis=1)].tolist()
