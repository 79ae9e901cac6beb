"""Discrete-event simulation of many histories of one group, under the rules of `structure`.

Arrays have a line for each node and a column for each run. A step takes every run to its own next
failure or end of repair. A unit ages only while it runs, and a repair makes it as good as new.
"""

from dataclasses import dataclass

import numpy as np

from analysis.stats.laws import Exponential, Law
from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.systems.structure import Group, Layout, Unit

_QUANTILES = (np.arange(4096) + 0.5) / 4096
_STOCK = 4096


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


class _Draws:
    """Durations from a law, drawn many at a time. With no law, they never end."""

    def __init__(self, law: Law | None, rng: np.random.Generator) -> None:
        self.law, self.rng, self.stock = law, rng, np.empty(0)

    def take(self, count: int) -> Floats:
        if self.law is None:
            return np.full(count, np.inf)
        if self.stock.size < count:
            self.stock = np.maximum(self.law.sample(self.rng, count + _STOCK), 0)
        taken, self.stock = self.stock[:count], self.stock[count:]
        return taken


class _Runs:
    def __init__(self, layout: Layout, runs: int, rng: np.random.Generator) -> None:
        self.layout, self.rng = layout, rng
        self.numbers = np.arange(len(layout.nodes), dtype=np.int16)[:, None]
        self.parent = np.array([-1, *layout.parent[1:]], np.int16)
        self.crews = np.array([[layout.groups[one].crews] for one in layout.parent], np.int16)
        self.lives = [_Draws(_life(node), rng) for node in layout.nodes]
        self.repairs = [_Draws(_repair(node), rng) for node in layout.nodes]
        # What remains of a good node's life, or of a failed node's repair.
        self.left = np.array([_remaining(life.law, rng, runs) for life in self.lives])
        # A failed node's place in its group's queue, from 1; 0 for a good one.
        self.place = np.zeros(self.left.shape, np.int16)
        self.good = self._good()

    def advance(self) -> Floats:
        """Take each run to its next event, and give the time that this took."""
        failed = self.place > 0
        ticking = (failed & (self.place <= self.crews)) | (~failed & self._running())
        waits = np.where(ticking, self.left, np.inf)
        waited = waits.min(axis=0)
        nodes = ((waits == waited) * self.numbers).max(axis=0)  # argmin is slow on this axis
        self.left -= ticking * waited
        failing = self._toggle(nodes)
        if self.layout.switches_fail:
            self._switch(np.where(failing, self.parent.take(nodes), -1))
        return waited

    def _toggle(self, nodes: Ints) -> Flags:
        """In each run, its node fails if it was good, else leaves its queue. Says which failed.

        Node 0 stands for none.
        """
        chosen = (self.numbers == nodes) & (nodes > 0)
        queue = self.place * (self.parent[:, None] == self.parent.take(nodes))
        was = (self.place * chosen).max(axis=0)
        failing, repaired = chosen & (was == 0), chosen & (was > 0)
        self.place -= (queue > was) & (was > 0)
        self.place += failing * (queue.max(axis=0) + 1) - repaired * was
        for changed, draws in ((failing, self.repairs), (repaired, self.lives)):
            for node in changed.any(axis=1).nonzero()[0].tolist():
                runs = changed[node].nonzero()[0]
                self.left[node][runs] = draws[node].take(runs.size)
        self.good = self._good()
        return was == 0

    def _good(self) -> Flags:
        good = self.place == 0
        for node, group in reversed(self.layout.groups.items()):
            good[node] &= good[self.layout.members[node]].sum(axis=0, dtype=np.int16) >= group.need
        return good

    def _running(self) -> Flags:
        running = np.ones_like(self.good)
        for node, group in self.layout.groups.items():
            ahead = np.zeros_like(self.place[0])
            for member in self.layout.members[node]:
                running[member] = running[node]
                if group.cold:
                    running[member] &= self.good[member] & (ahead < group.need)
                    ahead += self.good[member]
        return running

    def _switch(self, losing: Ints) -> None:
        """Try the standbys. `losing` is, for each run, the group that lost a running member."""
        for node, group in reversed(self.layout.groups.items()):
            members = np.array(self.layout.members[node], np.int16)
            trying = (losing == node).nonzero()[0]
            while (trying := trying[self.rng.random(trying.size) < group.switch_failure]).size:
                enough = self.good[members][:, trying].cumsum(axis=0) >= group.need
                called, trying = np.zeros_like(losing), trying[enough[-1]]
                if trying.size:
                    called[trying] = members[enough.argmax(axis=0)][enough[-1]]
                    self._toggle(called)
            if node:
                just_down = self.good[members].sum(axis=0) == group.need - 1
                losing[just_down & (losing == node)] = self.parent[node]


def _repair(node: Unit | Group) -> Law:
    return (node.repair if isinstance(node, Unit) else None) or Exponential(1 / node.mttr)


def _life(node: Unit | Group) -> Law | None:
    return (node.life or Exponential(1 / node.mtbf)) if isinstance(node, Unit) else None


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
