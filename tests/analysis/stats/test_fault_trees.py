import itertools
import math
import random
from collections import Counter

import psutil
import pytest

from analysis.stats.fault_trees import limits
from analysis.stats.fault_trees.limits import Limits, solve
from analysis.stats.fault_trees.logic import Fault, Gate, Logic, TreeError
from tests.fault_trees import explosive


def random_tree(seed):
    """With shared events and gates, house events, votes, and events that are certain or never."""
    draw = random.Random(seed)
    chances = [0.0, 1.0, *(draw.random() ** 2 for _ in range(20))]
    events = {f"e{n}": draw.choice(chances) for n in range(draw.randint(2, 7))}
    houses = {f"h{n}": draw.random() < 0.5 for n in range(draw.choice([0, 0, 1, 2]))}
    gates = {}
    for number in range(draw.randint(1, 6)):
        names = [*events, *houses, *gates]
        inputs = dict.fromkeys([*draw.sample(names, min(len(names), 3)), *list(gates)[-1:]])
        gates[f"g{number}"] = Gate(draw.randint(1, len(inputs)), tuple(inputs))
    return Logic(f"g{number}", gates, events, houses)


def occurs(logic, name, failed):
    if gate := logic.gates.get(name):
        return sum(occurs(logic, one, failed) for one in gate.inputs) >= gate.needed
    return logic.houses.get(name, name in failed)


def chance(probabilities, states):
    return sum(
        math.prod(p if name in failed else 1 - p for name, p in probabilities.items())
        for failed in states
    )


def test_random_trees_agree_with_their_truth_tables():
    for logic in map(random_tree, range(200)):
        events, found = logic.events, solve(logic)
        sizes = range(len(events) + 1)
        states = [frozenset(one) for n in sizes for one in itertools.combinations(events, n)]
        failing = {state for state in states if occurs(logic, logic.top, state)}
        minimal = {one for one in failing if all(one - {name} not in failing for name in one)}
        top = chance(events, failing)
        assert found.probability == pytest.approx(top, abs=1e-12)
        assert found.orders == Counter(map(len, minimal))
        assert {(name,) for name in found.single_points} == {(*s,) for s in minimal if len(s) == 1}

        weights = {one: math.prod(events[name] for name in one) for one in minimal}
        assert {frozenset(one.events) for one in found.shortest} == minimal
        by_order = sorted(minimal, key=lambda one: (len(one), -weights[one]))
        assert [len(one.events) for one in found.shortest] == list(map(len, by_order))
        assert [one.probability for one in found.shortest] == pytest.approx(
            [weights[one] for one in by_order]
        )
        assert [one.probability for one in found.likeliest] == pytest.approx(
            sorted(weights.values(), reverse=True)
        )
        for name, birnbaum in found.birnbaum.items():
            sure, never = (chance(events | {name: p}, failing) for p in (1, 0))
            assert birnbaum == pytest.approx(sure - never, abs=1e-12)
            through = [s for s in failing if any(name in one and one <= s for one in minimal)]
            share = pytest.approx(chance(events, through) / top) if top else None
            assert found.fussell_vesely.get(name) == share


def test_an_unknown_probability_leaves_the_cut_sets_and_the_other_branches():
    gates = {"top": Gate(1, ("a", "both")), "both": Gate(2, ("b", "c"))}
    found = solve(Logic("top", gates, {"a": None, "b": 0.5, "c": 0.2}, {}))
    assert found.probability is None
    assert [one.probability for one in found.shortest] == [None, pytest.approx(0.1)]
    assert found.probabilities["both"] == pytest.approx(0.1)


def test_cut_sets_are_counted_without_being_written_out():
    events = {f"e{n}": 0.5 for n in range(61)}
    found = solve(Logic("top", {"top": Gate(31, tuple(events))}, events, {}), importance=False)
    assert found.orders == {31: math.comb(61, 31)}
    assert found.probability == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("allowed", "fault"),
    [(Limits(seconds=0.3), Fault.TOO_LONG), (Limits(seconds=60, megabytes=40), Fault.TOO_LARGE)],
)
def test_a_tree_too_large_is_stopped_and_leaves_no_process(allowed, fault):
    before = set(psutil.Process().children(recursive=True))
    with pytest.raises(TreeError) as refused:
        solve(explosive(40), allowed)
    assert refused.value.fault == fault
    assert set(psutil.Process().children(recursive=True)) <= before


def test_small_trees_do_not_wait_behind_large_ones(monkeypatch):
    monkeypatch.setattr(limits, "_SECONDS_FOR_A_TURN", 0)
    with limits._turns, limits._turns:
        assert solve(explosive(3)).cut_sets == 4
        with pytest.raises(TreeError, match="busy"):
            solve(explosive(8))
    assert solve(explosive(8)).cut_sets == 9
