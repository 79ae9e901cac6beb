"""Solves a tree by binary decision diagram (Rauzy 1993). The one module that knows relibmss."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import relibmss

from analysis.stats.fault_trees.cut_sets import EMPTY_SET, NO_SET, Family
from analysis.stats.fault_trees.logic import CutSet, Logic, Solution, bottom_up

LISTED = 200  # cut sets, in each ranking


def solutions(logic: Logic, importance: bool = True) -> Iterator[Solution]:
    """The solution; then the same with Fussell–Vesely importance, which may cost far more."""
    names = bottom_up([logic.top], logic.inputs_of)
    events = {name: logic.events[name] for name in names if name in logic.events}
    weights = {name: 1.0 if chance is None else chance for name, chance in events.items()}
    manager = relibmss.BDD()
    functions = _functions(manager, logic, names)
    top, chances = functions[logic.top], _probabilities(logic, names, functions, weights)
    family = _family(top.minpath())  # the "paths" that lead to a failure are its cut sets

    def listed(by_order: bool) -> list[CutSet]:
        return [
            CutSet(
                one, math.prod(map(chances.__getitem__, one)) if chances.keys() >= {*one} else None
            )
            for one in islice(family.ranked(weights, by_order), LISTED)
        ]

    probability = chances.get(logic.top)
    known = probability is not None
    solution = Solution(
        probability,
        min(top.prob({name: chance or 0.0 for name, chance in events.items()}), 1.0),
        chances,
        family.orders(),
        sorted(family.singles(), key=lambda name: -weights[name]),
        shortest=listed(by_order=True),
        likeliest=listed(by_order=False) if known else [],
        birnbaum=dict.fromkeys(events, 0.0) | top.bmeas(weights) if known else {},
        fussell_vesely={},
    )
    yield solution
    if importance and probability:
        unions = _unions(manager, family, functions, list(events))
        shares = {name: min(union.prob(weights) / probability, 1.0) for name, union in unions}
        yield replace(solution, fussell_vesely=shares)


def _functions(manager: Any, logic: Logic, names: list[str]) -> dict[str, Any]:
    """Events are ordered depth first. The library puts the last one defined at the root."""
    functions = {name: manager.defvar(name) for name in reversed(names) if name in logic.events}
    functions |= {name: manager.const(int(state)) for name, state in logic.houses.items()}
    for name in names:
        if gate := logic.gates.get(name):
            inputs = [functions[one] for one in reversed(gate.inputs)]
            if gate.needed == 1:
                functions[name] = manager.Or(inputs)
            elif gate.needed == len(inputs):
                functions[name] = manager.And(inputs)
            else:
                functions[name] = manager.kofn(gate.needed, inputs)
    return functions


def _probabilities(
    logic: Logic, names: list[str], functions: dict[str, Any], weights: dict[str, float]
) -> dict[str, float]:
    chances = {name: chance for name, chance in logic.events.items() if chance is not None}
    chances |= {name: float(state) for name, state in logic.houses.items()}
    for name in names:
        if name in logic.gates and chances.keys() >= {*logic.gates[name].inputs}:
            chances[name] = min(functions[name].prob(weights), 1.0)
    return chances


def _family(root: Any) -> Family:
    nodes: dict[int, tuple[str, int, int]] = {}
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if _is_new(node, nodes):
            without, having = node.get_children()
            if new := [child for child in (without, having) if _is_new(child, nodes)]:
                waiting += [node, *new]
            else:
                nodes[node.get_id()] = (node.get_label(), without.get_id(), having.get_id())
    return Family(root.get_id(), nodes)


def _is_new(node: Any, nodes: dict[int, Any]) -> bool:
    return node.get_id() not in nodes and node.get_id() not in (NO_SET, EMPTY_SET)


def _unions(
    manager: Any, family: Family, variables: dict[str, Any], events: list[str]
) -> Iterator[tuple[str, Any]]:
    """For each event, the function "a minimal cut set that holds it has occurred"."""
    never = manager.const(0)
    any_set = {NO_SET: never, EMPTY_SET: manager.const(1)}
    for node, (event, without, having) in family.nodes.items():
        any_set[node] = any_set[without] | (variables[event] & any_set[having])
    for studied in events:
        holding: dict[int, Any] = {}
        for node, (event, without, having) in family.nodes.items():
            if event == studied:
                holding[node] = variables[event] & any_set[having]
            elif having in holding:
                holding[node] = holding.get(without, never) | (variables[event] & holding[having])
            elif without in holding:
                holding[node] = holding[without]
        yield studied, holding.get(family.root, never)
