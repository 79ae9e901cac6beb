"""Many simulated histories of one group at once, under the rules that `structure` states.

Arrays have a line for each node and a column for each run. A step takes every run to its own next
failure or end of repair. A unit ages only while it runs, and a repair makes it as good as new.
"""

from dataclasses import dataclass

import numpy as np

from analysis.stats.laws import Exponential, Law
from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.systems.structure import Group, Layout, Unit

_QUANTILES = (np.arange(4096) + 0.5) / 4096


class TooMuchWorkError(ValueError):
    """The simulation would take too long."""


@dataclass(frozen=True)
class Stops:
    """For each stop, its run and the hours at which it began and ended."""

    run: Ints
    start: Floats
    end: Floats


def stops_of(
    group: Group, runs: int, hours: float, rng: np.random.Generator, most_steps: int
) -> Stops:
    """All the stops that begin within `hours`, cut short there."""
    plant = _Runs(Layout(group, lumped=False), runs, rng)
    now, since, up = np.zeros(runs), np.zeros(runs), np.ones(runs, bool)
    found = []
    for _step in range(most_steps):
        now += plant.advance()
        was_up, up = up, plant.good[0]
        np.copyto(since, now, where=was_up)
        over = now.min() >= hours
        ended = np.flatnonzero(~was_up & (up | over) & (since < hours))
        found.append((ended, since[ended], np.minimum(now[ended], hours)))
        if over:
            return Stops(*map(np.concatenate, zip(*found, strict=True)))
    raise TooMuchWorkError


class _Runs:
    def __init__(self, layout: Layout, runs: int, rng: np.random.Generator) -> None:
        self.layout, self.rng, self.columns = layout, rng, np.arange(runs)
        self.parent = np.array([-1, *layout.parent[1:]])
        self.crews = np.array([[layout.groups[parent].crews] for parent in layout.parent])
        self.lives = [_life(node) for node in layout.nodes]
        self.repairs = [
            getattr(node, "repair", None) or Exponential(1 / node.mttr) for node in layout.nodes
        ]
        # What remains of a good node's life, or of a failed node's repair.
        self.left = np.array([_remaining(life, rng, runs) for life in self.lives])
        # A failed node's place in its group's queue, from 1; 0 for a good one.
        self.place = np.zeros(self.left.shape, np.int16)
        self.good = self._good()

    def advance(self) -> Floats:
        """Take each run to its next event, and give the time that this took."""
        ticking = np.where(self.place > 0, self.place <= self.crews, self._running())
        waits = np.where(ticking, self.left, np.inf)
        nodes = waits.argmin(axis=0)
        waited = waits[nodes, self.columns]
        self.left -= ticking * waited
        failing = self.place[nodes, self.columns] == 0
        self._restore(nodes[~failing], self.columns[~failing])
        self._fail(nodes[failing], self.columns[failing])
        self.good = self._good()
        if self.layout.switches_fail:
            self._switch(np.where(failing, self.parent[nodes], -1))
        return waited

    def _good(self) -> Flags:
        good = self.place == 0
        for node, group in reversed(self.layout.groups.items()):
            good[node] &= good[self.layout.members[node]].sum(axis=0) >= group.need
        return good

    def _running(self) -> Flags:
        running = np.ones_like(self.good)
        for node, group in self.layout.groups.items():
            members = self.layout.members[node]
            running[members] = running[node]
            if group.cold:
                good = self.good[members]
                running[members] &= good & (good.cumsum(axis=0, dtype=np.int16) <= group.need)
        return running

    def _fail(self, nodes: Ints, runs: Ints) -> None:
        queued = self.place[:, runs] * (self.parent[:, None] == self.parent[nodes])
        self.place[nodes, runs] = queued.max(axis=0) + 1
        self._draw(self.repairs, nodes, runs)

    def _restore(self, nodes: Ints, runs: Ints) -> None:
        places = self.place[:, runs]
        behind = (places > self.place[nodes, runs]) & (self.parent[:, None] == self.parent[nodes])
        self.place[:, runs] = places - behind
        self.place[nodes, runs] = 0
        self._draw(self.lives, nodes, runs)

    def _draw(self, laws: list[Law] | list[Law | None], nodes: Ints, runs: Ints) -> None:
        for node in np.flatnonzero(np.bincount(nodes)):
            own, law = runs[nodes == node], laws[node]
            self.left[node, own] = np.maximum(law.sample(self.rng, own.size), 0) if law else np.inf

    def _switch(self, losing: Ints) -> None:
        """Try the standbys. `losing` is, for each run, the group that lost a running member."""
        for node, group in reversed(self.layout.groups.items()):
            members = np.array(self.layout.members[node])
            trying = runs = np.flatnonzero(losing == node)
            while group.switch_failure and trying.size:
                trying = trying[self.rng.random(trying.size) < group.switch_failure]
                enough = self.good[members][:, trying].cumsum(axis=0) >= group.need
                called, trying = members[enough.argmax(axis=0)][enough[-1]], trying[enough[-1]]
                if trying.size:
                    self._fail(called, trying)
                    self.good = self._good()
            just_down = self.good[members][:, runs].sum(axis=0) == group.need - 1
            losing[runs[just_down]] = self.parent[node]


def _life(node: Unit | Group) -> Law | None:
    return node.life or Exponential(1 / node.mtbf) if isinstance(node, Unit) else None


def _remaining(life: Law | None, rng: np.random.Generator, runs: int) -> Floats:
    """The life left to a unit met at random in long service: part of a length-biased life.

    Starting with new units would flatter those that wear out, above all the standbys.
    """
    if life is None:
        return np.full(runs, np.inf)
    if isinstance(life, Exponential):
        return life.sample(rng, runs)
    lengths = np.maximum(life.quantile(_QUANTILES), 0)
    return rng.choice(lengths, runs, p=lengths / lengths.sum()) * rng.random(runs)
