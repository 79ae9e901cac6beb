"""A fault tree's logic, what is found from it, and why it may be refused."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum


class Fault(StrEnum):
    CYCLE = "cycle"
    UNDEFINED = "undefined"
    TOO_LONG = "too_long"
    TOO_LARGE = "too_large"
    CRASHED = "crashed"
    BUSY = "busy"


class TreeError(ValueError):
    def __init__(self, fault: Fault, *names: str) -> None:
        super().__init__(fault, *names)
        self.fault, self.names = fault, names


@dataclass(frozen=True)
class Gate:
    """Occurs when at least `needed` of its inputs do: one for OR, all of them for AND."""

    needed: int
    inputs: tuple[str, ...]


@dataclass(frozen=True)
class Logic:
    """`events` are independent, and None is a probability not known. `houses` are certain."""

    top: str
    gates: dict[str, Gate]
    events: dict[str, float | None]
    houses: dict[str, bool]

    def inputs_of(self, name: str) -> tuple[str, ...] | None:
        if name in self.gates:
            return self.gates[name].inputs
        return () if name in self.events or name in self.houses else None


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    probability: float | None


@dataclass(frozen=True)
class Solution:
    """`probabilities` has the gates and events whose probability can be known.

    `orders` counts every minimal cut set by its number of events. `shortest` lists the first of
    them by order and then by weight, and `likeliest` by weight alone. The importances are empty
    where they are not known. `least` is the top probability if no event of unknown one occurs.
    """

    probability: float | None
    least: float
    probabilities: dict[str, float]
    orders: dict[int, int]
    single_points: list[str]
    shortest: list[CutSet]
    likeliest: list[CutSet]
    birnbaum: dict[str, float]
    fussell_vesely: dict[str, float]

    @property
    def cut_sets(self) -> int:
        return sum(self.orders.values())


def bottom_up(tops: Iterable[str], inputs_of: Callable[[str], Iterable[str] | None]) -> list[str]:
    """What lies under `tops`, each name after its inputs. `inputs_of` is None if undefined."""
    done: dict[str, None] = {}
    path = {"": iter(tops)}
    while path:
        above = next(reversed(path))
        name = next(path[above], None)
        if name is None:
            done[path.popitem()[0]] = None
        elif name in path:
            names = list(path)
            raise TreeError(Fault.CYCLE, *names[names.index(name) :], name)
        elif name not in done:
            if (inputs := inputs_of(name)) is None:
                raise TreeError(Fault.UNDEFINED, name, above)
            path[name] = iter(inputs)
    return list(done)[:-1]
