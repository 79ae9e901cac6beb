"""From a ledger to each machine's case and recommendation."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats._plant_prior import PlantPrior
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags, Ints
from analysis.stats.no_fit import NoFit
from analysis.stats.policies import POLICIES
from analysis.studies._plant_shapes import dated_machines, shapes_around
from analysis.studies.ledger import Ledger, Machine, build_ledger, plant_ledger
from analysis.studies.ledger._pooling import rescaled, split_by_measure, use_per_hour
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.selection import keys_of
from analysis.studies.life import choices_of, with_choice
from analysis.studies.policy import ageing
from analysis.studies.policy._earning import earned
from analysis.studies.policy._of_a_part import OfPart
from analysis.studies.policy._record import records_of, running_hours
from analysis.studies.policy._usage import in_hours, on_its_clock
from analysis.studies.policy.case import Ageing, Case, Origin, Source
from analysis.studies.policy.overrides import (
    NO_OVERRIDES,
    Kept,
    Overrides,
    policy_in_force,
    sources_of,
    terms_of,
)
from analysis.studies.policy.proposals import proposals
from analysis.studies.policy.recommendation import Recommendation, recommend
from analysis.studies.trend import fleet_trend, trend_belief
from equipment.columns import label_key
from equipment.searching import labelled
from fmdsite.display import is_known


def recommend_fleet(
    ledger: Ledger,
    typed: Overrides = NO_OVERRIDES,
    only: Collection[int] | None = None,
) -> dict[int, Recommendation]:
    """By machine id, for every machine or `only` some; the others still lend to their family.

    `typed` overrides what is kept for each machine.
    """
    asked = ledger.machines.index
    if only is not None:
        asked = asked.intersection(list(only))
    ledger = _with_relatives_in_file(ledger)
    machines = ledger.machines
    wanted = np.flatnonzero(machines.index.isin(asked))
    if not wanted.size:
        return {}
    keys = keys_of(machines["family"].fillna(""))
    family = pd.Series(pd.factorize(keys.mask(keys == ""))[0], machines.index)
    trend, belief = fleet_trend(ledger), trend_belief(ledger, wanted)
    direction = belief.direction
    # A machine that the test flags may have no one life law to lend, or to be helped with.
    lives = _life_laws(ledger, np.where(trend.direction == 0, family, -1), wanted)
    processes = dict(ageing.of_processes(trend, belief))
    kept, records, part = Kept(ledger.history.plant), records_of(ledger), OfPart(ledger)
    proposed = proposals(ledger, family, machines.index[direction > 0], wanted)
    unfitted = [at for at in wanted.tolist() if not (at in lives and lives[at].fitted)]
    refusals = _refusals(ledger, unfitted)
    cases = [
        replace(
            _case(
                typed,
                part.layers(line.Index, line.family, kept.layers(line)),
                part.proposed(line.Index, proposed[line.Index]),
                part.lives(line.Index, lives.get(at)),
                processes.get(at),
                line.unit,
            ),
            trend=int(direction[at]) if is_known(trend.test.p_value[at]) else None,
            unit=line.unit,
            currency=ledger.history.currency,
            hours_a_day=line.hours_a_day,
            hours_a_year=running_hours(line),
            record=records[at],
            refusal=refusals.get(at),
            metered=line.clock in (METER, GIVEN),
        )
        for at, line in zip(wanted.tolist(), machines.iloc[wanted].itertuples(), strict=True)
    ]
    found = earned(recommend(cases), ledger.lives, wanted)
    return dict(zip(machines.index[wanted], found, strict=True))


def recommend_machine(machine: Machine, typed: Overrides = NO_OVERRIDES) -> Recommendation:
    """The same as in its whole plant: the history of its family is read for the purpose."""
    return recommend_fleet(_with_family(machine), typed, [machine.id])[machine.id]


def _case(
    typed: Overrides,
    layers: Mapping[Origin, Overrides],
    proposed: Mapping[str, list[Source]],
    lives: Ageing | None,
    process: Ageing | None,
    unit: str,
) -> Case:
    policy, chosen = policy_in_force(typed, layers)
    policy = policy or ("minimal" if process and process.credible else "age")
    # Routine work may stand for the partial job of a policy that prices its overhaul apart.
    partial = "overhaul_cost" in POLICIES[policy].needs
    usable = {term: own for term, own in proposed.items() if partial or own[0].renewing}
    sources = on_its_clock(sources_of(typed, layers, usable), unit)
    terms, today = terms_of(sources)
    case = Case(policy, terms, lives, process, chosen=chosen, sources=sources, today=today)
    if case.overhauls and case.entered("overhaul_cost"):
        return replace(case, terms=terms.having(preventive_cost=terms.overhaul_cost))
    if "preventive_cost" in proposed and "preventive_cost" not in sources:
        return replace(case, other_work=proposed["preventive_cost"][0])
    return case


def _life_laws(ledger: Ledger, family: Ints, wanted: Ints) -> dict[int, Ageing]:
    def prior_of(groups: Flags) -> PlantPrior:
        return shapes_around(ledger).prior_for(ledger.machines.index[groups].to_numpy())

    choices, dated, alike = choices_of(ledger), dated_machines(ledger), defaultdict(list)
    for group, machine in zip(wanted, ledger.machines.index[wanted], strict=True):
        alike[choices[machine], dated[group]].append(group)
    found: dict[int, Ageing] = {}
    # A family lends its kilometres, which each of its members runs in its own hours.
    scale = use_per_hour(ledger.machines["unit"])
    lives, family = rescaled(ledger.lives, scale), split_by_measure(family, ledger.machines["unit"])
    for (choice, in_history), groups in alike.items():
        if choice.typed_law:
            found |= dict.fromkeys(groups, Ageing(choice.typed_law))
            continue
        plant = prior_of if in_history else None
        laws = ageing.of_lives(lives, family, choice.options, np.array(groups), plant)
        found.update((group, in_hours(law, scale[group])) for group, law in laws)
    return found


def _refusals(ledger: Ledger, unfitted: list[int]) -> dict[int, NoFit]:
    """Why those of these lines that have failures enough have no law."""
    enough, fewest = ledger.lives.failures, FitOptions().fewest_failures
    lines = [at for at in unfitted if enough[at] >= fewest]
    choices, alike = choices_of(ledger) if lines else {}, defaultdict(list)
    for at in lines:
        alike[choices[ledger.machines.index[at]].options].append(at)
    found: dict[int, NoFit] = {}
    for options, own in alike.items():
        lives = only_groups(ledger.lives, np.isin(np.arange(enough.size), own))
        reasons = zip(own, fit_fleet(lives, options).reason, strict=True)
        found.update((at, NoFit(reason)) for at, reason in reasons if reason)
    return found


def _with_family(machine: Machine) -> Ledger:
    ledger, family = machine.ledger, label_key(machine.figures.family)
    plant = ledger.history.plant
    # A machine studied with its parts is not like its family's members, which are studied bare.
    if plant is None or not family or "of_whole" in ledger.history.rows:
        return ledger
    like = labelled(plant.equipment.order_by(), "family", family)
    members = list(like.values_list("pk", flat=True))
    if members == [machine.id] or machine.id not in members:
        return ledger
    wider = plant_ledger(plant, ledger.period, ledger.scope, members)
    choice = choices_of(ledger)[machine.id]
    return wider if choices_of(wider)[machine.id] == choice else with_choice(wider, choice)


def _with_relatives_in_file(ledger: Ledger) -> Ledger:
    """For some machines of a file: the same, with the rest of their families."""
    whole = ledger.whole
    if whole is None or ledger.history.plant or "of_whole" in ledger.history.rows:
        return ledger
    families, own = keys_of(whole.machines["family"].fillna("")), ledger.machines.index
    related = families.index[families.isin(families.reindex(own)) & (families != "")]
    if related.isin(own).all():
        return ledger
    wider = build_ledger(whole.history.only(related.union(own)), ledger.period, ledger.scope)
    return with_choice(replace(wider, whole=whole), choices_of(ledger)[own[0]])
