"""Sensitivity analysis: one more standby, one more crew or half the MTTR, group by group."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from analysis.stats.systems.chain import Allowance
from analysis.stats.systems.solving import Solution, running_on
from analysis.stats.systems.structure import Group, Unit


@dataclass(frozen=True)
class WhatIf:
    """`path` goes from a group in series down to the one that is changed.

    `gains` has, for each of `CHANGES`, the share of time that the system wins, or None where the
    chain is too large.
    """

    path: tuple[Group, ...]
    gains: dict[str, float | None]


def _with_standby(group: Group) -> Group:
    """A copy of the last member, which waits cold unless the group has active spares.

    A branch gets a copy of the whole of it.
    """
    if group.branch:
        return Group((group, group), 1, cold=True)
    cold = group.cold or group.need == len(group.members)
    return replace(group, members=(*group.members, group.members[-1]), cold=cold)


def _with_crew(group: Group) -> Group:
    return replace(group, crews=group.crews + 1)


def _with_half_mttr(group: Group) -> Group:
    members = (
        Unit(one.mtbf, one.mttr / 2) if isinstance(one, Unit) else _with_half_mttr(one)
        for one in group.members
    )
    return replace(group, members=tuple(members))


CHANGES = {"standby": _with_standby, "crew": _with_crew, "half_mttr": _with_half_mttr}


def what_ifs(solution: Solution) -> list[WhatIf]:
    """For every group, nested ones included, starting with those that are down the most."""
    allowance, found = Allowance(60_000), []
    for at in sorted(range(len(solution.series)), key=lambda at: -solution.groups[at].down):
        others = running_on(solution.groups[:at] + solution.groups[at + 1 :]).up
        for path, rebuilt in _places(solution.series[at]):
            gains: dict[str, float | None] = {}
            for name, change in CHANGES.items():
                chain = allowance.chain_of(rebuilt(change)) if solution.chains[at] else None
                gains[name] = (
                    others * _won(solution.groups[at].down, chain.steady.down) if chain else None
                )
            found.append(WhatIf(path, gains))
    return found


def _won(before: float, after: float) -> float:
    """Without the rounding dust of a change that changes nothing."""
    return before - after if abs(before - after) > 1e-9 * before else 0.0


Change = Callable[[Group], Group]


def _places(group: Group) -> Iterator[tuple[tuple[Group, ...], Callable[[Change], Group]]]:
    """Each group inside this one, with what makes this one anew after a change to it."""
    yield (group,), lambda change: change(group)
    for at, member in enumerate(group.members):
        for path, inner in _places(member) if isinstance(member, Group) else ():

            def rebuilt(change: Change, at: int = at, inner: Callable = inner) -> Group:
                members = (*group.members[:at], inner(change), *group.members[at + 1 :])
                return replace(group, members=members)

            yield (group, *path), rebuilt
