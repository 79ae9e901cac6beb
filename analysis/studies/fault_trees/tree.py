"""A fault tree as its author wrote it."""

from collections import defaultdict
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from analysis.models.fault_tree import MISSION, FaultTree
from analysis.stats.fault_trees.logic import Gate, Logic, bottom_up
from fmdsite._text import clean_line
from fmdsite.display import isolated

MOST_NODES = 10_000
LONGEST_LABEL = 300


class RefusedError(ValueError):
    """Its message is for the user."""


class Symbol(TextChoices):
    BASIC = "basic", _("Basic event")
    OR = "or", _("OR gate: any one of its causes")
    AND = "and", _("AND gate: all its causes together")
    VOTE = "vote", _("Voting gate: at least k of its n causes")
    UNDEVELOPED = "undeveloped", _("Undeveloped event: not studied further")
    HOUSE = "house", _("House event: a condition, true or false")


class Source(TextChoices):
    PROBABILITY = "probability", _("A probability that I type")
    RATE = "rate", _("A failure rate that I type")
    RECORD = "record", _("The recorded failure rate of a machine")
    LAW = "law", _("The reliability law of a machine")
    UNAVAILABILITY = "unavailability", _("The unavailability of a machine")


GATES = (Symbol.OR, Symbol.AND, Symbol.VOTE)
EVENTS = (Symbol.BASIC, Symbol.UNDEVELOPED)
LINKED = (Source.RECORD, Source.LAW, Source.UNAVAILABILITY)


@dataclass(frozen=True)
class Node:
    """A gate or an event. Its fields' names are those of what is stored: never rename one.

    A gate that is `apart` is drawn on a page of its own, behind a transfer. `hours` replaces the
    tree's mission time. `failures` narrows a machine's failures to one component, mode and cause;
    `_modes` says what a fourth word means.
    """

    symbol: str
    label: str = ""
    inputs: tuple[str, ...] = ()
    needed: int = 2
    apart: bool = False
    state: bool = False
    source: str = Source.PROBABILITY
    probability: float | None = None
    rate: float | None = None
    hours: float | None = None
    equipment: int | None = None
    failures: tuple[str, ...] = ()

    @property
    def is_gate(self) -> bool:
        return self.symbol in GATES

    @property
    def is_event(self) -> bool:
        """Whether it occurs by chance."""
        return self.symbol in EVENTS

    @property
    def is_linked(self) -> bool:
        return self.is_event and self.source in LINKED

    @property
    def threshold(self) -> int:
        """How many of its inputs a gate needs."""
        if self.symbol == Symbol.VOTE:
            return self.needed
        return max(len(self.inputs), 1) if self.symbol == Symbol.AND else 1


@dataclass(frozen=True)
class Tree:
    """A name that is the input of several gates is one and the same event."""

    top: str
    nodes: dict[str, Node]
    mission: float = MISSION

    @classmethod
    def of_stored(cls, stored: FaultTree) -> Self:
        nodes = {name: _node(kept) for name, kept in stored.nodes.items()}
        return cls(stored.top, nodes, stored.mission)

    def as_fields(self) -> dict[str, Any]:
        """For a `FaultTree`. What no longer hangs from the top is dropped."""
        nodes = {name: _kept(self.nodes[name]) for name in self.names}
        return {"top": self.top, "nodes": nodes, "mission": self.mission}

    @cached_property
    def names(self) -> list[str]:
        """Each name after its inputs. Raises TreeError for a cycle or an undefined name."""
        return self.under(self.top)

    def under(self, *tops: str) -> list[str]:
        return bottom_up(tops, lambda name: self.nodes[name].inputs if name in self.nodes else None)

    @cached_property
    def events(self) -> dict[str, Node]:
        return {name: self.nodes[name] for name in self.names if self.nodes[name].is_event}

    @cached_property
    def parents(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name in self.names:
            for one in self.nodes[name].inputs:
                found[one].append(name)
        return {name: found[name] for name in self.names}

    @cached_property
    def unfinished(self) -> list[str]:
        """The gates that have fewer inputs than they need."""
        gates = ((name, self.nodes[name]) for name in self.names if self.nodes[name].is_gate)
        return [name for name, gate in gates if len(gate.inputs) < gate.threshold]

    def title(self, name: str) -> str:
        """Its label with its name, since two events may well have one label."""
        label = self.nodes[name].label
        return f"{isolated(label)} ({name})" if label else name

    def logic(self, probabilities: dict[str, float | None]) -> Logic:
        used = [(name, self.nodes[name]) for name in self.names]
        return Logic(
            self.top,
            {name: Gate(node.threshold, node.inputs) for name, node in used if node.is_gate},
            probabilities,
            {name: node.state for name, node in used if node.symbol == Symbol.HOUSE},
        )


def as_label(text: str) -> str:
    """On one line, and with nothing that XML cannot hold."""
    return clean_line(text)[:LONGEST_LABEL]


def _node(kept: dict[str, Any]) -> Node:
    values: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in kept.items()
    }
    return Node(**values)


def _kept(node: Node) -> dict[str, Any]:
    return {
        part.name: list(value) if isinstance(value, tuple) else value
        for part in fields(node)
        if (value := getattr(node, part.name)) != part.default
    }
