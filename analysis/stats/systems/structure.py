"""A reliability block diagram, and the rules that the chain and the simulation both follow.

- In active standby every member runs. In cold standby the first `need` good members run, so a
  repaired one takes its place back, and nothing fails in a member that waits.
- A group that is down keeps running what it has left.
- A group's crews repair its own units, first failed first repaired. A nested group has its own.
- A standby whose switch-over fails joins the repair queue, and the next one is tried. For a nested
  group, that repair takes the mean MTTR of its units. Switching back never fails.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from statistics import fmean

from analysis.stats.laws import Law


@dataclass(frozen=True)
class Unit:
    """Units with equal means are equal. `life` and `repair` have those means; None: exponential."""

    mtbf: float
    mttr: float
    name: str = field(default="", compare=False)
    life: Law | None = field(default=None, compare=False)
    repair: Law | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Group:
    """Up while `need` of its members are. `switch_failure` is a probability, for cold standby.

    In a `branch`, such as a pump and its motor, no member could do another's job.
    """

    members: tuple["Unit | Group", ...]
    need: int
    cold: bool = False
    crews: int = 1
    switch_failure: float = 0.0
    name: str = field(default="", compare=False)
    branch: bool = False

    def units(self) -> Iterator[Unit]:
        for member in self.members:
            yield from member.units() if isinstance(member, Group) else [member]

    @property
    def mttr(self) -> float:
        """Of a failed switch-over to this group."""
        return fmean(unit.mttr for unit in self.units())


Series = tuple[Group, ...]


class Layout:
    """A group as numbered nodes, itself being 0 and each node coming before its members.

    When `lumped`, a node stands for all the `twins` that the chain need not tell apart: equal
    units of one group, which in cold standby must also follow each other.
    """

    def __init__(self, top: Group, *, lumped: bool) -> None:
        self.twins: list[list[Unit | Group]] = []
        self.parent: list[int] = []
        self.groups: dict[int, Group] = {}
        self.members: dict[int, list[int]] = {}
        self._add([top], 0, lumped)
        self.nodes = [twins[0] for twins in self.twins]
        self.switches_fail = any(group.switch_failure for group in self.groups.values())

    def _add(self, twins: list[Unit | Group], parent: int, lumped: bool) -> int:
        node, part = len(self.twins), twins[0]
        self.twins.append(twins)
        self.parent.append(parent)
        if isinstance(part, Group):
            self.groups[node] = part
            lots = _lots(part) if lumped else [[member] for member in part.members]
            self.members[node] = [self._add(lot, node, lumped) for lot in lots]
        return node


def _lots(group: Group) -> list[list[Unit | Group]]:
    members = group.members if group.cold else sorted(group.members, key=group.members.index)
    lots: list[list[Unit | Group]] = []
    for member in members:
        if lots and isinstance(member, Unit) and member == lots[-1][0]:
            lots[-1].append(member)
        else:
            lots.append([member])
    return lots
