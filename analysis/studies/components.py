"""Components that wear out, which a machine's mixed failures can hide."""

from dataclasses import dataclass

from analysis.studies.ledger import Machine, Scope
from analysis.studies.parts._of_plant import worn_in
from analysis.studies.parts._words import sentence

# The search once stopped at these. They remain for the programs that read them.
MOST_TRIED = 5
FEWEST_FAILURES = 8


@dataclass(frozen=True)
class WornComponent:
    name: str
    verdict: str


def worn_components(machine: Machine) -> list[WornComponent]:
    """Those that `analysis.studies.parts` finds on this machine, each with its sentence."""
    if machine.ledger.scope != Scope():
        return []
    return [WornComponent(part.component, sentence(part)) for part in worn_in(machine.ledger)]
