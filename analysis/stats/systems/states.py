"""The moves of a group's Markov chain, under the rules that `structure` states."""

from collections import Counter
from collections.abc import Iterator

from analysis.stats.systems.structure import Layout, Unit

# For each node, the queue of its members that are down; those being repaired come first, sorted.
State = tuple[tuple[int, ...], ...]


def all_good(layout: Layout) -> State:
    return ((),) * len(layout.nodes)


def good_counts(layout: Layout, state: State) -> list[int]:
    """For each node, how many of its twins can run. The first says whether the whole is up."""
    good = [len(twins) for twins in layout.twins]
    for node, group in reversed(layout.groups.items()):
        for member in state[node]:
            good[member] = max(good[member] - 1, 0)
        good[node] = int(sum(good[member] for member in layout.members[node]) >= group.need)
    return good


def moves(layout: Layout, state: State, good: list[int]) -> Iterator[tuple[State, float]]:
    """Each next state, with the rate of going there."""
    for node, running in enumerate(_running(layout, good)):
        unit = layout.nodes[node]
        if running and isinstance(unit, Unit):
            for after, chance in _switched(layout, _queued(layout, state, node), node):
                yield after, chance * running / unit.mtbf
    for node, group in layout.groups.items():
        queue = state[node]
        for member, repaired in Counter(queue[: group.crews]).items():
            at = queue.index(member)
            after = _with_queue(layout, state, node, queue[:at] + queue[at + 1 :])
            yield after, repaired / layout.nodes[member].mttr


def _running(layout: Layout, good: list[int]) -> list[int]:
    running = [1] + [0] * (len(good) - 1)
    for node, group in layout.groups.items():
        wanted = group.need
        for member in layout.members[node] if running[node] else ():
            if group.cold:
                running[member] = min(good[member], wanted)
                wanted -= running[member]
            else:
                running[member] = 1 if member in layout.groups else good[member]
    return running


def _switched(layout: Layout, state: State, lost: int) -> Iterator[tuple[State, float]]:
    """Where the loss of a running node leads once the standbys are tried, with each chance."""
    node, chance = layout.parent[lost], 1.0
    while layout.switches_fail and chance:
        group, good = layout.groups[node], good_counts(layout, state)
        spare = sum(good[member] for member in layout.members[node]) - group.need
        if spare >= 0 and group.switch_failure:
            yield state, chance * (1 - group.switch_failure)
            chance *= group.switch_failure
            state = _queued(layout, state, _called(layout, node, good))
        elif spare == -1 and node:
            node = layout.parent[node]
        else:
            break
    yield state, chance


def _called(layout: Layout, node: int, good: list[int]) -> int:
    """The standby that is to start: the last of the members that should now run."""
    ready = [member for member in layout.members[node] for _ in range(good[member])]
    return ready[layout.groups[node].need - 1]


def _queued(layout: Layout, state: State, member: int) -> State:
    node = layout.parent[member]
    return _with_queue(layout, state, node, (*state[node], member))


def _with_queue(layout: Layout, state: State, node: int, queue: tuple[int, ...]) -> State:
    crews = layout.groups[node].crews
    return (*state[:node], (*sorted(queue[:crews]), *queue[crews:]), *state[node + 1 :])
