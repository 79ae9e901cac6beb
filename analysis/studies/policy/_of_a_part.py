"""The study of one component gives the same advice as the search over all parts."""

from collections.abc import Mapping
from dataclasses import replace

from analysis.stats.policies.base import COSTS
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._part_work import told_by_text
from analysis.studies.ledger.selection import keys_of
from analysis.studies.life import Choice, choices_of
from analysis.studies.policy._part_costs import KeptForParts
from analysis.studies.policy.case import WEARS, Ageing, Origin, Source
from analysis.studies.policy.overrides import NO_OVERRIDES, Overrides
from equipment.columns import label_key

Layers = Mapping[Origin, Overrides]
Proposed = Mapping[str, list[Source]]


class OfPart:
    """What a machine's case owes to that search. Nothing, unless the ledger is of one component."""

    def __init__(self, ledger: Ledger) -> None:
        # That study is built on this package, so it cannot be imported before it.
        from analysis.studies.parts._of_plant import worn_in

        whole_part = not ledger.scope.mode and "of_whole" not in ledger.history.rows
        self.component = ledger.scope.component if whole_part else ""
        if not self.component:
            return
        rows = ledger.rows[keys_of(ledger.rows["component"]) == label_key(self.component)]
        self.told = set(rows["machine"][told_by_text(rows)])
        self.worn = {part.machine: part.found.case for part in worn_in(ledger)}
        self.kept, self.choices = KeptForParts(ledger.history.plant), choices_of(ledger)

    def layers(self, machine: int, family: str, layers: Layers) -> Layers:
        """A part that wears or has costs of its own takes none from its machine."""
        if not self.component:
            return layers
        own = self.kept.layers(machine, family, self.component)
        if machine not in self.worn and not any(layer.values for layer in own.values()):
            return layers
        found = {}
        for origin, layer in layers.items():
            others = {name: value for name, value in layer.values.items() if name not in COSTS}
            found[origin] = Overrides(
                layer.policy, others | {**own.get(origin, NO_OVERRIDES).values}
            )
        return found

    def proposed(self, machine: int, proposed: Proposed) -> Proposed:
        if not self.component or machine not in self.worn:
            return proposed
        found = {name: sources for name, sources in proposed.items() if name not in COSTS}
        for name in COSTS:
            sources = self.worn[machine].sources.get(name, [])
            if recorded := [source for source in sources if source.stops]:
                found[name] = recorded
        return found

    def lives(self, machine: int, lives: Ageing | None) -> Ageing | None:
        """Wear that the search did not find in a part read from text is not taken as shown."""
        if not self.component or self.choices[machine] != Choice():
            return lives
        if machine in self.worn:
            return self.worn[machine].lives
        if lives and machine in self.told:
            return replace(lives, wear_chance=min(lives.wear_chance, WEARS - 0.01))
        return lives
