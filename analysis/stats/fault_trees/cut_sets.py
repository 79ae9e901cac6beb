"""Minimal cut sets in a zero-suppressed decision diagram, counted and ranked without a list."""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

NO_SET, EMPTY_SET = 0, 1
_IMPOSSIBLE = 1e6  # stands for −ln 0


@dataclass(frozen=True)
class Family:
    """A zero-suppressed decision diagram (Minato 1993), with each node after its children.

    A node is an event, the node of the sets without it, and that of the rest of the sets with it.
    """

    root: int
    nodes: dict[int, tuple[str, int, int]]

    def orders(self) -> dict[int, int]:
        """How many sets there are of each size."""
        counts: dict[int, Counter[int]] = {NO_SET: Counter(), EMPTY_SET: Counter({0: 1})}
        for node, (_event, without, having) in self.nodes.items():
            longer = Counter({order + 1: count for order, count in counts[having].items()})
            counts[node] = counts[without] + longer
        return dict(sorted(counts[self.root].items()))

    def singles(self) -> Iterator[str]:
        """The sets of one event, in a family where no set holds another."""
        node = self.root
        while node in self.nodes:
            event, node, having = self.nodes[node]
            if having == EMPTY_SET:
                yield event

    def ranked(self, weights: Mapping[str, float], by_order: bool) -> Iterator[tuple[str, ...]]:
        """The sets by falling product of their weights; with `by_order`, the shortest first."""
        logs = {name: -math.log(one) if one else _IMPOSSIBLE for name, one in weights.items()}
        step = 2 * sum(logs.values()) + 1 if by_order else 0
        cost = {name: log + step for name, log in logs.items()}
        least = {NO_SET: math.inf, EMPTY_SET: 0.0}
        for node, (event, without, having) in self.nodes.items():
            least[node] = min(least[without], cost[event] + least[having])
        turn = itertools.count()
        waiting: list[tuple[float, int, int, tuple[str, ...]]] = [
            (least[self.root], next(turn), self.root, ())
        ]
        while waiting and waiting[0][0] < math.inf:
            total, _turn, node, events = heapq.heappop(waiting)
            while node != EMPTY_SET:  # follow the best way down, and keep each other way for later
                event, without, having = self.nodes[node]
                ways = [
                    (cost[event] + least[having], having, (*events, event)),
                    (least[without], without, events),
                ]
                ways.sort(key=lambda way: way[0])
                (best, node, events), (other, fork, taken) = ways
                heapq.heappush(waiting, (total - best + other, next(turn), fork, taken))
            yield events
