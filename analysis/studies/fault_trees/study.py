"""A tree with its events' probabilities and its solution."""

from dataclasses import dataclass
from typing import Self

from analysis.models.fault_tree import FaultTree
from analysis.stats.fault_trees.limits import LIMITS, Limits, solve
from analysis.stats.fault_trees.logic import Solution, TreeError
from analysis.studies.fault_trees.chances import Chance, chances_of
from analysis.studies.fault_trees.refusals import refusal_text
from analysis.studies.fault_trees.tree import Tree
from analysis.studies.ledger import plant_ledger


@dataclass(frozen=True)
class Study:
    """There is no `solution` while a gate is unfinished, or after the solver's `refusal`."""

    title: str
    tree: Tree
    chances: dict[str, Chance]
    solution: Solution | None = None
    refusal: str = ""

    @classmethod
    def of_stored(cls, stored: FaultTree) -> Self:
        """Not solved yet. Events that are tied to machines read the whole of their history."""
        tree = Tree.of_stored(stored)
        machines = {event.equipment or 0 for event in tree.events.values() if event.is_linked}
        ledger = plant_ledger(stored.plant, machines=machines) if machines else None
        return cls(stored.name, tree, chances_of(tree, ledger))

    def solved(self, limits: Limits = LIMITS, importance: bool = True) -> "Study":
        if self.tree.unfinished:
            return self
        try:
            solution = solve(self.tree.logic(self.probabilities), limits, importance)
        except TreeError as error:
            return Study(self.title, self.tree, self.chances, refusal=refusal_text(error, limits))
        return Study(self.title, self.tree, self.chances, solution)

    @property
    def probabilities(self) -> dict[str, float | None]:
        return {name: chance.probability for name, chance in self.chances.items()}

    @property
    def unknown(self) -> list[str]:
        return [name for name, chance in self.chances.items() if chance.probability is None]

    def probability_of(self, name: str) -> float | None:
        if name in self.chances:
            return self.chances[name].probability
        return self.solution.probabilities.get(name) if self.solution else None

    def reduction(self, event: str) -> float | None:
        """The share of the top probability that goes if the event never occurs: p·I_B ÷ P."""
        if not (self.solution and self.solution.probability):
            return None
        gain = self.solution.birnbaum[event] * self.solution.probabilities[event]
        return min(max(gain / self.solution.probability, 0.0), 1.0)

    @property
    def ranked(self) -> list[str]:
        """The events, the most important first."""
        shares = self.solution.fussell_vesely if self.solution else {}
        return sorted(self.chances, key=lambda name: -shares.get(name, self.reduction(name) or 0))
