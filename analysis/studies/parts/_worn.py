"""The parts that wear, each with its costs and its advice."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analysis.stats.lives import Ints
from analysis.stats.policies.base import COSTS
from analysis.studies.ledger import Ledger, Scope, build_ledger, plant_ledger
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.groups import Groups, take
from analysis.studies.parts._costs import proposed_costs
from analysis.studies.parts._search import Search, search
from analysis.studies.policy._earning import earned
from analysis.studies.policy._part_costs import KeptForParts
from analysis.studies.policy._record import running_hours
from analysis.studies.policy.case import Case, Record
from analysis.studies.policy.overrides import NO_OVERRIDES, Overrides, sources_of, terms_of
from analysis.studies.policy.recommendation import Recommendation, recommend
from equipment.columns import label_key

_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class WornPart:
    """One part of one machine. Times are in hours on that machine's clock.

    `rows` are the ids of the rows that ended its lives, `failures` of them on failure. `pooled`
    are the machines on which it wears alike, this one included; `beta` and `mean_life` draw on
    them all. `chance` is that of wear, once the size of the search is allowed for.
    `interval` and the yearly `saving` are None if a cost is `missing`, or if no interval pays.
    """

    machine: int
    component: str
    rows: tuple[int, ...]
    failures: int
    pooled: tuple[int, ...]
    beta: float
    mean_life: float
    chance: float
    found: Recommendation = field(repr=False, compare=False)

    @property
    def interval(self) -> float | None:
        return self.found.period

    @property
    def saving(self) -> float | None:
        advice = self.found.advice
        return advice.saving if advice and advice.period else None

    @property
    def saving_range(self) -> tuple[float, float] | None:
        advice = self.found.advice
        if advice is None or advice.saving_low is None or advice.saving_high is None:
            return None
        return advice.saving_low, advice.saving_high

    @property
    def missing(self) -> tuple[str, ...]:
        """Of `corrective_cost` and `preventive_cost`."""
        return self.found.case.missing


def worn_parts(ledger: Ledger, overrides: Overrides | None = None) -> list[WornPart]:
    """By machine, then by part. The costs in `overrides` stand for those of every part.

    The search is over the whole ledger that this one was cut from, and over all of its parts.
    """
    whole = _whole(ledger)
    found, asked = search(whole), label_key(ledger.scope.component)
    pairs, shown = found.parts.pairs, whole.machines.index.isin(ledger.machines.index)
    wanted = [
        pair
        for pair in found.worn
        if shown[pairs["machine"][pair]] and asked in ("", pairs["key"][pair])
    ]
    if not wanted:
        return []
    cases = _cases(whole, found, wanted, overrides or NO_OVERRIDES)
    advised = earned(recommend(cases), found.parts.lives, np.array(wanted))
    return _described(whole, found, dict(zip(wanted, advised, strict=True)))


def _whole(ledger: Ledger) -> Ledger:
    """Of every machine and every failure, over the same dates."""
    whole, plant = ledger.whole or ledger, ledger.history.plant
    scoped = whole.scope != Scope()
    if plant and (scoped or plant.equipment.count() != len(whole.machines)):
        return plant_ledger(plant, ledger.period)
    if not scoped:
        return whole
    if _whole not in whole.memo:
        whole.memo[_whole] = build_ledger(whole.history, whole.period)
    return whole.memo[_whole]


def _cases(ledger: Ledger, found: Search, wanted: list[int], typed: Overrides) -> list[Case]:
    parts = found.parts
    proposed = proposed_costs(ledger, parts, _cost_pools(found), wanted)
    typed = Overrides(values={name: typed.values[name] for name in COSTS if name in typed.values})
    by_day, kept = parts.by_day, KeptForParts(ledger.history.plant)
    failures = Groups(parts.table["group"], parts.size).count(parts.table["failed"])
    lines = ledger.machines.iloc[parts.pairs["machine"][wanted]].itertuples()
    cases = []
    for pair, line in zip(wanted, lines, strict=True):
        sources = sources_of(
            typed, kept.layers(line.Index, line.family, parts.pairs["key"][pair]), proposed[pair]
        )
        days = max((line.end - line.start) / _DAY, 1)
        cases.append(
            Case(
                "age",
                terms_of(sources)[0],
                found.worn[pair].ageing,
                sources=sources,
                unit=line.unit,
                currency=ledger.history.currency,
                hours_a_day=line.hours_a_day,
                hours_a_year=running_hours(line),
                record=Record(float(failures[pair]), days, False, bool(by_day[pair])),
                metered=line.clock in (METER, GIVEN),
            )
        )
    return cases


def _cost_pools(found: Search) -> Ints:
    """A part costs about the same within a family, or else on the machines where it wears."""
    family, part = found.parts.pairs["family"], found.parts.pairs["part"]
    alone = (family < 0) & ~np.isin(np.arange(part.size), list(found.worn))
    return np.where(alone, -1 - np.arange(part.size), (family + 1) * (part.max() + 1) + part)


def _described(ledger: Ledger, found: Search, advised: dict[int, Recommendation]) -> list[WornPart]:
    parts = found.parts
    machines = ledger.machines.index[parts.pairs["machine"]].tolist()
    members = defaultdict(list)
    for pair, worn in found.worn.items():
        members[worn.pool].append(machines[pair])
    pooled = {pool: tuple(ids) for pool, ids in members.items()}
    rows = take(parts.rows, parts.rows["failure"] | parts.rows["planned"])
    rows = take(rows, np.isin(rows["pair"], list(advised)))
    rows = take(rows, np.argsort(rows["pair"], kind="stable"))
    starts = np.searchsorted(rows["pair"], list(advised))
    ids = np.split(ledger.rows["id"].to_numpy()[rows["line"]], starts[1:])
    names = ledger.rows["component"].iloc[rows["line"][starts]].tolist()
    return [
        WornPart(
            machine=machines[pair],
            component=name,
            rows=tuple(own.tolist()),
            failures=int(one.case.record.failures) if one.case.record else 0,
            pooled=pooled[found.worn[pair].pool],
            beta=float(found.worn[pair].law.parameters["beta"]),
            mean_life=float(found.worn[pair].law.mean),
            chance=float(found.chance[pair]),
            found=one,
        )
        for (pair, one), name, own in zip(advised.items(), names, ids, strict=True)
    ]
