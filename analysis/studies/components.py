"""Components that wear out, which a machine's mixed failures can hide."""

from dataclasses import dataclass

from analysis.studies.ledger import Machine, Scope, build_ledger
from analysis.studies.ledger.selection import keys_of
from analysis.studies.life import life_of
from analysis.studies.trend import trend_belief

MOST_TRIED = 5
FEWEST_FAILURES = 8


@dataclass(frozen=True)
class WornComponent:
    name: str
    verdict: str


def worn_components(machine: Machine) -> list[WornComponent]:
    """Of the components that fail most, those whose own lives surely show wear, and no trend."""
    ledger = machine.ledger
    named = ledger.rows.loc[ledger.rows["failure"], "component"]
    groups = named.groupby(keys_of(named)).agg(["first", "size"])
    if ledger.scope != Scope() or len(groups) < 2:
        return []
    enough = groups[(groups["first"] != "") & (groups["size"] >= FEWEST_FAILURES)]
    worn = []
    for name in enough.nlargest(MOST_TRIED, "size")["first"]:
        part = build_ledger(ledger.history, ledger.period, Scope(component=name))
        life = life_of(part.machine(machine.id))
        if life.wear == 1 and not trend_belief(part).direction.any():
            worn.append(WornComponent(name, life.verdict))
    return worn
